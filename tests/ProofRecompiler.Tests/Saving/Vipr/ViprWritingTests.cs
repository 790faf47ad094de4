using System.Globalization;
using System.Text;
using ProofRecompiler.Batches;
using ProofRecompiler.Checking;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Support.Certificates;

namespace ProofRecompiler.Tests.Saving.Vipr;

public class ViprWritingTests
{
    [Fact]
    public void Convert_completes_and_trims_and_keeps_the_best_solution()
    {
        string text = Rewrite(Sample, "convert").Text;

        text.Should()
            .Contain("wood L 24 2 0 6 1 4\n")
            .And.Contain("RTP range -20 -20\nSOL 1\nbest 1 0 4\nDER 5\n")
            .And.NotContain("G -21");
        Rewrite(text, "convert").Text.Should().Be(text);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("tight")]
    [InlineData("paper")]
    public void Every_strategy_keeps_the_range(string strategy) =>
        Rewrite(Sample, "recompile", "--strategy", strategy).Text.Should().Contain("RTP range -20 -20\nSOL 1\nbest 1 0 4\n");

    [Fact]
    public void Last_uses_are_true()
    {
        string text = Rewrite(Sample, "convert").Text;
        List<int[]> cites = CitesOf(text);

        text[text.IndexOf("DER", StringComparison.Ordinal)..]
            .Split('\n')[1..^1]
            .Select(line => line.Split(' ')[^1])
            .Should()
            .Equal(Enumerable.Range(6, 5).Select(index => $"{cites.FindLastIndex(cited => cited.Contains(index))}"));
    }

    [Theory]
    [InlineData("convert")]
    [InlineData("recompile")]
    public void A_maximum_is_written_without_sol(string command)
    {
        string text = Of(
            ["a L 5 2 0 2 1 2"],
            ["cut G 3 OBJ { sol } -1", "no L -1 0 { lin 2 0 1 1 -2 } -1"],
            "max 2 0 1 1 1",
            "range 2 2",
            "1 best 1 0 2"
        );

        Rewrite(text, command)
            .Text.Should()
            .NotContain("sol }")
            .And.Contain("RTP range 2 2")
            .And.MatchRegex(@"L 2 OBJ \{[^}]*\} -1\n$");
    }

    [Theory]
    [InlineData("convert")]
    [InlineData("recompile")]
    public void A_claim_that_a_given_row_proves_gets_a_step(string command) =>
        Rewrite(Of(["a G 1 1 2 1"], [], "min 1 2 1", "range 1 inf"), command)
            .Text.Should()
            .EndWith("DER 1\nb G 1 OBJ { lin 1 0 1 } -1\n");

    [Fact]
    public void A_range_with_no_dual_side_needs_no_step_and_has_no_json_form()
    {
        string text = SampleWith("range -20 -20", "range -inf -20");
        using var folder = new TempFolder();

        Rewrite(text, "recompile").Text.Should().EndWith("RTP range -inf -20\nSOL 1\nbest 1 0 4\nDER 0\n");
        Tool.Run("convert", folder.Write("in.vipr", text), "-o", folder["out.json"])
            .ShouldExit(2)
            .Error.Should()
            .Contain("no dual side");
    }

    [Fact]
    public void A_chain_of_rounding_steps_converts_to_cuts()
    {
        using var folder = new TempFolder();
        string text = Of(
            ["a L 1 1 0 2", "b G 1 1 0 2"],
            ["down L 0 1 0 1 { rnd 1 0 1/2 } -1", "end G 1 0 { lin 2 1 1 2 -2 } -1"]
        );

        Tool.Run("convert", folder.Write("in.vipr", text), "--to", "cutting-planes", "-o", folder["out.json"]).ShouldExit(0);

        ProofText.Load(folder["out.json"]).Should().BeOfType<CuttingPlaneProof>().Which.Cuts.Should().ContainSingle();
    }

    [Fact]
    public void Names_become_distinct_words()
    {
        using var folder = new TempFolder();
        string json = folder.Write(
            "in.json",
            """
            {"comment": "two\nlines", "variables": ["a b", "a_b", "%", "global", "π"],
             "constraints": [{"name": "row\n1", "a": [2, 0, 0, 0, 0], "sense": "=", "b": 1}], "tree": [{"a": {"a b": 1}, "b": 0}, {}, {}]}
            """
        );

        Tool.Run("convert", json, "-o", folder["out.vipr"]).ShouldExit(0);

        File.ReadAllText(folder["out.vipr"])
            .Should()
            .StartWith("% two\n% lines\nVER 1.0\nVAR 5\na_b a_b_2 _ global_ π\n")
            .And.Contain("row_1 E 1 1 0 2\n");
    }

