using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Families;

public sealed class GenerateCommandTests : IDisposable
{
    private static readonly string Formula = Repository.Sample("tseitin-k4.cnf");

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("tseitin-grid 3")]
    [InlineData("tseitin-cubic 8 --seed 3 --by-variables")]
    [InlineData("hypercube 4")]
    [InlineData("hypercube-extended 4")]
    [InlineData("hypercube-extended 30 --split-cuts")]
    [InlineData("thin-segment 1e40")]
    [InlineData("diagonal 7")]
    [InlineData("slab 3 100")]
    [InlineData("gomory 4")]
    public void A_family_is_in_the_help_and_states_one_problem_in_both_formats(string arguments)
    {
        string[] words = arguments.Split(' ');

        Tool.Succeed(["generate", .. words, "-o", folder["proof.json"]]);
        Tool.Succeed(["generate", .. words, "-o", folder["proof.vipr"]]);

        Tool.Succeed("verify", folder["proof.vipr"], "--against", folder["proof.json"]);
        Tool.Run("generate", "--help").Output.Should().Contain($"  {words[0]} <");
    }

    [Theory]
    [InlineData("hypercube", 6)]
    [InlineData("hypercube", 12)]
    [InlineData("hypercube-extended", 6)]
    public void A_recompiled_hypercube_lies_between_the_lower_bound_and_half_its_vertices(string family, int n)
    {
        Tool.Succeed("generate", family, $"{n}", "-o", folder["full.json"]);
        Tool.Succeed("recompile", folder["full.json"], "-o", folder["small.json"]);

        FigureCounter
            .Measure(ProofText.Load(folder["small.json"]), Workers.Serial)
            .Leaves.Should()
            .BeInRange(((1 << n) / n) + 1, 1 << (n - 1));
    }

    [Theory]
    [InlineData("hypercube 0", "N must be a whole number from 1 to 20, not \"0\"")]
    [InlineData("hypercube-extended 40", "at most 22 without --split-cuts")]
    [InlineData("slab 3 many", "BITS must be")]
    [InlineData("thin-segment 2.5", "M must be")]
    [InlineData("diagonal 1e40", "K must be")]
    [InlineData("tseitin-cubic 7", "an even number")]
    [InlineData("diagonl 3", "Did you mean diagonal?")]
    public void A_wrong_argument_is_named(string arguments, string cause) =>
        Refused(2, cause, ["generate", .. arguments.Split(' '), "-o", folder["out.json"]]);

    [Theory]
    [InlineData("p cnf 2 2\n1 2 0\n-1 -2 0", "f.cnf: the formula is satisfiable")]
    [InlineData("p cnf 2 1\n1 2 0", "f.cnf: not a Tseitin formula")]
    [InlineData("p cnf 2 1\n1 3 0", "f.cnf: line 2: expected a literal")]
    [InlineData("""{"variables":1,"constraints":[],"tree":{}}""", "f.cnf: this is a proof, not a DIMACS formula")]
    public void A_formula_without_a_refutation_is_refused(string text, string cause) =>
        Refused(2, cause, "generate", "tseitin", folder.Write("f.cnf", text), "-o", folder["out.json"]);

    [Fact]
    public void A_refutation_is_tied_to_its_very_formula()
    {
        string proof = folder["proof.json"];
        string other = folder.Write(
            "other.cnf",
            File.ReadAllText(Formula).Replace("\n1 2 3 0", "\n1 2 -3 0", StringComparison.Ordinal)
        );
        Tool.Succeed("generate", "tseitin", Formula, "-o", proof);

        Tool.Succeed("verify", proof, "--against", Formula);
        Refused(1, "is no clause of the formula", "verify", proof, "--against", other);
        Refused(2, "this is a DIMACS formula, not a proof", "verify", Formula);
    }

    [Fact]
    public void A_certificate_that_only_shows_a_solution_refutes_no_formula()
    {
        string certificate = folder.Write(
            "point.vipr",
            "VER 1.0\nVAR 1\nx\nINT 1\n0\nOBJ min\n0\nCON 3 2\nl G 0 1 0 1\nu L 1 1 0 1\nc G 1 1 0 1\nRTP range -inf 0\nSOL 1\ns 1 0 1\nDER 0\n"
        );

        Tool.Succeed("verify", certificate);
        Refused(1, "does not refute a formula", "verify", certificate, "--against", folder.Write("true.cnf", "p cnf 1 1\n1 0\n"));
    }

    [CorpusTheory]
    [InlineData("k4")]
    [InlineData("petersen")]
    [InlineData("grid-4x4")]
    [InlineData("cubic-24")]
    [Trait("Speed", "Slow")]
    public void The_corpus_formulas_get_short_cutting_plane_proofs_that_the_independent_checkers_accept(string graph)
    {
        string formula = Corpus.File($"cnf/tseitin-{graph}.cnf");

        Tool.Succeed("generate", "tseitin", formula, "-o", folder["tree.json"]);
        Tool.Succeed("convert", folder["tree.json"], "--to", "cutting-planes", "-o", folder["cuts.json"]);
        Tool.Succeed("convert", folder["cuts.json"], "-o", folder["cuts.vipr"]);

        int nodes = ((EnumerativeProof)ProofText.Load(folder["tree.json"])).Nodes.Length;
        ((CuttingPlaneProof)ProofText.Load(folder["cuts.json"])).Cuts.Length.Should().BeLessThan(2 * nodes);
        Corpus.CheckProof(folder["cuts.json"], "--against", folder["tree.json"]).ExitCode.Should().Be(0);
        Corpus.CheckVipr(folder["cuts.vipr"]).ExitCode.Should().Be(0);
        Tool.Succeed("verify", folder["cuts.vipr"], "--against", formula);
    }

    private void Refused(int exitCode, string cause, params string[] arguments)
    {
        RunResult result = Tool.Run(arguments);

        result.ExitCode.Should().Be(exitCode);
        result.Error.Should().Contain(cause);
        folder.Files.Should().NotContain("out.json");
    }
}
