using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

public sealed class StartingPointsTests : IDisposable
{
    private static readonly string Workshop = Repository.Sample("workshop.lp");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("x 3.9999999\ny 1e-9\n", "")]
    [InlineData(
        "x 3\ny 1\n",
        "warning: a better point exists: it has the value 20, and that of .*my.sol has 19. So its solver was wrong.*"
    )]
    [InlineData("x 4\ny 1\n", "warning: the point of .*my.sol is infeasible.*violates row wood by 4")]
    [InlineData(
        "x 3.75\ny 0\n",
        "warning: .*gives the integer variable x the value 15/4; it counts with all its integers rounded"
    )]
    public void A_solution_is_a_start_and_is_held_against_the_optimum(string point, string said) =>
        Tool.Run(
                "certify",
                Workshop,
                "-o",
                folder["out.json"],
                "--solution",
                folder.Write("my.sol", point),
                "--expect",
                "20",
                "-q"
            )
            .ShouldExit(0)
            .Error.Should()
            .MatchRegex($"^{said}$");

    [Fact]
    public void Continuous_values_are_solved_for_and_their_rounding_is_no_error()
    {
        string model = folder.Write("m.lp", "max\n x + y\nst\n 3 x <= 1\n 2 y <= 3\ngeneral\n y\nend\n");

        Tool.Run(
                "certify",
                model,
                "-o",
                folder["out.json"],
                "--solution",
                folder.Write("my.sol", "x 0.33333333\ny 1\n"),
                "--expect",
                "4/3"
            )
            .ShouldExit(0)
            .Error.Should()
            .NotContain("warning")
            .And.MatchRegex("first point from .*my.sol");
    }

    [Fact]
    public void The_output_may_not_replace_the_solution() =>
        Tool.Run("certify", Workshop, "-o", folder.Write("my.json", "{}"), "--solution", folder["my.json"])
            .ShouldExit(2)
            .Error.Should()
            .Contain("same file");

    [LinuxTheory]
    [InlineData(
        "printf 'solution status: optimal solution found\\nobjective value: -5\\nx0 1\\n' >point.sol",
        "that of SCIP has 5. So SCIP was wrong"
    )]
    [InlineData(
        "printf 'solution status: infeasible\\nno solution available\\n' >point.sol",
        "SCIP is wrong to call it infeasible"
    )]
    [InlineData(
        "printf 'solution status: optimal solution found\\nobjective value: -45\\nx0 9\\n' >point.sol",
        "the point of SCIP is infeasible"
    )]
    [InlineData("echo 'x0 one' >point.sol", "its solution file is unreadable")]
    [InlineData("kill -ABRT $$", "it crashed with exit code 134")]
    [InlineData("exit 7", "it ended with exit code 7")]
    public void Nothing_that_a_solver_says_is_trusted(string script, string warning) =>
        Tool.Run(
                "certify",
                Workshop,
                "-o",
                folder["out.vipr"],
                "--solver",
                "scip",
                "--scip",
                folder.WriteProgram("scip", script),
                "--expect",
                "20"
            )
            .ShouldExit(0)
            .Error.Should()
            .Contain(warning);

    [LinuxFact]
    public void The_default_needs_no_program_and_a_named_one_must_be_there()
    {
        string Script(string options) => $"PATH=/nowhere '{Processes.Tool}' certify '{Workshop}' -o out.vipr {options}";

        Processes.Bash(Script("--expect 20"), folder.Root).ShouldExit(0).Error.Should().NotContain("warning");
        Processes
            .Bash(Script("--solver highs"), folder.Root)
            .ShouldExit(2)
            .Error.Should()
            .Contain("highs: cannot be run: it is not on the PATH");
    }

    [ProgramFact("highs")]
    public void HiGHS_finds_a_first_point() =>
        Tool.Run("certify", Workshop, "-o", folder["out.vipr"], "--solver", "highs")
            .ShouldExit(0)
            .Error.Should()
            .MatchRegex("first point from +HiGHS");
}
