namespace ProofRecompiler.Tests.Support;

/// <summary>Shell scripts that stand in for a solver.</summary>
internal static class StandIn
{
    /// <summary>What SCIP prints when it has finished.</summary>
    public const string Solved = "echo 'SCIP Status : problem is solved [optimal solution found]'; echo 'Solving Nodes : 9'";

    /// <summary>Returns the script's path.</summary>
    public static string WriteProgram(this TempFolder folder, string name, string script)
    {
        // A shell writes it, because a program cannot start while a child of this process holds it open for writing.
        folder.Write($"{name}.txt", $"#!/bin/bash\n{script}\n");
        Processes.Bash($"install -m 755 '{name}.txt' '{name}'; rm '{name}.txt'", folder.Root).ShouldExit(0);
        return folder[name];
    }
}
