using System.Text.Json;
using System.Text.RegularExpressions;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Models;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

public sealed class CertifyJobTests : IDisposable
{
    // A market split problem, which keeps a solver busy for minutes.
    private static readonly string Hard = HardModel();

    private static readonly string Workshop = Repository.Sample("workshop.lp");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ProgramTheory("scip")]
    [InlineData("exact-scip")]
    [InlineData("scip")]
    public void Random_models_get_the_answer_of_enumeration_with_SCIP(string solver) =>
        Random_models_get_the_answer_of_enumeration(solver);

    [Theory]
    [InlineData("none")]
    public void Random_models_get_the_answer_of_enumeration(string solver) =>
        RandomProofs.Source.Seeded(
            int.TryParse(Environment.GetEnvironmentVariable("PROOF_RECOMPILER_CASES"), out int cases) ? cases : 40,
            random =>
            {
                var model = RandomModel.Next(random);
                Tool.Run("certify", folder.Write("model.lp", model.ToLp()), "-o", folder["out.vipr"], "--solver", solver)
                    .ShouldExit(0)
                    .Error.Should()
                    .NotContainAny("was wrong", "is wrong", "gave no point", "is infeasible, so");
                ModelProofs.ShouldHold(
                    Tool.Run("verify", folder["out.vipr"], "--model", folder["model.lp"], "--json").ShouldExit(0).Json,
                    model.Optimum()
                );
            }
        );

    [Theory]
    [InlineData(10, false, true)]
    [InlineData(5000, false, false)]
    [InlineData(5000, true, true)]
    public void The_summary_agrees_with_stats_and_has_a_long_file_s_bits_only_with_a_report(int rows, bool reports, bool hasBits)
    {
        string padding = string.Concat(Enumerable.Range(0, rows).Select(i => $" {new string('r', 220)}{i}: x + y <= {9 + i}\n"));
        string model = folder.Write("model.lp", $"Maximize\n x + y\nSubject To\n 2 x + 2 y <= 7\n{padding}Generals\n x y\nEnd\n");
        string[] command = ["certify", model, "-o", folder["out.vipr"], "--solver", "none"];

        string summary = Tool.Run(reports ? [.. command, "--report", folder["report.json"]] : command).ShouldExit(0).Error;

        JsonElement stats = Tool.Run("stats", folder["out.vipr"], "--json").ShouldExit(0).Json;
        summary.Should().MatchRegex($@"proof nodes +{stats.GetProperty("nodes")}\s");
        Regex.IsMatch(summary, $@"proof stored bits +{stats.GetProperty("storedBits")}\s").Should().Be(hasBits);
        summary.Contains("proof stored bits", StringComparison.Ordinal).Should().Be(hasBits);
    }

    [ProgramFact("scip")]
    public void A_model_with_an_unbounded_relaxation_is_unbounded_or_infeasible()
    {
        const string Model =
            "Maximize\n 4.4 x + 20 y\nSubject To\n 4.43 u + 5 y - 1.5 x >= 5.33\n 3.6 u - 2 y - 5.29 x <= 17\n 2 y = RHS\nBounds\n y <= 10\nGenerals\n x y\nEnd\n";

        Certify("4").ShouldExit(2).Error.Should().Contain("the model is unbounded");
        Certify("3").ShouldExit(0).Error.Should().Contain("has no mixed-integer solution");

        RunResult Certify(string rhs) =>
            Tool.Run(
                "certify",
                folder.Write("model.lp", Model.Replace("RHS", rhs)),
                "-o",
                folder["out.vipr"],
                "--solver",
                "exact-scip"
            );
    }

    [ProgramFact("scip")]
    public void An_exponent_is_not_misread_and_an_unbounded_model_is_named()
    {
        new ModelFile(Repository.Fixture("solver-quirks/exponent-changes-optimum.lp")) { Solver = Solver.ExactScip }
            .Certify(folder["out.json"])
            .Claim.Optimum.ToString()
            .Should()
            .Be("12");
        Tool.Run("certify", Repository.Fixture("solver-quirks/unbounded.lp"), "-o", folder["none.vipr"])
            .ShouldExit(2)
            .Error.Should()
            .Contain("unbounded");
        folder.Files.Should().Equal("out.json");
    }

    [ProgramFact("scip")]
    public void A_stopped_solver_leaves_the_range_that_it_reached()
    {
        string settings = folder.Write("few.set", "limits/nodes = 30\n");

        Tool.Run("certify", folder.Write("hard.lp", Hard), "-o", folder["out.vipr"], "--scip-settings", settings)
            .ShouldExit(3)
            .Error.Should()
            .Contain("node limit");

        Tool.Run("verify", folder["out.vipr"], "--model", folder["hard.lp"])
            .ShouldExit(0)
            .Output.Should()
            .MatchRegex("is (between 0 and|at least 0)");
        Tool.Run("verify", folder["out.vipr"], "--expect", "optimal").ShouldExit(1);
    }

    [LinuxTheory]
    [InlineData("absent", "no such file")]
    [InlineData("inexact", "no exact mode")]
    public void A_missing_or_inexact_SCIP_gets_a_message_that_says_how_to_get_one(string program, string cause)
    {
        folder.Write(
            "inexact",
            "#!/bin/sh\necho 'WARNING: unknown parameter <exact/enable>'\necho 'SCIP Status : solved [optimal solution found]'\n"
        );
        Processes.Bash("chmod +x inexact", folder.Root).ShouldExit(0);

        Tool.Run("certify", Repository.Fixture("solver-quirks/constant.lp"), "-o", folder["out.vipr"], "--scip", folder[program])
            .ShouldExit(2)
            .Error.Should()
            .Contain(cause)
            .And.Contain("conda-forge");
    }

    [Fact]
    public void The_verdict_names_the_objective_and_the_summary_compares_nothing()
    {
        string model = folder.Write("m.lp", "max\n profit: x + y\nst\n 300 x <= 10777\n 2 y <= 1\ngeneral\n y\nend\n");

        string error = Certify(model, "--report", folder["r.json"], "--report", folder["r.html"]).ShouldExit(0).Error;

        error.Should().EndWith("the maximum of profit is about 35.92333333 (exactly 10777/300)\n").And.Contain("search nodes");
        new[] { error, File.ReadAllText(folder["r.html"]) }.Should().AllSatisfy(text => text.Should().NotContain("x larger"));
        var report = JsonElement.Parse(File.ReadAllText(folder["r.json"]));
        (report.GetProperty("search").GetProperty("route").GetString(), report.GetProperty("bound").GetProperty("n").GetInt32())
            .Should()
            .Be(("own", 1));
    }

    [Theory]
    [InlineData("20", 0)]
    [InlineData("optimal", 0)]
    [InlineData("19.0", 1)]
    [InlineData("infeasible", 1)]
    public void Expect_decides_the_exit_code_and_the_proof_is_kept(string expected, int code)
    {
        Certify(Workshop, "--expect", expected).ShouldExit(code);

        Tool.Succeed("verify", folder["out.vipr"], "--model", Workshop, "--expect", "20");
    }

    [Fact]
    public void A_range_within_the_gap_is_a_success_and_is_stated()
    {
        string model = folder.Write("hard.lp", Hard.Replace("min s0", "min 100000 + s0"));

        Certify(model, "--gap", "2%").ShouldExit(0).Error.Should().MatchRegex(@"is between \d+ and 10\d{4} \(gap [\d.]+%\)\n$");
        Certify(model, "--gap", "2%", "--expect", "optimal").ShouldExit(1);
    }

    [Fact]
    public void A_gap_that_lacks_its_percent_sign_gets_a_warning() =>
        Certify(Workshop, "--gap", "5").ShouldExit(0).Error.Should().StartWith("warning: the gap is 500%");

    [Fact]
    public void A_time_limit_leaves_the_range_so_far_or_decides_nothing()
    {
        // Which of the two it is depends on the machine's load.
        RunResult run = Certify(folder.Write("hard.lp", Hard), "--time-limit", "2");

        run.ExitCode.Should().Be(File.Exists(folder["out.vipr"]) ? 3 : 4, run.Error);
        run.Error.Should()
            .MatchRegex(run.ExitCode == 3 ? "the time limit ran out, so .* proves only that the minimum" : "nothing was decided");
    }

    [Theory]
    [InlineData("--shard 1/2", "--shard needs --checkpoint")]
    [InlineData("--scip scip", "--scip goes only with")]
    [InlineData("--scip-settings my.set", "--scip-settings goes only with")]
    [InlineData("--gap -1", "--gap takes")]
    [InlineData("--gap much", "--gap takes")]
    public void Options_that_make_no_sense_are_refused(string options, string cause) =>
        Certify(Workshop, options.Split(' ')).ShouldExit(2).Error.Should().Contain(cause);

    [Fact]
    public void The_library_searches_in_shards_and_demands_what_is_expected()
    {
        var model = new ModelFile(Workshop) { Checkpoint = folder["parts"], Gap = "1e-4", Expect = "19" };

        model.SearchShard(folder["out.vipr"], 1, 2).Should().BeEmpty();
        File.Exists(folder["out.vipr"]).Should().BeFalse();
        model
            .Invoking(file => file.Certify(folder["out.vipr"]))
            .Should()
            .Throw<InvalidProofException>()
            .WithMessage("*is 20, and not the optimum 19; the two differ by 1");
    }

    [ProgramFact("parallel")]
    [Trait("Speed", "Slow")]
    public void The_sample_for_GNU_parallel_gives_the_bytes_of_one_run() => RunSample("certify-parallel.sh");

    [LinuxFact]
    [Trait("Speed", "Slow")]
    public void The_sample_for_Slurm_gives_the_bytes_of_one_run()
    {
        // Runs each task of a job in turn, as sbatch would have a cluster do.
        folder.WriteProgram(
            "sbatch",
            """
            last=1
            while [[ $1 != /dev/stdin ]]; do case $1 in --array) last=${2#1-} ;; --output) log=$2 ;; esac; shift; done
            script=$(cat)
            for task in $(seq $last); do
              SLURM_ARRAY_TASK_ID=$task SLURM_CPUS_PER_TASK=1 bash -c "$script" "$@" &>"${log/\%a/$task}" || exit
            done
            echo 17
            """
        );
        RunSample("certify-slurm.sh");
        File.ReadAllText(folder["my parts-logs/shard-2.log"]).Should().StartWith("done: shard 2/2");
    }

    private RunResult Certify(string model, params string[] options) =>
        Tool.Run(["certify", model, "-o", folder["out.vipr"], "--solver", "none", .. options]);

    private void RunSample(string name)
    {
        string script =
            $"PATH=$PWD:$PATH bash '{Repository.Sample($"ci/{name}")}' '{Workshop}' 'my proof.vipr' 'my parts' 2 --expect 20";

        Processes.Bash(script, folder.Root).ShouldExit(0);

        Certify(Workshop).ShouldExit(0);
        File.ReadAllText(folder["my proof.vipr"]).Should().Be(File.ReadAllText(folder["out.vipr"]));
    }

    private static string HardModel()
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable
            .Range(0, 5)
            .Select(i =>
            {
                int[] a = [.. Enumerable.Range(0, 40).Select(_ => random.Next(100))];
                return $"{string.Concat(a.Select((value, j) => $" + {value} x{j}"))} + s{i} = {a.Sum() / 2}\n";
            });
        return $"min s0 + s1 + s2 + s3 + s4\nst\n{string.Concat(rows)}bin\n{string.Concat(Enumerable.Range(0, 40).Select(j => $" x{j}"))}\nend\n";
    }
}
