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
    /// <summary>
    /// The share of its work that a search may spend with nothing to show. Each bit of progress earns four times its share more.
    /// </summary>
    private const double Patience = 0.15;

    /// <summary>On a larger problem a single exact LP could take longer than the whole search may.</summary>
    private const int MostExactVariables = 200;

    private readonly VariableBranching variables = new(premises);
    private readonly ThinDirections? directions = ThinDirections.For(premises.Problem);

    /// <summary>Ends a search early, where time is short.</summary>
    public Func<bool> IsLate { get; init; } = () => false;

    /// <summary>A certified subtree within the limits for the node that the relaxation is set to, or null.</summary>
    public TreeNode? TryClose(SearchLimits limits)
    {
        int top = relaxation.Path.Count;
        TreeNode? root = Search(limits);
        relaxation.PopTo(top);
        return root;
    }

    private TreeNode? Search(SearchLimits limits)
    {
        TreeNode root = TreeNode.Leaf(),
            node = root;
        var open = new Stack<OpenBranch>();
        double[][]? basis = null;
        TreeSize size = default;

        // The search's progress is guessed by giving each of two sides that are not empty half of their parent's share.
        (double share, double done, long start) = (1, 0, relaxation.Work);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            double spent = (double)(relaxation.Work - start) / limits.Work;
            if (
                size.Nodes >= limits.Nodes
                || size.StoredBits >= limits.StoredBits
                || spent > Math.Min(1, Patience + (4 * done))
                || IsLate()
            )
            {
                return null;
            }

            if (Expand(node, ref basis, limits.CoefficientBits) is { } split)
            {
                node.Become(TreeNode.Split(split, change: Change.ProvedAgain));
                double rightShare =
                    LooksEmptyUnder(node.RightEdge!) ? 0
                    : LooksEmptyUnder(node.LeftEdge!) ? share
                    : share / 2;
                open.Push(new(node, basis, size, rightShare));
                (size, share) = (size + TreeSize.Alone(node), share - rightShare);
                relaxation.Push(node.LeftEdge!);
                node = node.Left = TreeNode.Leaf();
                continue;
            }

            if (node.Refutation is null)
            {
                return null;
            }

            (size, done) = (size + TreeSize.Alone(node), done + share);
            Array.ForEach(node.Refutation.Terms, term => term.Of.Uses++);
            for (; open.TryPeek(out OpenBranch? above); open.Pop())
            {
                relaxation.Pop();
                TreeNode parent = above.Node;
                if (parent.Right is null && parent.LeftEdge!.Uses > 0)
                {
                    relaxation.Push(parent.RightEdge!);
                    (node, basis, share) = (parent.Right = TreeNode.Leaf(), above.Basis, above.RightShare);
                    break;
                }

                if (parent.Right is null || parent.RightEdge!.Uses == 0)
                {
                    done += parent.Right is null ? above.RightShare : 0;
                    parent.Become(parent.Right ?? parent.Left!);
                    size = above.SizeBefore + TreeSize.Of(parent);
                }
            }
        } while (open.Count > 0);
        return size.StoredBits < limits.StoredBits && size.Nodes <= limits.Nodes ? root : null;
    }

    private bool LooksEmptyUnder(Inequality edge)
    {
        relaxation.Push(edge);
        bool looksEmpty = relaxation.LooksEmpty();
        relaxation.Pop();
        return looksEmpty;
    }

    /// <summary>Certifies the node as a leaf, or returns a branch for it, or does neither.</summary>
    private Row? Expand(TreeNode node, ref double[][]? basis, long coefficientBits)
    {
        if ((node.Refutation = relaxation.TryRefute()) is not null)
        {
            return null;
        }

        Row? guess = relaxation.LooksEmpty()
            ? null
            : (relaxation.Path.Count == 0 ? RoundedGoal(coefficientBits) : null)
                ?? directions?.Choose(relaxation, ref basis, coefficientBits)
                ?? variables.Choose(relaxation);
        if (guess is null && premises.Problem.Dimension <= MostExactVariables)
        {
            // Floating point sees an integer point here, or an emptiness that it cannot certify.
            (node.Refutation, Fraction[]? point) = relaxation.Probe();
            int column = point is null
                ? -1
                : Enumerable.Range(0, point.Length).FirstOrDefault(j => premises.Problem.IsInteger[j] && !point[j].IsInteger, -1);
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

        Row rounded = IntegerRows.Primitive(new(goal.Columns, goal.Values, goal.Bound - 1, 1));
        return rounded.MaxBits <= coefficientBits ? rounded : null;
    }

    /// <summary>A branch whose subtree is not finished, with what its right side will start from.</summary>
    private sealed record OpenBranch(TreeNode Node, double[][]? Basis, TreeSize SizeBefore, double RightShare);
}