    [Theory]
    [InlineData("DER")]
    [InlineData("RTP")]
    [InlineData("OBJ")]
    [InlineData("uns")]
    public void No_variable_or_row_is_named_like_a_keyword(string name)
    {
        using var folder = new TempFolder();
        string model = folder.Write("m.mps", $"NAME m\nROWS\n N cost\n E {name}\nCOLUMNS\n {name} {name} 2\nRHS\n rhs {name} 1\nBOUNDS\n BV b {name}\nENDATA\n");
        string json = folder.Write(
            "in.json",
            $$"""{"variables": ["{{name}}"], "constraints": [{"name": "{{name}}", "a": [2], "sense": "=", "b": 1}], "tree": [{"a": [1], "b": 0}, {}, {}]}"""
        );

        Tool.Run("convert", json, "-o", folder["out.vipr"]).ShouldExit(0);

        File.ReadAllText(folder["out.vipr"]).Should().Contain($"VAR 1\n{name}_\n").And.Contain($"\n{name}_ E 1 1 0 2\n");
        Tool.Run("verify", folder["out.vipr"], "--against", json).ShouldExit(0);
        Tool.Run("verify", folder["out.vipr"], "--model", model).ShouldExit(0);
    }

    [Fact]
    public void An_ellipsoid_is_refused()
    {
        using var folder = new TempFolder();

        Tool.Run("convert", Repository.Sample("ellipsoid.json"), "-o", folder["out.vipr"])
            .ShouldExit(2)
            .Error.Should()
            .Contain("no ellipsoids");
        folder.Files.Should().BeEmpty();
    }

    [Fact]
    public void Random_proofs_keep_their_problem_and_claim_through_vipr() => RandomProofs.Source.Seeded(250, random =>
        {
            using var folder = new TempFolder();
            BranchingProof proof = WithSolution(RandomProofs.Next(random));
            string[] recompile = ["recompile", "--strategy", random.Next(2) == 0 ? "auto" : "tight"];

            Tool.Run([
                    .. random.Next(3) == 0 ? recompile : ["convert"],
                    folder.Write("a.json", ProofText.Write(proof)),
                    "-o",
                    folder["b.vipr"],
                ])
                .ShouldExit(0);
            Tool.Run([.. recompile, folder["b.vipr"], "-o", folder["c.vipr"]]).ShouldExit(0);
            Tool.Run("convert", folder[random.Next(2) == 0 ? "b.vipr" : "c.vipr"], "-o", folder["d.json"]).ShouldExit(0);

            var back = (BranchingProof)ProofText.Load(folder["d.json"]);
            ProofChecker.Check(back, Workers.Serial);
            ProblemComparison.Difference(back.Problem, proof.Problem).Should().BeNull();
            back.Problem.Claim.Should().Be(proof.Problem.ShownClaim);
        });

    [Fact]
    public void A_deep_proof_goes_through_vipr_and_back()
    {
        using var folder = new TempFolder();

        Tool.Run("convert", folder.Write("a.json", ProofText.Chain(50_000)), "-o", folder["b.vipr.gz"]).ShouldExit(0);
        Tool.Run("convert", folder["b.vipr.gz"], "-o", folder["c.json"]).ShouldExit(0);
        Tool.Run("verify", folder["c.json"], "--against", folder["a.json"]).ShouldExit(0);
    }

    [Fact]
    public void Random_proofs_are_written_in_the_portable_and_the_weak_form() => RandomProofs.Source.Seeded(150, random =>
        {
            using var folder = new TempFolder();
            BranchingProof proof = LeafCertifier
                .Certify(WithSolution(RandomProofs.Next(random)), false, Workers.Serial)
                .Tree.Flatten(Workers.Serial);
            string json = folder.Write("a.json", ProofText.Write(proof));

            PortableRules.ShouldHoldFor(Written(proof, weak: false));
            Tool.Run("verify", folder.Write("b.vipr", Written(proof, weak: true)), "--against", json).ShouldExit(0);
        });

