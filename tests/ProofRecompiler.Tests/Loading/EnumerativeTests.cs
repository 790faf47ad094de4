using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Loading;

public class EnumerativeTests
{
    private static readonly Workers Serial = Workers.Serial;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_proofs_become_valid_branching_proofs_of_linear_size(bool overEllipsoid) =>
        RandomEnumerations.ForAll(80, overEllipsoid, proof =>
        {
            BranchingProof tree = EnumToBranching.Convert(proof, Serial).Flatten(Serial);

            ProofChecker.Check(tree, Serial);
            tree.Nodes.Length.Should().BeLessThanOrEqualTo(5 * proof.Nodes.Length);
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_proofs_become_valid_cutting_plane_proofs_within_the_length_bound(bool overEllipsoid) =>
        RandomEnumerations.ForAll(120, overEllipsoid, proof =>
        {
            CuttingPlaneProof cuts = EnumToCP.Convert(proof, Serial);

            ProofChecker.Check(cuts, Serial);
            cuts.Cuts.Length.Should().BeInRange(1, (2 * proof.Nodes.Length) - 1);
        });

    [Theory]
    [InlineData(8, 1)]
    [InlineData(10, 2)]
    [InlineData(8000, 1000)]
    [InlineData(8002, 1001)]
    public void The_lifting_multiplier_is_the_least_that_works(int run, int least)
    {
        // The segment from (7/8, 0) to (7/8 + run/8, -1). The cut x <= 0 of its top end lifts to x + i*y <= 0 once 7/8 + run/8 -
        // i < 1.
        Fraction top = Fraction.Of(7, 8),
            slope = Fraction.Of(run, 8);
        Constraint[] rows =
        [
            .. Constraint.Bounds(1, Fraction.Of(-99_999, 100_000), 0),
            Constraint.Of(new([0, 1], [1, slope]), Sense.Equal, top),
        ];
        EnumerativeNode[] nodes = [new(new([1], [1]), Fraction.Of(-99_999, 100_000), 0), new(new([0], [1]), top, top)];

        CuttingPlaneProof proof = EnumToCP.Convert(new(Problem.OverIntegers(2, rows), nodes), Serial);

        proof.Cuts[0].Direction.Should().Be(new SparseVector([0, 1], [1, least]));
    }

    [Theory]
    [InlineData(1, 4, "node 0: x1 goes below its bound 1/2, as this point*")]
    [InlineData(0, 1, "node 0: x1 goes above its bound 1/2, as this point*")]
    [InlineData(0, 4, "node 1: the node is not empty*(x1 = 0, x2 = -1/2)")]
    public void A_false_claim_is_shown_by_a_point(int twiceLower, int twiceUpper, string message)
    {
        var root = new EnumerativeNode(new([0], [1]), Fraction.Of(twiceLower, 2), Fraction.Of(twiceUpper, 2));
        var proof = new EnumerativeProof(Diagonal.Prove(2).Problem, [root, .. new EnumerativeNode[root.ChildCount.Small]]);

        FluentActions
            .Invoking(() => EnumToBranching.Convert(proof, Serial))
            .Should()
            .Throw<InvalidProofException>()
            .WithMessage(message);
    }

    [Fact]
    public void A_fractional_direction_is_refused()
    {
        var halved = new SparseVector([0, 1], [Fraction.Of(1, 2), Fraction.Of(-1, 2)]);
        var proof = new EnumerativeProof(Diagonal.Prove(1).Problem, [new(halved, Fraction.Of(1, 4), Fraction.Of(1, 4))]);

        FluentActions
            .Invoking(() => EnumToBranching.Convert(proof, Serial))
            .Should()
            .Throw<InvalidProofException>()
            .WithMessage("*not an integer");
    }

    [Fact]
    public void A_very_deep_proof_converts_both_ways()
    {
        var direction = new SparseVector([0, 1], [1, -1]);
        Problem problem = Diagonal.Prove(1).Problem with
        {
            Constraints = [.. Diagonal.Prove(1).Problem.Constraints, .. Constraint.Bounds(0, 1, 1)],
        };
        EnumerativeNode[] nodes =
        [
            .. Enumerable.Repeat(new EnumerativeNode(new([0], [1]), 1, 1), 20_000),
            new(direction, Fraction.Of(1, 2), Fraction.Of(1, 2)),
        ];

        EnumToBranching.Convert(new(problem, nodes), Serial).Flatten(Serial).Nodes.Should().HaveCount(3);
        EnumToCP.Convert(new(problem, nodes), Serial).Cuts.Should().ContainSingle().Which.Direction.Should().Be(direction);
    }
}
