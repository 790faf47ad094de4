using ProofRecompiler.Solving.Outside;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Solving.Outside;

[Trait("Speed", "Slow")]
public sealed class OutsideProgramTests : IDisposable
{
    private static readonly string Model = Repository.Sample("workshop.lp");

    private readonly TempFolder folder = new();
    private readonly List<string> heard = [];

    public void Dispose() => folder.Dispose();

    [LinuxTheory]
    [InlineData("echo fine", "ended with exit code 0", false)]
    [InlineData("echo no licence >&2; exit 7", "ended with exit code 7, and said: no licence", false)]
    [InlineData("kill -SEGV $$", "crashed with exit code 139 (SIGSEGV)", true)]
    [InlineData("ulimit -f 1; exec head -c 9999 /dev/zero >big", "ended with exit code 153 (SIGXFSZ*file size)", false)]
    public void An_end_is_told_by_its_code(string script, string words, bool isCrash)
    {
        ProgramEnd end = Run(script, new());

        end.ToString().Should().Match(words);
        end.IsCrash.Should().Be(isCrash);
    }

    [LinuxFact]
    public void A_program_that_hangs_or_floods_is_stopped_at_its_time() =>
        Run("while :; do echo busy; done", new() { Time = TimeSpan.FromSeconds(0.2) }).Overrun.Should().Contain("time limit");

    [LinuxFact]
    public void The_memory_of_its_children_counts() =>
        Run("(held=$(head -c 40M /dev/zero | tr '\\0' x); sleep 100; echo $held); true", new() { Memory = 30 << 20 })
            .Overrun.Should()
            .StartWith("30 MiB of memory");

    [LinuxFact]
    public void A_program_that_fills_the_disk_is_stopped() =>
        Run("head -c 3M /dev/zero >big; sleep 100", new() { Disk = 2 << 20 }).Overrun.Should().StartWith("2 MiB of disk");

    [LinuxFact]
    public void What_a_program_leaves_running_ends_with_it()
    {
        Run("sleep 100 & echo $!", new()).IsClean.Should().BeTrue();

        Processes
            .Bash($"timeout 30 bash -c 'while test -e /proc/{heard.Single()}/fd/1; do sleep 0.05; done'", folder.Root)
            .ShouldExit(0);
    }

    [LinuxTheory]
    [InlineData("TERM")]
    [InlineData("QUIT")]
    [InlineData("KILL")]
    public void A_solver_ends_with_us_and_the_next_run_clears_what_is_left(string signal)
    {
        folder.WriteProgram("hangs", $"echo half >proof.vipr; sleep 100 & echo $$ $! >'{folder["pids"]}'; wait");
        folder.WriteProgram("refuses", "exit 7");
        Processes
            .Bash(
                $"""
                mkdir temp; export DOTNET_EnableDiagnostics=0 TMPDIR=$PWD/temp; ulimit -c 0; set -m
                proof-recompiler certify '{Model}' -o out.vipr --scip ./hangs & tool=$!
                until test -s pids; do sleep 0.05; done
                proof-recompiler certify '{Model}' -o out.vipr --scip ./refuses || test -s temp/*/proof.vipr
                kill -{signal} $tool; wait $tool || true
                for solver in $(cat pids); do timeout 30 bash -c "while test -e /proc/$solver/fd/1; do sleep 0.05; done"; done
                test {signal} != KILL || ! proof-recompiler certify '{Model}' -o out.vipr --scip ./refuses
                rmdir temp
                """,
                folder.Root
            )
            .ShouldExit(0);
    }

    [Theory]
    [InlineData("scip", "scip.exe")]
    [InlineData("scip.exe", "scip.exe")]
    [InlineData("SCIP.EXE", "SCIP.EXE")]
    public void On_Windows_a_name_gets_one_extension(string name, string file) =>
        OutsideProgram.Candidates(name, "tools", isWindows: true).Should().Equal(Path.Combine("tools", file));

    private ProgramEnd Run(string script, ProgramLimits limits)
    {
        using var scratch = ScratchFolder.Create();
        return OutsideProgram.Find(folder.WriteProgram("solver", script))!.Run([], scratch, limits, heard.Add, default);
    }
}