    [CorpusTheory]
    [InlineData("vipr/gt2-cuts.vipr.gz")]
    [InlineData("vipr/egout-cuts.vipr.gz")]
    public void The_independent_checkers_accept_both_forms_of_a_solvers_proof(string name)
    {
        using var folder = new TempFolder();
        Tool.Run("recompile", Corpus.File(name), "-o", folder["a.vipr"]).ShouldExit(0);
        Tool.Run("convert", folder["a.vipr"], "-o", folder["a.json"]).ShouldExit(0);
        var proof = (BranchingProof)ProofText.Load(folder["a.json"]);
        (string full, string weak) = (Written(proof, weak: false), Written(proof, weak: true));

        weak.Should().StartWith("VER 1.1\n").And.Contain("{ lin weak {");
        weak.Length.Should().BeLessThan(full.Length);
        PortableRules.ShouldHoldFor(File.ReadAllText(folder["a.vipr"]));
        Corpus.CheckVipr(folder.Write("full.vipr", full), "--portable").ShouldExit(0);
        Corpus.CheckVipr(folder.Write("weak.vipr", weak), "--weak").ShouldExit(0);
        Tool.Run("verify", folder["weak.vipr"], "--against", folder["a.vipr"]).ShouldExit(0);
    }

    [Fact]
    public void Leaves_cite_one_sum_for_the_bounds_that_they_share()
    {
        // Each of the 16 leaves needs y ≥ 0 for all 40 continuous variables y, beside |x − 1/2| ≤ z for its 4 integer variables
        // x.
        const int Depth = 4,
            Others = 40;
        int[] integers = [.. Enumerable.Range(0, Depth)],
            rest = [.. Enumerable.Range(Depth, Depth + Others)];
        var problem = new Problem(
            Problem.DefaultNames(Depth + rest.Length),
            [.. integers.Select(_ => true), .. rest.Select(_ => false)],
            [
                .. rest[Depth..].Select(j => Constraint.Of(new([j], [1]), Sense.AtLeast, 0)),
                .. integers.SelectMany(j =>
                    new[] { -1, 1 }.Select(sign => Constraint.Of(new([j, Depth + j], [2 * sign, -1]), Sense.AtMost, sign))
                ),
            ]
        )
        {
            Claim = new Claim.Range(new(false, new(rest, Array.ConvertAll(rest, _ => Fraction.One))), Depth, null),
        };
        Node[] nodes = integers.Aggregate((Node[])[Node.Leaf()], (below, j) =>
            [Node.Branch(new([j], [1], 0, 1)), .. below, .. below]
        );

        string text = Written(
            LeafCertifier.Certify(new(problem, nodes), false, Workers.Serial).Tree.Flatten(Workers.Serial),
            weak: false
        );

        Verify(text).ShouldExit(0);
        PortableRules.ShouldHoldFor(text);
        text.Split("{ lin ")
            .Skip(1)
            .Count(reason => int.Parse(reason.Split(' ')[0], CultureInfo.InvariantCulture) >= Others)
            .Should()
            .Be(1);
    }

    [Theory]
    [InlineData(false, 1, 3)]
    [InlineData(true, 1, 3)]
    [InlineData(false, 2, 15)]
    public void A_long_proof_states_an_integer_lemma_three_times(bool weak, int divisor, int statings)
    {
        // The lemma is s ≤ 0 for a sum s of six variables. Were s positive, all eight y would be, and their sum is below 8.
        (int[] summed, int[] ys) = ([.. Enumerable.Range(0, 6)], [.. Enumerable.Range(6, 8)]);
        Problem problem = Problem.OverIntegers(
            14,
            [
                .. ys.Select(y => Constraint.Of(new([.. summed, y], [.. Times(summed, 1), -2]), Sense.AtMost, 0)),
                Constraint.Of(new(ys, Times(ys, 2)), Sense.AtMost, 15),
                Constraint.Of(new(summed, Times(summed, 2)), Sense.AtLeast, 1),
            ]
        );
        Fraction unit = Fraction.Of(1, divisor);
        Node[] nodes =
        [
            Node.Lemma(Row.Of(new(summed, Times(summed, unit)), 0)),
            Node.Leaf([new(RowSource.Constraint, 9, 1), new(RowSource.Path, 0, 2 * divisor)]),
            .. Enumerable.Range(0, 8).SelectMany(j => new[] { Node.Branch(new([ys[j]], [1], 0, 1)), LeafWithout(j) }),
            Node.Leaf([new(RowSource.Constraint, 8, 1), .. Enumerable.Range(1, 8).Select(depth => new Term(RowSource.Path, depth, 2))]),
        ];

        string text = Written(new(problem, nodes), weak);

        Verify(text).ShouldExit(0);
        text[text.IndexOf("DER", StringComparison.Ordinal)..].Split($" 6 0 {unit} 1 {unit} ").Should().HaveCount(statings + 1);

        Node LeafWithout(int j) => Node.Leaf([new(RowSource.Constraint, j, 1), new(RowSource.Path, 0, divisor), new(RowSource.Path, j + 1, 2)]);

        static Fraction[] Times(int[] columns, Fraction value) => Array.ConvertAll(columns, _ => value);
    }

