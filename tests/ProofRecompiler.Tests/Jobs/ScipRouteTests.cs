using System.Text.Json;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

public sealed class ScipRouteTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [LinuxTheory]
    [InlineData("head -c 400 SAMPLE >proof.vipr; SOLVED", "certificate is cut short*line*exit code 0*full disk")]
    [InlineData("touch proof.vipr; SOLVED", "certificate is empty")]
    [InlineData("SOLVED", "certificate is missing")]
    [InlineData("echo no licence >&2; exit 7", "SCIP ended with exit code 7, and said: no licence")]
    public void A_solver_that_fails_gets_its_true_cause(string script, string cause)
    {
        string error = Certify(script).ShouldExit(2).Error;

        error.Should().Match($"error: *workshop.lp: *{cause}*").And.NotContainAny("mended", "exact mode");
        folder.Files.Should().Equal("scip");
    }

    [LinuxFact]
    public void After_a_crash_our_own_search_takes_over()
    {
        Certify("kill -SEGV $$", "--report", folder["r.json"], "--expect", "20")
            .ShouldExit(0)
            .Error.Should()
            .Contain("SCIP crashed with exit code 139");

        JsonElement
            .Parse(File.ReadAllText(folder["r.json"]))
            .GetProperty("warnings")[0]
            .GetString()
            .Should()
            .StartWith("SCIP crashed");
    }

    [Theory]
    [InlineData("min\n 5\nst\nend\n", "5")]
    [InlineData("min\n x\nst\n x >= 200000000000000000000\nend\n", "2e20")]
    public void A_model_that_SCIP_cannot_certify_goes_to_our_own_search(string model, string optimum) =>
        Tool.Run("certify", folder.Write("m.lp", model), "-o", folder["out.vipr"], "--solver", "exact-scip", "--expect", optimum)
            .ShouldExit(0)
            .Error.Should()
            .Contain("own search takes over");

    [LinuxFact]
    public void A_solver_that_hangs_is_not_waited_for() =>
        Certify("sleep 1000", "--time-limit", "1").Error.Should().MatchRegex("time.limit");

    [ProgramTheory("scip")]
    [InlineData("limits/nodes = many", "limits/nodes")]
    [InlineData("limits/nodes = -5", "limits/nodes")]
    [InlineData("no/such = 1", "no/such")]
    [InlineData("nonsense", "expected character '='")]
    public void Bad_settings_are_refused_by_name(string line, string cause) =>
        WithSettings(line).ShouldExit(2).Error.Should().StartWith($"error: {folder["my.set"]}: ").And.Contain(cause);

    [ProgramFact("scip")]
    public void No_setting_turns_exact_mode_off() =>
        WithSettings("exact/enable = FALSE\npresolving/maxrounds = 5").ShouldExit(0).Error.Should().NotContain("warning");

    private RunResult WithSettings(string text) =>
        Tool.Run(
            "certify",
            Repository.Sample("workshop.lp"),
            "-o",
            folder["out.vipr"],
            "--scip-settings",
            folder.Write("my.set", text)
        );

    private RunResult Certify(string script, params string[] options)
    {
        script = script.Replace("SAMPLE", $"'{Repository.Sample("solver.vipr")}'").Replace("SOLVED", StandIn.Solved);
        return Tool.Run([
            "certify",
            Repository.Sample("workshop.lp"),
            "-o",
            folder["out.vipr"],
            "--scip",
            folder.WriteProgram("scip", script),
            .. options,
        ]);
    }
}
