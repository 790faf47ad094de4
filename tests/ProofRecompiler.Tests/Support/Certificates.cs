using System.Text;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Support;

/// <summary>Certificates for the tests, and the checks on what becomes of them.</summary>
internal static class Certificates
{
    /// <summary>A proof of an optimum by one branch, with a weak step.</summary>
    public static string Sample { get; } = File.ReadAllText(Repository.Sample("solver.vipr"));

    /// <summary>The sample with some of its text replaced: old, new, old, new and so on.</summary>
    public static string SampleWith(params string[] edits) =>
        edits
            .Chunk(2)
            .Aggregate(Sample, (text, edit) =>
            {
                text.Should().Contain(edit[0]);
                return text.Replace(edit[0], edit[1], StringComparison.Ordinal);
            });

    /// <summary>A certificate over the integers x and y and the continuous z, from its rows and steps.</summary>
    public static string Of(
        string[] rows,
        string[] steps,
        string objective = "min 0",
        string claim = "infeas",
        string solutions = "0"
    ) =>
        $"VER 1.1\nVAR 3\nx y z\nINT 2\n0 1\nOBJ {objective}\nCON {rows.Length} 0\n{string.Join('\n', rows)}\nRTP {claim}\nSOL {solutions}\n"
        + $"DER {steps.Length}\n{string.Join('\n', steps)}\n";

    /// <summary>What each constraint of a trimmed certificate cites.</summary>
    public static List<int[]> CitesOf(string text)
    {
        using var archive = new StepArchive();
        var reader = new ViprReader(
            new(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()),
            new ViprAssistant(new(), FaultPolicy.Refuse, Workers.Serial) { Archive = archive }
        );
        reader.ReadSteps(Workers.Serial).Should().BeTrue();
        var steps = new SolverSteps(reader.Finished!, archive);
        return [.. Enumerable.Range(0, steps.Count).Select(steps.CitesOf)];
    }

    public static RunResult Verify(string text)
    {
        using var folder = new TempFolder();
        return Tool.Run("verify", folder.Write("in.vipr", text));
    }

    /// <summary>Runs recompile or convert to VIPR, has the output checked, and returns it with what the command said.</summary>
    public static (string Text, string Messages) Rewrite(string text, params string[] command)
    {
        using var folder = new TempFolder();
        RunResult run = Tool.Run([.. command, folder.Write("in.vipr", text), "-o", folder["out.vipr"]]).ShouldExit(0);
        Tool.Run("verify", folder["out.vipr"], "--against", folder["in.vipr"]).ShouldExit(0).Error.Should().NotContain("step");
        return (File.ReadAllText(folder["out.vipr"]), run.Error);
    }

    /// <summary>For tests that are skipped where viprchk is not on the PATH.</summary>
    public static void ShouldPassViprchk(string path) =>
        Processes.Run("viprchk", [path]).ShouldExit(0).Output.Should().Contain("Successfully");
}
