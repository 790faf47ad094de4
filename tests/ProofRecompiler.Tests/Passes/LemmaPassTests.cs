using ProofRecompiler.Batches;
using ProofRecompiler.Checking;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes;

public class LemmaPassTests
{
    // The cut z <= 0, in long numbers, follows from z <= x and z <= 1 − x on both sides of a branch on x.
    private const string Cut = """
        {"variables": ["x", "z"], "continuous": ["z"],
         "constraints": [{"a": [-1, 1], "sense": "<=", "b": 0}, {"a": [1, 1], "sense": "<=", "b": 1}, {"a": [0, 1], "sense": ">=", "b": -1}],
         "objective": {"sense": "max", "a": [0, 1], "bound": "BOUND"},
         "tree": [{"lemma": true, "a": [0, "123456789/987654323"], "b": 0}, {}, {"a": [1, 0], "b": 0}, {}, {}]}
        """;

    [Fact]
    public void A_long_lemma_gives_way_to_a_short_one_where_the_leaves_have_slack()
    {
        BranchingProof result = Run(Parse(Cut.Replace("BOUND", "1/4", StringComparison.Ordinal)), LemmaRounder.Pass.Run);

        result
            .Nodes.Should()
            .ContainSingle(node => node.IsLemma)
            .Which.Split!.MaxBits.Should()
            .BeLessThanOrEqualTo(RowRounding.Bits + 1);
    }

    [Fact]
    public void A_leaf_without_slack_is_closed_by_a_search()
    {
        BranchingProof proof = Parse(Cut.Replace("BOUND", "0", StringComparison.Ordinal));

        Run(proof, LemmaRounder.Pass.Run)
            .Nodes.Should()
            .NotContain(node => node.IsLemma, "a search closes it without the weakened row");
    }

    [Fact]
    public void Exact_lemmas_come_back_where_a_search_would_be_long()
    {
        // Six copies of the cut, whose sum is the claim with no slack. A search takes 2^6 leaves.
        const int Copies = 6;
        int[] copies = [.. Enumerable.Range(0, Copies)];
        Node[] cuts = [.. copies.Select(i => Node.Lemma(Row.Of(new([Copies + i], [Fraction.Of(123456789, 987654323)]), 0)))];
        Constraint[] rows =
        [
            .. copies.SelectMany(i =>
                new[] { -1, 1 }.Select(sign => Constraint.Of(new([i, Copies + i], [sign, 1]), Sense.AtMost, (sign + 1) / 2))
            ),
        ];
        var problem = new Problem(
            Problem.DefaultNames(2 * Copies),
            [.. copies.Select(_ => true), .. copies.Select(_ => false)],
            rows
        )
        {
            Claim = new Claim.Range(new(true, SparseVector.Of(copies.Select(i => (Copies + i, Fraction.One)))), 0, null),
        };
        Node[] proofs =
        [
            .. copies.Reverse().SelectMany(i => new[] { Node.Branch(new([i], [1], 0, 1)), Node.Leaf(), Node.Leaf() }),
        ];

        Run(new(problem, [.. cuts, Node.Leaf(), .. proofs]), LemmaRounder.Pass.Run)
            .Nodes.Where(node => node.IsLemma)
            .Should()
            .NotBeEmpty()
            .And.BeSubsetOf(cuts);
    }

    [Fact]
    public void Rounding_lemmas_keeps_random_proofs_valid()
    {
        long swapped = 0;
        RandomProofs.Source.Seeded(300, random =>
        {
            BranchingProof proof = RandomProofs.Next(random);
            var factor = Fraction.Of(random.Next(1, int.MaxValue), random.Next(1, int.MaxValue));
            Node[] nodes = Array.ConvertAll(proof.Nodes, node => node.IsLeaf ? Node.Leaf()
                : node.IsLemma ? Node.Lemma(Times(node.Split!, factor))
                : node);

            Run(proof with { Nodes = nodes }, context => swapped += Pipeline.Run(context, [LemmaRounder.Pass]).Sum(pass => pass.Swapped));
        });

        swapped.Should().BeGreaterThan(30);
    }

    [Fact]
    public void Missing_bounds_are_derived_through_a_chain_of_rows()
    {
        BranchingProof proof = Parse(
            """
            {"variables": ["x", "y", "z"], "continuous": ["y", "z"], "tree": [{"a": [1, 0, 0], "b": 0}, {}, {}],
             "constraints": [{"a": [0, -3, 1], "sense": "<=", "b": 0}, {"a": [-7, 1, 0], "sense": "<=", "b": 0}, {"a": [2, 0, 0], "sense": "=", "b": 1}]}
            """
        );

        Run(proof, context => BoundDeriver.Run(context, 10))
            .Nodes.Where(node => node.IsLemma)
            .Select(node => RowText.Of(node.Split!, proof.Problem.Variables))
            .Should()
            .Equal("y <= 4", "z <= 12");
    }

    [Theory]
    [InlineData(1, 2, 4)]
    [InlineData(20, 2, 16)]
    [InlineData(20, 5, 30)]
    public void Each_leaf_pays_for_a_few_derived_bounds_within_its_allowance_of_nodes(int integers, int leaves, int lemmas)
    {
        // x = 1/2, and 30 continuous variables that are at most x.
        int n = integers + 30;
        var problem = new Problem(
            Problem.DefaultNames(n),
            [.. Enumerable.Range(0, n).Select(j => j < integers)],
            [
                .. Constraint.Bounds(0, Fraction.Of(1, 2), Fraction.Of(1, 2)),
                .. Enumerable.Range(integers, 30).Select(j => Constraint.Of(new([0, j], [-1, 1]), Sense.AtMost, 0)),
            ]
        );
        var proof = new BranchingProof(problem, [Node.Branch(new([0], [1], 0, 1)), Node.Leaf(), Node.Leaf()]);

        Run(proof, context => BoundDeriver.Run(context, leaves)).Nodes.Count(node => node.IsLemma).Should().Be(lemmas);
    }

    private static BranchingProof Parse(string text) => (BranchingProof)ProofText.Read(text);

    private static Row Times(Row row, Fraction factor) =>
        Row.Of(new(row.Columns, Array.ConvertAll(row.Direction().Values, value => value * factor)), row.Rhs * factor);

    /// <summary>Certifies a proof, runs a pass, and checks the result.</summary>
    private static BranchingProof Run(BranchingProof proof, Action<PassContext> pass)
    {
        ProofTree tree = LeafCertifier.Certify(proof, mend: false, Workers.Serial).Tree;
        pass(new(tree, TreeCost.Vipr, null, Workers.Serial));
        BranchingProof result = tree.Flatten(Workers.Serial);
        ProofChecker.Check(result, Workers.Serial);
        return result;
    }
}
