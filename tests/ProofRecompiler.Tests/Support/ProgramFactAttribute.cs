namespace ProofRecompiler.Tests.Support;

/// <summary>A fact that is skipped unless a program is on the PATH.</summary>
internal sealed class ProgramFactAttribute : FactAttribute
{
    public ProgramFactAttribute(string program)
    {
        Program = program;
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Skip = folders.Any(folder => File.Exists(Path.Combine(folder, program))) ? null : $"{program} is not on the PATH.";
    }

    public string Program { get; }
}

/// <summary>A theory that is skipped unless a program is on the PATH.</summary>
internal sealed class ProgramTheoryAttribute : TheoryAttribute
{
    public ProgramTheoryAttribute(string program) => (Program, Skip) = (program, new ProgramFactAttribute(program).Skip);

    public string Program { get; }
}