    [Fact]
    public void The_weak_form_is_never_larger_than_the_full_one() => RandomProofs.Source.Seeded(80, random =>
        {
            using var folder = new TempFolder();
            string json = folder.Write("a.json", ProofText.Write(RandomProofs.Next(random)));

            WeakShouldBeNoLarger(random.Next(2) == 0 ? "convert" : "recompile", json, folder);
        });

    [CorpusTheory]
    [InlineData("vipr/stein27_inf.vipr.gz")]
    [InlineData("vipr/enigma.vipr.gz")]
    [InlineData("miplib/stein27.vipr.xz")]
    [Trait("Speed", "Slow")]
    public void Nor_is_it_where_leaves_cite_few_stated_bounds(string name)
    {
        using var folder = new TempFolder();

        WeakShouldBeNoLarger("recompile", Corpus.File(name), folder);
    }

    [ProgramFact("viprchk")]
    public void Viprchk_accepts_the_full_form() => RandomProofs.Source.Seeded(150, random =>
        {
            using var folder = new TempFolder();
            string json = folder.Write("a.json", ProofText.Write(WithSolution(RandomProofs.Next(random))));

            Tool.Run(random.Next(2) == 0 ? "convert" : "recompile", json, "-o", folder["b.vipr"]).ShouldExit(0);

            ShouldPassViprchk(folder["b.vipr"]);
        });

    [ProgramFact("viprcomp")]
    public void Viprchk_accepts_the_weak_form_once_viprcomp_has_completed_it() => RandomProofs.Source.Seeded(100, random =>
        {
            using var folder = new TempFolder();
            string weak = folder.Write("a.vipr", Written(WithSolution(RandomProofs.Next(random)), weak: true));

            Processes.Run("viprcomp", ["--threads=1", weak]).ShouldExit(0);

            ShouldPassViprchk(folder["a_complete.vipr"]);
        });

    private static void WeakShouldBeNoLarger(string command, string input, TempFolder folder)
    {
        Tool.Run(command, input, "-o", folder["full.vipr"]).ShouldExit(0);
        Tool.Run(command, input, "-o", folder["weak.vipr"], "--form", "weak").ShouldExit(0);
        new FileInfo(folder["weak.vipr"]).Length.Should().BeLessThanOrEqualTo(new FileInfo(folder["full.vipr"]).Length);
    }

    private static string Written(BranchingProof proof, bool weak)
    {
        using var stream = new MemoryStream();
        new ViprWriter(weak).Write(proof, stream, new(), Workers.Serial);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    /// <summary>The proof with the best of a few small points, if any is feasible.</summary>
    private static BranchingProof WithSolution(BranchingProof proof)
    {
        Problem problem = proof.Problem;
        IEnumerable<Fraction[]> points = Enumerable
            .Range(0, problem.Dimension)
            .Aggregate(
                (IEnumerable<Fraction[]>)
                    [
                        [],
                    ],
                (starts, _) => starts.SelectMany(start => Enumerable.Range(-2, 6).Select(value => (Fraction[])[.. start, value]))
            );
        Fraction[]? best = problem.Goal is not { } goal
            ? null
            : points
                .Where(point =>
                    problem.Constraints.All(row =>
                        row.Sense == Sense.Equal ? row.Row.Excess(point).IsZero : row.Row.HoldsAt(point)
                    )
                )
                .MinBy(point => goal.Excess(point));
        return best is null ? proof : proof with { Problem = problem with { Solution = SparseVector.Dense(best) } };
    }
}
