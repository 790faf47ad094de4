using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>What a search may spend before it gives up.</summary>
/// <param name="Nodes">The nodes of its tree.</param>
/// <param name="Bits">What its tree may cost.</param>
/// <param name="Work">In the units of <see cref="IRelaxation.Work"/>.</param>
/// <param name="CoefficientBits">The bit length of a branch's numbers.</param>
internal readonly record struct SearchLimits(long Nodes, long Bits, long Work, long CoefficientBits);

/// <summary>
/// Closes a node by a depth-first search of its own, on small directions. Each leaf is certified as it is reached, and a branch
/// that its first side does not cite is dropped without a look at the second.
/// </summary>
internal sealed class LocalSearch(IRelaxation relaxation, Premises premises, CancellationToken cancellation)
{
    /// <summary>
    /// The share of its work that a search may spend with nothing to show. Each bit of progress earns four times its share more.
    /// </summary>
    private const double Patience = 0.5;
    private const double ThinPatience = 0.15;

    /// <summary>A node has its share of the work that is left. Its cuts may take so much of that, and its choice of a branch.</summary>
    private const double CutShare = 0.06;
    private const double RootCutShare = 0.3;
    private const double BranchShare = 0.08;

    /// <summary>On a larger problem a single exact LP could take longer than the whole search may.</summary>
    private const int MostExactVariables = 200;

    private VariableBranching? variables;
    private ThinDirections? directions;
    private (long Nodes, long Bits) size;

    /// <summary>Ends a search early, where time is short.</summary>
    public Func<bool> IsLate { get; init; } = () => false;

    public TreeCost Cost { get; init; } = TreeCost.Json;

    /// <summary>How many variables in a row a node tries in vain before it settles for the best so far.</summary>
    public int Tries { get; init; } = 8;

    /// <summary>How many variables a node tries in all.</summary>
    public int MostTries { get; init; } = int.MaxValue;

    /// <summary>See <see cref="VariableBranching"/>.</summary>
    public double[]? Hints { get; init; }

    /// <summary>Cuts for the nodes, if it is to make any.</summary>
    public CutRounds? Cuts { get; init; }

    /// <summary>The share of its work that a search with cuts may spend with nothing to show.</summary>
    public double CutPatience { get; init; } = 1;

    /// <summary>The relaxation's work and that of the cuts.</summary>
    public long Work => relaxation.Work + (Cuts?.Work ?? 0);

    /// <summary>The branch on the objective that makes the goal row a whole unit stronger, with its right side; or null.</summary>
    public static TreeNode? RoundedGoal(Premises premises, long coefficientBits)
    {
        if (premises.Goal?.Row is not { Count: > 0 } goal || !Array.TrueForAll(goal.Columns, j => premises.Problem.IsInteger[j]))
        {
            return null;
        }

        TreeNode branch = TreeNode.Split(
            IntegerRows.Primitive(new(goal.Columns, goal.Values, goal.Bound - 1, 1)),
            change: Change.ProvedAgain
        );
        branch.Right = TreeNode.Leaf(
            new Refutation([new(premises.Goal, goal.Denominator), new(branch.RightEdge!, IntegerRows.Content(goal))]).Coprime()
        );
        return branch.LeftEdge!.Row.MaxBits <= coefficientBits ? branch : null;
    }

    /// <summary>A certified subtree within the limits for the node that the relaxation is set to, or null.</summary>
    public TreeNode? TryClose(SearchLimits limits)
    {
        int top = relaxation.Path.Count;
        size = default;
        (variables, directions) = (new(premises, Tries, MostTries, Hints), ThinDirections.For(premises, relaxation.Path));
        TreeNode? root = Search(limits);
        relaxation.PopTo(top);
        return root;
    }

