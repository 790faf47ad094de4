using ProofRecompiler.Checking;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes;

public sealed class CutFolderTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(2, 17)]
    public void A_chain_of_cuts_folds_into_one_leaf_unless_they_round(int divisor, int nodesLeft)
    {
        // x0 ≥ 1, each further x is at most 1 − 1/divisor below the one before, and the last is at most 0.
        const int Length = 10;
        Problem problem = Problem.OverIntegers(
            Length,
            [
                Constraint.Of(new([0], [1]), Sense.AtLeast, 1),
                .. Enumerable.Range(1, Length - 1).Select(j => Constraint.Of(new([j - 1, j], [1, -1]), Sense.AtMost, 1 - Fraction.Of(1, divisor))),
                Constraint.Of(new([Length - 1], [1]), Sense.AtMost, 0),
            ]
        );
        Node[] nodes =
        [
            .. Enumerable.Range(1, Length - 1).SelectMany(j => new[] { Node.Branch(new([j], [1], 0, 1)), Step(j) }),
            Node.Leaf([new(RowSource.Constraint, Length, 1), new(RowSource.Path, Length - 2, 1)]),
        ];

        Folded(new(problem, nodes)).Nodes.Should().HaveCount(nodesLeft);

        static Node Step(int j) =>
            Node.Leaf([new(RowSource.Constraint, j, 1), j == 1 ? new(RowSource.Constraint, 0, 1) : new(RowSource.Path, j - 2, 1), new(RowSource.Path, j - 1, 1)]);
    }

    [Fact]
    public void Random_proofs_stay_valid_and_never_grow()
    {
        int shortened = 0;
        RandomProofs.Source.Seeded(400, random =>
        {
            BranchingProof proof = RandomProofs.Next(random);

            int nodes = Folded(proof).Nodes.Length;

            nodes.Should().BeLessThanOrEqualTo(proof.Nodes.Length);
            shortened += nodes < proof.Nodes.Length ? 1 : 0;
        });

        shortened.Should().BePositive();
    }

    private static BranchingProof Folded(BranchingProof proof)
    {
        ProofTree tree = LeafCertifier.Certify(proof, mend: false, Workers.Serial).Tree;
        CutFolder.Run(tree, Workers.Serial);
        BranchingProof folded = tree.Flatten(Workers.Serial);
        ProofChecker.Check(folded, Workers.Serial);
        return folded;
    }
}
