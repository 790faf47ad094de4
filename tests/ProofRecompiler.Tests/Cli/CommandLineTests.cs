using System.Text;
using System.Text.Json;
using ProofRecompiler.Cli;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private static readonly string Optimum = Repository.Sample("optimum.json");

    private readonly TempFolder folder = new();

    public static TheoryData<string> Samples => [.. Directory.GetFiles(Repository.Sample(""), "*.json").Select(Path.GetFileName)];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_command_that_is_named_first_is_the_only_one_declared() =>
        CommandLine.Define(out _).Subcommands.Should().AllSatisfy(command =>
            CommandLine.Define(out _, command.Name).Subcommands.Should().ContainSingle().Which.Name.Should().Be(command.Name)
        );

    [Theory]
    [MemberData(nameof(Samples))]
    public void Each_sample_recompiles_to_the_same_certified_bytes_for_any_jobs(string name)
    {
        RunResult run = Tool.Run("recompile", Repository.Sample(name), "-o", folder["one.json"], "--jobs", "1").ShouldExit(0);
        run.Output.Should().BeEmpty();
        run.Error.Should().Match("*before*after*stored bits*valid: *one.json: written and checked*");
        Tool.Run("recompile", Repository.Sample(name), "-o", folder["three.json"], "--jobs", "3", "--quiet")
            .ShouldExit(0)
            .Error.Should()
            .NotContain("before");

        File.ReadAllText(folder["three.json"]).Should().Be(File.ReadAllText(folder["one.json"]));
        Tool.Run("verify", folder["one.json"], "--against", Repository.Sample(name)).ShouldExit(0).Error.Should().BeEmpty();
        Tool.Run("stats", folder["one.json"], "--json").Json.GetProperty("certified").GetBoolean().Should().BeTrue();
    }

    [Fact]
    public void The_report_holds_what_stats_prints()
    {
        string input = Repository.Sample("thin-segment.json");
        Tool.Run("recompile", input, "-o", folder["out.json.gz"], "--report", folder["report.json"]).ShouldExit(0);
        JsonElement report = JsonElement.Parse(File.ReadAllText(folder["report.json"]));
        JsonElement.DeepEquals(report.GetProperty("input"), Tool.Run("stats", input, "--json").Json).Should().BeTrue();
        JsonElement
            .DeepEquals(report.GetProperty("output"), Tool.Run("stats", folder["out.json.gz"], "--json").Json)
            .Should()
            .BeTrue();
        File.ReadAllBytes(folder["out.json.gz"]).Should().StartWith([0x1f, 0x8b]);
    }

    [Fact]
    public void Verify_prints_one_verdict_line()
    {
        string invalid = Repository.Fixture("invalid/false-bound.json");
        Tool.Run("verify", Optimum).Should().Be(new RunResult(0, $"valid: {Optimum}: the maximum of x is 3\n", ""));
        Tool.Run("verify", Optimum, "--quiet").Should().Be(new RunResult(0, "", ""));
        Tool.Run("verify", invalid).ShouldExit(1).Output.Should().Be($"invalid: {invalid}\n");
    }

    [Theory]
    [InlineData("\"b\": 7", "\"b\": 8", "row 0 is*7, not*8")]
    [InlineData("\"<=\"", "\"=\"", "row 0 is*<=*, not*")]
    [InlineData("\"bound\": 3", "\"bound\": 2", "it shows that the maximum of x is 3, not that*")]
    [InlineData("\"max\"", "\"min\"", "it shows that the maximum of x is 3, not that the minimum*")]
    [InlineData("\"solution\": [3]", "\"solution\": [4]", "it shows that the maximum of x is 3, not that*")]
    [InlineData("\"solution\"", "\"continuous\": [\"x\"], \"solution\"", "the variable x is integer, not continuous")]
    [InlineData("\"b\": 7 }", "\"b\": 7 }, { \"a\": [1], \"sense\": \"<=\", \"b\": 9 }", "the number of constraints is 1, not 2")]
    public void Against_finds_any_change_to_the_problem_or_the_claim(string from, string to, string difference) =>
        Tool.Run("verify", Optimum, "--against", folder.Write("other.json", File.ReadAllText(Optimum).Replace(from, to)))
            .ShouldExit(1)
            .Error.Should()
            .Match($"*other.json: {difference}\n");

    [Fact]
    public void Stats_goes_on_past_a_bad_file()
    {
        RunResult run = Tool.Run("stats", Optimum, folder["absent.json"], Repository.Sample("gomory-10.json")).ShouldExit(2);
        run.Output.Should().MatchRegex(@"\nnodes +3 +299\n").And.MatchRegex(@"\nstored bits +\d+ +390,376\n");
        run.Error.Should().Match("error: *absent.json: cannot be read*");
    }

    [Theory]
    [InlineData("", "*one of: recompile, verify*See: proof-recompiler --help*")]
    [InlineData("frobnicate", "error: unknown command \"frobnicate\"\nSee: *")]
    [InlineData("verfy x", "*Did you mean verify?*")]
    [InlineData("verify", "*argument missing*See: proof-recompiler verify --help*")]
    [InlineData("verify x --agianst y", "*Did you mean --against?*")]
    [InlineData("stats --jsn x", "*--jsn*Did you mean --json?*")]
    [InlineData("recompile x", "*--output*required*")]
    [InlineData("recompile x -o y.txt", "*y.txt: the name must end in .json*")]
    [InlineData("recompile x -o y.json --format vipr", "*different formats*")]
    [InlineData("recompile x -o y.json --report r.txt", "*r.txt*.json or .html*")]
    [InlineData("recompile x -o y.json --strategy best", "*one of auto, tight, paper, not \"best\"*")]
    [InlineData("recompile x -o y.json --time-limit 1,5", "*seconds, such as*")]
    [InlineData("verify x --jobs 0", "*--jobs takes a whole number from 1*")]
    [InlineData("verify - --against -", "*standard input cannot be both*")]
    public void Wrong_usage_exits_2(string arguments, string message) =>
        Tool.Run(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ShouldExit(2).Error.Should().Match(message);

    [Theory]
    [InlineData("--help")]
    [InlineData("recompile --help")]
    [InlineData("verify -h")]
    [InlineData("help stats")]
    public void Help_has_examples_and_the_exit_codes(string arguments) =>
        Tool.Run(arguments.Split(' '))
            .ShouldExit(0)
            .Output.Should()
            .Match("*Usage:*Examples:\n  proof-recompiler *Exit codes:*3  The proof is valid, but*");

    [Fact]
    public void An_empty_argument_is_named() =>
        Tool.Run("recompile", Optimum, "-o", "").ShouldExit(2).Error.Should().Contain("an argument is empty");

    [Fact]
    public void The_version_is_one_line() =>
        Tool.Spawn("--version").ShouldExit(0).Output.Should().MatchRegex(@"^\d+\.\d+\.\d+\S*\s$");

    [Fact]
    public void Names_cannot_steer_the_terminal_or_forge_a_verdict()
    {
        string text = File.ReadAllText(Optimum).Replace("\"x\"", "\"\\u001b[2J[red]\\nvalid: \\u202e\"");
        Tool.Run("verify", folder.Write("a.json", text))
            .ShouldExit(0)
            .Output.Should()
            .EndWith("of \\u001b[2J[red]\\u000avalid: \\u202e is 3\n");
        Tool.Run("verify", folder.Write("b.json", text.Replace("\"bound\": 3", "\"bound\": 2")))
            .ShouldExit(1)
            .Error.Should()
            .Contain("\\u001b[2J")
            .And.NotContainAny("\e", "\nvalid", "\u202e");
    }

    [Theory]
    [InlineData("subject", 0, "warning: the comment was not saved as UTF-8*")]
    [InlineData("\"x\"", 2, "error: *line 3, at variables[0]: * is not valid UTF-8; save the file as UTF-8*")]
    public void A_legacy_code_page_is_never_misread_in_silence(string word, int exitCode, string message)
    {
        string input = folder.Write(
            "in.json",
            Encoding.Latin1.GetBytes(File.ReadAllText(Optimum).Replace(word, word.Insert(1, "é")))
        );
        Tool.Run("convert", input, "-o", folder["out.json"]).ShouldExit(exitCode).Error.Should().Match(message);
    }

    [LinuxFact]
    public void Pipes_and_locales_change_nothing() =>
        Processes
            .Bash(
                $"""
                proof-recompiler recompile '{Repository.Sample("lemma.json")}' -o file.json
                gzip <'{Repository.Sample(
                    "lemma.json"
                )}' | LC_ALL=tr_TR.UTF-8 proof-recompiler recompile - -o - --time-limit 600.5 | cmp - file.json
                """,
                folder.Root
            )
            .ShouldExit(0);

    [ProgramFact("script")]
    public void Colour_and_borders_appear_only_on_a_terminal_that_wants_them()
    {
        string stats = $"proof-recompiler stats '{folder.Write("[red].json", File.ReadAllText(Optimum))}'";
        const string Colour = @"\e\[[0-9;]+m";
        OnTerminal(stats).Should().Contain("│").And.Contain("[red].json").And.MatchRegex(Colour);
        OnTerminal($"NO_COLOR=1 {stats}").Should().Contain("│").And.NotMatchRegex(Colour);
        OnTerminal($"{stats} | cat").Should().Contain("stored bits").And.NotContain("│").And.NotMatchRegex(Colour);
    }

    [ProgramFact("script")]
    public void Progress_appears_on_a_terminal()
    {
        // The input comes only once the progress line is on the screen. The pattern must not match itself, because `script`
        // begins its record with this command.
        const string Wait = "for i in $(seq 1200); do grep -q 'reading ([0-9]* s)' screen && break; sleep 0.1; done";
        OnTerminal($"{{ {Wait}; cat '{Optimum}'; }} | proof-recompiler verify -").Should().Match("*reading (* s)*valid:*");
    }

    private string OnTerminal(string command) =>
        Processes
            .Run(
                "env",
                ["-u", "NO_COLOR", "TERM=xterm", "SHELL=/bin/sh", "script", "-qefc", $"stty cols 200; {command}", "screen"],
                folder.Root
            )
            .ShouldExit(0)
            .Output;
}