    private TreeNode? Search(SearchLimits limits)
    {
        TreeNode root = TreeNode.Leaf(),
            node = root;
        var open = new Stack<OpenNode>();
        double[][]? basis = null;

        // The search's progress is guessed by dividing each node's share of the whole between its sides.
        (double share, double done, long start) = (1, 0, Work);
        do
        {
            cancellation.ThrowIfCancellationRequested();
            if (IsHopeless(limits, Spent(), done) || IsLate())
            {
                return null;
            }

            int depth = relaxation.Path.Count;
            double allowance = Math.Max(0, 1 - Spent()) * limits.Work * share / Math.Max(share, 1 - done);
            if (Cuts?.Run((long)((node == root ? RootCutShare : CutShare) * allowance), limits.CoefficientBits) is [_, ..] cuts)
            {
                open.Push(new(node, depth) { Cuts = cuts });
            }

            if (Expand(node, ref basis, limits, (long)(BranchShare * allowance)) is var (split, part))
            {
                node.Become(TreeNode.Split(split, change: Change.ProvedAgain));
                double rightShare =
                    share
                    * (
                        part
                        ?? (
                            LooksEmptyUnder(node.RightEdge!) ? 0
                            : LooksEmptyUnder(node.LeftEdge!) ? 1
                            : 0.5
                        )
                    );
                open.Push(
                    new(node, relaxation.Path.Count)
                    {
                        Basis = basis,
                        RightShare = rightShare,
                        Before = size,
                    }
                );
                Count(node);
                (open.Peek().AtLeft, share) = (size, share - rightShare);
                relaxation.Push(node.LeftEdge!);
                node = node.Left = TreeNode.Leaf();
                continue;
            }

            if (node.Refutation is null)
            {
                return null;
            }

            Count(node);
            for (done += share; open.TryPeek(out OpenNode? above); open.Pop())
            {
                relaxation.PopTo(above.Depth);
                TreeNode parent = above.Node;
                if (above.Cuts is not null)
                {
                    KeepCited(above.Cuts, parent);
                }
                else if (parent.Right is null && parent.LeftEdge!.Uses > 0)
                {
                    relaxation.Push(parent.RightEdge!);
                    (node, basis, share, above.AtRight) = (parent.Right = TreeNode.Leaf(), above.Basis, above.RightShare, size);
                    break;
                }
                else if (parent.Right is null || parent.RightEdge!.Uses == 0)
                {
                    (long nodes, long bits) = parent.Right is null ? above.AtLeft : above.AtRight;
                    size = (above.Before.Nodes + size.Nodes - nodes, above.Before.Bits + size.Bits - bits);
                    done += parent.Right is null ? above.RightShare : 0;
                    parent.Become(parent.Right ?? parent.Left!);
                }
            }
        } while (open.Count > 0);
        return size.Bits < limits.Bits && size.Nodes <= limits.Nodes ? root : null;

        double Spent() => (double)(Work - start) / limits.Work;
    }

    /// <summary>A search with cuts aims to use its work well, so it is let finish with up to three times as much.</summary>
    private bool IsHopeless(SearchLimits limits, double spent, double done) =>
        size.Nodes >= limits.Nodes
        || (
            Cuts is null
                ? size.Bits >= limits.Bits || spent > Math.Min(1, (directions is null ? Patience : ThinPatience) + (4 * done))
                : size.Bits >= limits.Bits * Math.Min(1, 0.25 + (1.5 * done)) || spent > CutPatience + ((3 - CutPatience) * done)
        );

    private void Count(TreeNode node)
    {
        size = (size.Nodes + 1, size.Bits + Cost.Alone(node));
        Array.ForEach(node.Refutation?.Terms ?? [], term => term.Of.Uses++);
    }

    /// <summary>Puts the cuts that a finished subtree rests on above it.</summary>
    private void KeepCited(List<TreeNode> cuts, TreeNode subtree)
    {
        foreach (TreeNode cut in Enumerable.Reverse(cuts).Where(cut => cut.LeftEdge!.Uses > 0))
        {
            foreach (TreeNode node in cut.Right!.PreOrder().Append(cut))
            {
                Count(node);
            }

            subtree.PutBelow([cut]);
        }
    }

    private bool LooksEmptyUnder(Inequality edge)
    {
        relaxation.Push(edge);
        bool looksEmpty = relaxation.LooksEmpty();
        relaxation.Pop();
        return looksEmpty;
    }

    /// <summary>Certifies the node as a leaf, or returns a branch for it, or does neither.</summary>
    private (Row Split, double? RightShare)? Expand(TreeNode node, ref double[][]? basis, SearchLimits limits, long work)
    {
        long coefficientBits = limits.CoefficientBits;
        if ((node.Refutation = relaxation.TryRefute()) is not null)
        {
            return null;
        }

        Row? guess = relaxation.LooksEmpty()
            ? null
            : (relaxation.Path.Count == 0 ? RoundedGoal(premises, coefficientBits)?.LeftEdge!.Row : null)
                ?? directions?.Choose(relaxation, ref basis, coefficientBits, limits.Work);
        double? rightShare = null;
        if (guess is null && !relaxation.LooksEmpty() && variables!.Choose(relaxation, work) is { } choice)
        {
            (guess, rightShare) = choice;
        }
        if (guess is null && (premises.Problem.Dimension <= MostExactVariables || Cuts is not null))
        {
            // Floating point sees an integer point here, or an emptiness that it cannot certify.
            (node.Refutation, Fraction[]? point) = relaxation.Probe();
            int column = point is null
                ? -1
                : Enumerable.Range(0, point.Length).FirstOrDefault(j => premises.Problem.IsInteger[j] && !point[j].IsInteger, -1);
            guess = column < 0 ? null : new([column], [1], point![column].Floor(), 1);
        }

        return guess?.MaxBits <= coefficientBits ? (guess, rightShare) : null;
    }

    /// <summary>A node whose subtree is not finished: a branch, or one that has cuts waiting to go above it.</summary>
    private sealed record OpenNode(TreeNode Node, int Depth)
    {
        public List<TreeNode>? Cuts { get; init; }

        /// <summary>What the right side will start from.</summary>
        public double[][]? Basis { get; init; }

        public double RightShare { get; init; }

        /// <summary>The size of the whole tree before the branch, and as each of its sides began.</summary>
        public (long Nodes, long Bits) Before { get; init; }

        public (long Nodes, long Bits) AtLeft { get; set; }

        public (long Nodes, long Bits) AtRight { get; set; }
    }
}
