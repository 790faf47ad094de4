using ProofRecompiler.Tests.Models;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

public sealed class CertifyJobTests : IDisposable
{
    // A market split problem, which keeps a solver busy for minutes.
    private static readonly string Hard = HardModel();

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [ProgramFact("scip")]
    public void Random_models_get_the_answer_of_enumeration() =>
        RandomProofs.Source.Seeded(
            int.TryParse(Environment.GetEnvironmentVariable("PROOF_RECOMPILER_CASES"), out int cases) ? cases : 100,
            random =>
            {
                var model = RandomModel.Next(random);
                Tool.Succeed("certify", folder.Write("model.lp", model.ToLp()), "-o", folder["out.vipr"]);
                ModelProofs.ShouldHold(
                    Tool.Run("verify", folder["out.vipr"], "--model", folder["model.lp"], "--json").ShouldExit(0).Json,
                    model.Optimum()
                );
            }
        );

    [ProgramFact("scip")]
    public void A_model_with_an_unbounded_relaxation_is_unbounded_or_infeasible()
    {
        const string Model =
            "Maximize\n 4.4 x + 20 y\nSubject To\n 4.43 u + 5 y - 1.5 x >= 5.33\n 3.6 u - 2 y - 5.29 x <= 17\n 2 y = RHS\nBounds\n y <= 10\nGenerals\n x y\nEnd\n";

        Certify("4").ShouldExit(2).Error.Should().Contain("the model is unbounded");
        Certify("3").ShouldExit(0).Error.Should().Contain("has no mixed-integer solution");

        RunResult Certify(string rhs) =>
            Tool.Run("certify", folder.Write("model.lp", Model.Replace("RHS", rhs)), "-o", folder["out.vipr"]);
    }

    [ProgramFact("scip")]
    public void An_exponent_is_not_misread_and_an_unbounded_model_is_named()
    {
        new ModelFile(Repository.Fixture("solver-quirks/exponent-changes-optimum.lp"))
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
