using System.Diagnostics;
using System.Globalization;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Saving.Files;

/// <summary>
/// Whatever goes wrong, there is a clear message, no partial file, and no harm to the input or an earlier output.
/// </summary>
public sealed class OutputSafetyTests : IDisposable
{
    private const string Earlier = "an earlier output";

    // Longer than a pipe holds.
    private static readonly string Input = ProofText.Chain(3000);

    private readonly TempFolder folder = new();

    public OutputSafetyTests()
    {
        folder.Write("in.json", Input);
        folder.Write("out.json", Earlier);
    }

    public void Dispose() => folder.Dispose();

    [LinuxTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    public void A_signal_during_the_work_keeps_the_earlier_output(string signal, int exitCode)
    {
        using Process tool = Start("recompile - -o out.json");
        tool.StandardInput.Write(Input[..^10]);
        Signal(tool, signal);
        ShouldHaveFailed(Processes.Finish(tool), exitCode, "interrupted");
    }

    [LinuxFact]
    public void Ctrl_C_deletes_a_temporary_file()
    {
        // The checked draft of a VIPR file is still on disk while nobody empties the pipe that it goes to.
        using Process tool = Start("generate diagonal 5000 -o - --format vipr");
        tool.StandardOutput.Read();
        folder.Files.Should().ContainSingle(name => name.EndsWith(".tmp", StringComparison.Ordinal));
        Signal(tool, "INT");
        tool.WaitForExit(TimeSpan.FromMinutes(1)).Should().BeTrue();
        ShouldHaveFailed(Processes.Finish(tool), 130, "interrupted");
    }

    // The runtime's W^X mapping is a file too, and does not fit under ulimit -f.
    [LinuxTheory]
    [InlineData(
        "ulimit -f 4; DOTNET_EnableWriteXorExecute=0 proof-recompiler convert in.json -o out.json",
        "out.json: cannot be written*too large"
    )]
    [InlineData(
        "ulimit -f 4; DOTNET_EnableWriteXorExecute=0 proof-recompiler convert in.json -o out.json.gz",
        "out.json.gz: cannot be written*too large"
    )]
    [InlineData("proof-recompiler convert in.json -o - >/dev/full", "standard output: cannot be written: no space left")]
    [InlineData("proof-recompiler stats in.json >/dev/full", "standard output: cannot be written: no space left")]
    [InlineData("proof-recompiler convert in.json -o - | head -c 1", "standard output: cannot be written: broken pipe")]
    [InlineData("proof-recompiler recompile in.json -o absent/out.json", "absent/out.json: cannot be written: no such folder")]
    [InlineData("proof-recompiler recompile in.json -o out.json --report absent/r.json", "absent/r.json: cannot be written")]
    [InlineData("proof-recompiler recompile in.json -o ./in.json", "same file as the input")]
    [InlineData("proof-recompiler recompile - -o in.json <in.json", "same file as the input")]
    [InlineData("proof-recompiler recompile in.json -o - >>in.json", "same file as the input")]
    [InlineData(
        "trap 'rm link' EXIT; ln -s . link; proof-recompiler recompile in.json -o link/in.json",
        "same file as the input"
    )]
    [InlineData("proof-recompiler recompile in.json -o out.json --report in.json", "same file as an input")]
    [InlineData(
        "proof-recompiler recompile in.json -o out.json --report out.json",
        "same file as an input, an output"
    )]
    [InlineData("proof-recompiler recompile in.json -o - --report -", "the report and the output are the same file")]
    [InlineData("gzip <in.json | head -c -4 | proof-recompiler recompile - -o out.json", "truncated")]
    [Trait("Speed", "Slow")]
    public void A_write_that_cannot_be_done_exits_2(string script, string message) =>
        ShouldHaveFailed(Processes.Bash(script, folder.Root), 2, message);

    [LinuxFact]
    public void An_unwritable_folder_is_refused()
    {
        // Permissions bind root only once it has given up its capabilities.
        string asUser = Environment.IsPrivilegedProcess ? "setpriv --bounding-set=-all --inh-caps=-all" : "";
        RunResult result = Processes.Bash(
            $"trap 'chmod u+w .' EXIT; chmod a-w .; {asUser} proof-recompiler recompile in.json -o out.json",
            folder.Root
        );
        ShouldHaveFailed(result, 2, "out.json: cannot be written: permission denied");
    }

    [Theory]
    [InlineData("out.json")]
    [InlineData("out.vipr")]
    public void A_proof_that_fails_the_final_check_is_not_written(string name)
    {
        var wrong = (BranchingProof)ProofText.Load(Repository.Fixture("invalid/wrong-multiplier.json"));
        using (var output = new Target(folder[name]).Prepare())
        {
            output
                .Invoking(target => target.Write(wrong, new(wrong.Problem), new(), Workers.Serial))
                .Should()
                .Throw<BadInputException>()
                .WithMessage("*fails the final check*");
        }

        ShouldBeUntouched();
    }

    [LinuxFact]
    public void An_output_keeps_its_link_and_its_permissions_and_a_named_pipe_stays_one() =>
        Processes
            .Bash(
                """
                chmod 640 out.json; ln -s out.json link.json; mkfifo pipe.json
                proof-recompiler convert in.json -o link.json
                test -L link.json; test "$(stat -c %a out.json)" = 640
                proof-recompiler convert in.json -o pipe.json & cmp pipe.json out.json
                wait $!; test -p pipe.json
                """,
                folder.Root
            )
            .ShouldExit(0);

    private static void Signal(Process process, string name) =>
        Processes.Run("bash", ["-c", $"kill -{name} {process.Id.ToString(CultureInfo.InvariantCulture)}"]).ShouldExit(0);

    // A test run that was started in the background would hand down an ignored SIGINT.
    private Process Start(string arguments) =>
        Processes.Start(
            "env",
            ["--default-signal", $"TMPDIR={folder.Root}", "DOTNET_EnableDiagnostics=0", Processes.Tool, .. arguments.Split(' ')],
            folder.Root
        );

    private void ShouldHaveFailed(RunResult result, int exitCode, string message)
    {
        result.ShouldExit(exitCode).Error.Should().Match($"error: *{message}*").And.NotContain("bug");
        ShouldBeUntouched();
    }

    private void ShouldBeUntouched()
    {
        folder.Files.Should().Equal("in.json", "out.json");
        File.ReadAllText(folder["out.json"]).Should().Be(Earlier);
        (File.ReadAllText(folder["in.json"]) == Input).Should().BeTrue();
    }
}
