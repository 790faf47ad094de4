using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving;

/// <summary>Finds and improves feasible points, in exact arithmetic.</summary>
internal static class Incumbents
{
    /// <summary>The exact LPs of a search may have this many columns between them, since each can take long.</summary>
    private const int MostColumns = 400_000;

    /// <summary>
    /// The best point that has the integers of a given one, rounded; or null if there is none. Where the objective has no
    /// bound over those points, it is any of them.
    /// </summary>
    public static (SparseVector? Point, bool IsUnbounded) Polish(
        Problem problem,
        SparseVector near,
        CancellationToken cancellation
    )
    {
        IRelaxation relaxation = Relaxation.For(new(problem with { Claim = new Claim.Infeasible() }), cancellation);
        foreach (
            (int column, Fraction value) in near.ToDense(problem.Dimension).Index().Where(entry => problem.IsInteger[entry.Index])
        )
        {
            var atMost = new Row([column], [1], Integer.RoundDivide(value.Numerator, value.Denominator), 1);
            relaxation.Push(new(atMost));
            relaxation.Push(new(atMost.Reversed()));
        }

        Fraction[]? point = relaxation.Decide().Point;
        if (point is not null && problem.Claim is Claim.Range { Objective: { Direction.Count: > 0 } objective })
        {
            var gain = Row.Of(objective.Maximize ? objective.Direction : objective.Direction.Negated(), 0);
            if (relaxation.Maximize(gain) is not { Value: var most })
            {
                return (SparseVector.Dense(point), true);
            }

            relaxation.Push(new(gain.WithRhs(most).Reversed()));
            point = relaxation.Decide().Point;
        }

        return (point is null ? null : SparseVector.Dense(point), false);
    }

    /// <summary>
    /// Branches on fractional variables below the node that the relaxation is set to. Returns null once the node is a certified
    /// subtree; otherwise a mixed-integer point of it, or a fractional one where the leaves ran out.
    /// </summary>
    public static Fraction[]? Search(TreeNode root, IRelaxation relaxation, Problem problem, int mostLeaves)
    {
        // Level by level, so that an unbounded direction cannot hide a point near the root.
        var pending = new Queue<(TreeNode Node, Inequality[] Edges)>([(root, [])]);
        (int top, int left) = (relaxation.Path.Count, Math.Min(2 * mostLeaves, MostColumns / (1 + problem.Dimension)));
        while (pending.TryDequeue(out var next))
        {
            Array.ForEach(next.Edges, relaxation.Push);
            (next.Node.Refutation, Fraction[]? point) = relaxation.Decide();
            relaxation.PopTo(top);
            int[] open = [.. Enumerable.Range(0, point?.Length ?? 0).Where(j => problem.IsInteger[j] && !point![j].IsInteger)];
            if (point is not null && (open.Length == 0 || (left -= 1 + (next.Edges.Length / 16)) < 0))
            {
                return point;
            }

            if (point is not null)
            {
                int column = open[next.Edges.Length % open.Length];
                next.Node.Become(TreeNode.Split(new([column], [1], point[column].Floor(), 1), change: Change.ProvedAgain));
                pending.Enqueue((next.Node.Left = TreeNode.Leaf(), [.. next.Edges, next.Node.LeftEdge!]));
                pending.Enqueue((next.Node.Right = TreeNode.Leaf(), [.. next.Edges, next.Node.RightEdge!]));
            }
        }

        return null;
    }
}
