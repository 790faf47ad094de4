using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Models;

public sealed class ModelMatchTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("proof.json")]
    [InlineData("proof.vipr")]
    [Trait("Speed", "Slow")]
    public void A_changed_model_never_gets_a_verdict_that_enumeration_refutes(string name)
    {
        (int accepted, int refused) = (0, 0);
        RandomProofs.Source.Seeded(120, random =>
        {
            var model = RandomModel.Next(random);
            ModelProofs.Write(model, folder[name]);
            ModelProofs.ShouldHold(Verify(name, model).ShouldExit(0).Json, model.Optimum());
            foreach (RandomModel changed in Enumerable.Range(0, 6).Select(_ => model.Changed(random)))
            {
                RunResult run = Verify(name, changed);
                run.ExitCode.Should().BeOneOf(0, 1);
                _ = run.ExitCode == 0 ? accepted++ : refused++;
                if (run.ExitCode == 0)
                {
                    ModelProofs.ShouldHold(run.Json, changed.Optimum());
                    Tool.Succeed("recompile", folder[name], "--model", folder["model.lp"], "-o", folder["on-model.vipr"]);
                }
                else if (
                    Tool.Run(
                        "convert",
                        folder[name],
                        "--model",
                        folder["model.lp"],
                        "--mend",
                        "-o",
                        folder["on-model.vipr"]
                    ).ExitCode != 0
                )
                {
                    continue;
                }

                ModelProofs.ShouldHold(Verify("on-model.vipr", changed).ShouldExit(0).Json, changed.Optimum());
            }
        });
        Math.Min(accepted, refused).Should().BeGreaterThan(100);
    }

    [Theory]
    [InlineData("constant", "constant", 0, "of cost is 123")]
    [InlineData("scaled-objective", "scaled-objective", 0, "the maximum of*is 2550")]
    [InlineData("exponent", "exponent", 1, "row weight*is 10808639105689191/36028797018963968, not 3/10*double")]
    [InlineData("exponent-changes-optimum", "exponent-changes-optimum", 1, "row weight*, not 1/10*double")]
    [InlineData("presolved", "presolved", 1, "looks presolved*presolving/maxrounds*certify")]
    [InlineData("constant", "exponent", 1, "no variable t_*another model")]
    public void A_solvers_certificate_is_matched_with_the_model_or_refused_with_the_cause(
        string proof,
        string model,
        int code,
        string said
    )
    {
        RunResult run = Tool.Run("verify", Quirk($"{proof}.vipr"), "--model", Quirk($"{model}.lp")).ShouldExit(code);

        (code == 0 ? run.Output : run.Error).Should().Match($"*{said}*");
        Tool.Run("verify", Quirk($"{proof}.vipr"), "--against", Quirk($"{model}.lp")).Should().Be(run);
    }

    [Theory]
    [InlineData("presolved.vipr", 0, "warning:*presolved")]
    [InlineData("only-original.vipr_ori", 0, "warning:*only shows a solution*presolving")]
    [InlineData("stopped-run.vipr", 0, "warning: nothing is proved")]
    [InlineData("no-final-step.vipr", 1, "--mend")]
    [InlineData("rounded-solution.vipr", 1, "--mend")]
    [InlineData("infinite-coefficient.vipr", 1, "infinite number*--mend")]
    [InlineData("unbounded.vipr", 2, "found the model unbounded")]
    [InlineData("cut-short.vipr", 2, "certificate/maxfilesize")]
    [InlineData("constant.lp", 2, "is a model*certify")]
    public void What_SCIP_really_writes_is_named(string file, int code, string said) =>
        Tool.Run("verify", Quirk(file)).ShouldExit(code).Error.Should().Match($"*{said}*");

    [Theory]
    [InlineData("no-final-step", "8", false)]
    [InlineData("rounded-solution", "-2/3", false)]
    [InlineData("infinite-coefficient", "10777/100", false)]
    [InlineData("infinite-coefficient", "10777/100", true)]
    [InlineData("rounded-solution", "-2/3", true)]
    [InlineData("exponent", "28", true)]
    [InlineData("presolved", "5427/2", true)]
    public void Mending_proves_the_models_optimum(string name, string optimum, bool onModel)
    {
        Tool.Succeed([
            "recompile",
            Quirk($"{name}.vipr"),
            "--mend",
            "-o",
            folder["out.vipr"],
            .. onModel ? ["--model", Quirk($"{name}.lp")] : (string[])[],
        ]);

        Tool.Succeed("verify", folder["out.vipr"], "--model", Quirk($"{name}.lp"), "--expect", optimum);
    }

    [Fact]
    public void A_misread_optimum_is_not_mended() =>
        Tool.Run(
                "recompile",
                Quirk("exponent-changes-optimum.vipr"),
                "--model",
                Quirk("exponent-changes-optimum.lp"),
                "--mend",
                "-o",
                folder["out.vipr"]
            )
            .ShouldExit(1)
            .Error.Should()
            .Contain("the feasible point (a = 3, b = 2)");

    [Fact]
    public void A_batch_pairs_proofs_and_models_by_name_and_sees_a_changed_model()
    {
        folder.Write("in/deep/constant.vipr", File.ReadAllText(Quirk("constant.vipr")));
        string model = folder.Write("models/constant.LP", File.ReadAllText(Quirk("constant.lp")));
        string[] batch =
        [
            "batch",
            folder["in"],
            "-o",
            folder["out"],
            "--models",
            folder["models"],
            "--report",
            folder["all.csv"],
        ];

        Tool.Succeed(batch);
        File.ReadAllText(folder["all.csv"])
            .Should()
            .Contain("constant.vipr,the minimum of cost is 123,recompiled");
        File.WriteAllText(model, File.ReadAllText(model).Replace("11 p", "12 p", StringComparison.Ordinal));
        Tool.Run(batch).ShouldExit(1);
        File.Delete(model);
        Tool.Run(batch).ShouldExit(2).Error.Should().Contain("has no model constant.mps, .lp or .opb");
    }

    [CorpusTheory]
    [InlineData("p0033")]
    [InlineData("p0201")]
    [InlineData("air03")]
    [Trait("Speed", "Slow")]
    public void A_MIPLIB_certificate_is_rewritten_on_its_model(string name)
    {
        (string proof, string model) = (Corpus.File($"miplib/{name}.vipr.xz"), Corpus.File($"miplib/{name}.mps.gz"));

        Tool.Succeed("verify", proof, "--model", model, "--expect", Corpus.Figures("miplib")[name]["optimum"]);
        Tool.Succeed("recompile", proof, "--model", model, "-o", folder["out.vipr"]);
        Corpus.CheckVipr(folder["out.vipr"], "--model", model, "--portable").ShouldExit(0);
    }

    private static string Quirk(string name) => Repository.Fixture($"solver-quirks/{name}");

    private RunResult Verify(string name, RandomModel model) =>
        Tool.Run("verify", folder[name], "--json", "--model", folder.Write("model.lp", model.ToLp()));
}
