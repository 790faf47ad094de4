using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Searches;

/// <summary>What a search may spend before it gives up.</summary>
/// <param name="Nodes">The nodes of its tree.</param>
/// <param name="StoredBits">The stored bits of its tree.</param>
/// <param name="Work">In the units of <see cref="IRelaxation.Work"/>.</param>
/// <param name="CoefficientBits">The bit length of a branch's numbers.</param>
internal readonly record struct SearchLimits(long Nodes, long StoredBits, long Work, long CoefficientBits);

/// <summary>
/// Closes a node by a depth-first search of its own, on small directions. Each leaf is certified as it is reached, and a branch
/// that its first side does not cite is dropped without a look at the second.
/// </summary>
internal sealed class LocalSearch(IRelaxation relaxation, Premises premises, CancellationToken cancellation)
{
    private readonly VariableBranching variables = new(premises);
    private readonly ThinDirections? directions = ThinDirections.For(premises.Problem);

    /// <summary>Ends a search early, where time is short.</summary>
    public Func<bool> IsLate { get; init; } = () => false;

    /// <summary>A certified subtree within the limits for the node that the relaxation is set to, or null.</summary>
    public TreeNode? TryClose(SearchLimits limits)
    {
        int top = relaxation.Path.Count;
        TreeNode? root = Search(limits with { Work = limits.Work + Math.Min(relaxation.Work, long.MaxValue - limits.Work) });
        relaxation.PopTo(top);
        return root;
    }

    private TreeNode? Search(SearchLimits limits)
    {
        TreeNode root = TreeNode.Leaf(), node = root;
        var open = new Stack<(TreeNode Split, double[][]? Basis, TreeSize Before)>();
        double[][]? basis = null;
        TreeSize size = default;
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            if (size.Nodes >= limits.Nodes || size.StoredBits >= limits.StoredBits || relaxation.Work > limits.Work || IsLate())
            {
                return null;
            }

            if (Expand(node, ref basis, limits.CoefficientBits) is { } split)
            {
                node.Become(TreeNode.Split(split, change: Change.ProvedAgain));
                open.Push((node, basis, size));
                size += TreeSize.Alone(node);
                relaxation.Push(node.LeftEdge!);
                node = node.Left = TreeNode.Leaf();
                continue;
            }

            if (node.Refutation is null)
            {
                return null;
            }

            size += TreeSize.Alone(node);
            Array.ForEach(node.Refutation.Terms, term => term.Of.Uses++);
            for (; open.TryPeek(out var above); open.Pop())
            {
                relaxation.Pop();
                TreeNode parent = above.Split;
                if (parent.Right is null && parent.LeftEdge!.Uses > 0)
                {
                    relaxation.Push(parent.RightEdge!);
                    (node, basis) = (parent.Right = TreeNode.Leaf(), above.Basis);
                    break;
                }

                if (parent.Right is null || parent.RightEdge!.Uses == 0)
                {
                    parent.Become(parent.Right ?? parent.Left!);
                    size = above.Before + TreeSize.Of(parent);
                }
            }

            if (open.Count == 0)
            {
                return size.StoredBits < limits.StoredBits ? root : null;
            }
        }
    }

    /// <summary>Certifies the node as a leaf, or returns a branch for it, or does neither.</summary>
    private Row? Expand(TreeNode node, ref double[][]? basis, long coefficientBits)
    {
        if ((node.Refutation = relaxation.TryRefute()) is not null)
        {
            return null;
        }

        Row? guess = relaxation.LooksEmpty() ? null
            : (relaxation.Path.Count == 0 ? RoundedGoal(coefficientBits) : null) ?? directions?.Choose(relaxation, ref basis, coefficientBits) ?? variables.Choose(relaxation);
        if (guess is null)
        {
            // Floating point sees an integer point here, or an emptiness that it cannot certify.
            (node.Refutation, Fraction[]? point) = relaxation.Probe();
            int column = point is null ? -1 : Enumerable.Range(0, point.Length).FirstOrDefault(j => premises.Problem.IsInteger[j] && !point[j].IsInteger, -1);
            guess = column < 0 ? null : new([column], [1], point![column].Floor(), 1);
        }

        return guess?.MaxBits <= coefficientBits ? guess : null;
    }

    /// <summary>Where the objective takes integer values, the goal row can be a whole unit stronger.</summary>
    private Row? RoundedGoal(long coefficientBits)
    {
        if (premises.Goal?.Row is not { Count: > 0 } goal || !Array.TrueForAll(goal.Columns, j => premises.Problem.IsInteger[j]))
        {
            return null;
        }

        Integer common = goal.Values.Aggregate(Integer.Zero, Integer.Gcd);
        var rounded = new Row(goal.Columns, Array.ConvertAll(goal.Values, value => value / common), Fraction.Of(goal.Bound, common).Ceiling() - 1, 1);
        return rounded.MaxBits <= coefficientBits ? rounded : null;
    }
}
