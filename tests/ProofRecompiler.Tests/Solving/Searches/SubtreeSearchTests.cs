using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.Searches;

public class SubtreeSearchTests
{
    /// <summary>On single variables, 1 ≤ 3x − 3y ≤ 2 takes hundreds of nodes to refute. On x − y it takes three.</summary>
    [Theory]
    [InlineData(1, 0, true)]
    [InlineData(5, 0, false)]
    [InlineData(5, 45, true)]
    public void A_node_is_split_on_a_thin_direction_where_few_general_integers_are_free(int othersRange, int othersFixed, bool closes)
    {
        const int Dimension = 52;
        var problem = new Problem(
            Problem.DefaultNames(Dimension),
            [.. Enumerable.Repeat(true, Dimension)],
            [
                .. Enumerable.Range(0, Dimension).SelectMany(j => Constraint.Bounds(j, 0, j < 2 ? 200 : othersRange)),
                Constraint.Of(new([0, 1], [3, -3]), Sense.AtLeast, 1),
                Constraint.Of(new([0, 1], [3, -3]), Sense.AtMost, 2),
            ]
        );
        var premises = new Premises(problem);
        IRelaxation relaxation = Relaxation.For(premises);
        for (int j = 2; j < 2 + othersFixed; j++)
        {
            relaxation.Push(new(new([j], [1], 0, 1)));
        }

        TreeNode? root = new SubtreeSearch(relaxation, premises, default).TryClose(new(9, long.MaxValue, 1_000_000_000, 32));

        (root is not null).Should().Be(closes);
        root?.LeftEdge!.Row.Columns.Should().Equal(0, 1);
        root?.PreOrder().Where(node => node.IsLeaf).Should().OnlyContain(leaf => leaf.Refutation!.Holds(problem, new RowSum(Dimension)));
    }
}
