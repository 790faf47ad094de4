using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// The prove-again pass: a subtree gives way to a fresh search that closes its node. The effort is counted in operations and
/// not in seconds, so the result is the same on any machine.
/// </summary>
internal static class Reprover
{
    public const string Name = "prove-again";

    /// <summary>Below a search that fails, the next is tried where the subtree has this many times fewer bits.</summary>
    private const int Shrinkage = 8;

    /// <summary>The work that a search may take for each stored bit that it could save.</summary>
    private const long WorkPerBit = 100;

    /// <summary>
    /// The same for a search below the root, or on single variables, which seldom beats the solver that wrote the proof.
    /// </summary>
    private const long UnlikelyWorkPerBit = 10;

    /// <summary>A search with less to spend would not get past its first node.</summary>
    private const long UselessWork = 100_000;
    private const long UselessWideWork = 1_000_000;

    /// <summary>
    /// What a search of the root may take in any case, and the searches at large branches between them: some ten milliseconds.
    /// </summary>
    private const long LeastWork = 10_000_000;

    /// <summary>The most that one search may take: some seconds.</summary>
    private const long MostWork = 4_000_000_000;

    /// <summary>A short search for a far smaller proof of the whole problem, which spares the other passes their work.</summary>
    public static PassReport RunFirst(PassContext context, TreeSize size, long targetBits)
    {
        var limits = new SearchLimits(
            size.Nodes / Shrinkage,
            context.Cost.Of(context.Tree.Root),
            context.Effort * Math.Min(MostWork, 4000 * size.Nodes),
            targetBits
        );
        if (Search(context, context.NewRelaxation(), limits) is not { } closed)
        {
            return new(Name);
        }

        closed.Origin = context.Tree.Root.Origin;
        context.Tree.Root.Become(closed);
        return new(Name) { ProvedAgain = 1 };
    }

    /// <summary>
    /// Searches from the root down, wherever that costs less. Only the root's search may add nodes. It usually fails, so the
    /// other jobs do not wait for it.
    /// </summary>
    public static PassReport Run(PassContext context, Forecast forecast, long nodeBudget, long targetBits)
    {
        TreeNode root = context.Tree.Root;
        bool isThin = ThinDirections.Suit(context.Tree.Problem);

        // A search that starts below a cut has the cut for nothing.
        Dictionary<TreeNode, Start> starts = Starts(context, node =>
            isThin || !(node.IsLemma || (node.Right!.IsLeaf && node.LeftEdge!.Row.Count > 1))
        );

        // Cut-and-branch has tried the root, and what it cannot do there it seldom can just below.
        long mostNodes = CutAndBranch.Suits(context.Tree) ? TreeSize.Of(root).Nodes / 4 : long.MaxValue;
        TreeNode? whole = null;
        long replaced = 0;
        TreeWalk.Parallel(
            context.Tree,
            context.NewRelaxation,
            () => Visit,
            context.Workers,
            isThin && !root.IsLeaf ? SearchRoot : null
        );
        if (whole is not null)
        {
            Replace(root, whole);
        }

        if (replaced > 0)
        {
            Pruner.DropUnused(root);
        }

        return new(Name) { ProvedAgain = whole is null ? replaced : 1 };

        bool IsOver() => context.IsLate || Volatile.Read(ref whole) is not null;

        long WorkFor(TreeSize size, bool isLikely) =>
            context.Effort
            * Math.Min(MostWork, (isLikely || size.MaxBits > targetBits ? WorkPerBit : UnlikelyWorkPerBit) * size.StoredBits);

        CutRounds? CutsFor(IRelaxation relaxation, Start start) =>
            isThin || !CutAndBranch.Suits(context.Tree)
                ? null
                : new(
                    relaxation,
                    context.Tree.Premises,
                    context.Cost,
                    CutAndBranch.Growth * start.Cost / forecast.BitsPerLeaf,
                    forecast.BitsPerLeaf,
                    Workers.Serial
                );

        void SearchRoot()
        {
            (TreeSize size, long cost) = starts[root];
            var limits = new SearchLimits(
                nodeBudget,
                cost,
                WorkFor(size, isLikely: true) + (context.Effort * LeastWork),
                targetBits
            );
            Volatile.Write(ref whole, Search(context, context.NewRelaxation(), limits));
        }

        bool Visit(TreeNode node, IRelaxation relaxation)
        {
            if (
                (node == root && isThin)
                || !starts.TryGetValue(node, out Start start)
                || WorkFor(start.Size, isLikely: false) is var work && work < (isThin ? UselessWork : UselessWideWork)
                || (!isThin && start.Size.Nodes > mostNodes)
                || Search(
                    context,
                    relaxation,
                    new(start.Size.Nodes, start.Cost, work, targetBits),
                    IsOver,
                    CutsFor(relaxation, start)
                )
                    is not { } closed
            )
            {
                return !IsOver();
            }

            Replace(node, closed);
            return false;
        }

        void Replace(TreeNode node, TreeNode closed)
        {
            closed.Origin = node.Origin;
            node.Become(closed);
            Interlocked.Increment(ref replaced);
        }
    }

    /// <summary>Searches at branches of more than the target's bits, and takes the result even if it stores more bits.</summary>
    public static PassReport RunOnLarge(PassContext context, long nodeBudget, long targetBits)
    {
        Dictionary<TreeNode, Start> starts = Starts(context, node => TreeSize.Alone(node).MaxBits > targetBits);
        var allowance = new NodeAllowance(context, nodeBudget, targetBits);
        long replaced = 0;
        TreeWalk.Serial(context.Tree.Root, context.NewRelaxation(), Visit, context.Workers.Cancellation);
        return new(Name) { ProvedAgain = replaced };

        bool Visit(TreeNode node, IRelaxation relaxation)
        {
            if (!starts.TryGetValue(node, out Start start))
            {
                return !context.IsLate;
            }

            TreeSize size = start.Size;

            long nodes = Math.Min(allowance.For(node), size.Nodes + (context.NodesPerLeaf * size.Leaves));
            var limits = new SearchLimits(
                nodes,
                long.MaxValue,
                Math.Min(MostWork, (LeastWork / starts.Count) + (WorkPerBit * size.StoredBits)),
                targetBits
            );
            bool isReplaced = Search(context, relaxation, limits) is { } closed && allowance.TryReplace(node, closed);
            replaced += isReplaced ? 1 : 0;
            return !isReplaced;
        }
    }

    private static TreeNode? Search(
        PassContext context,
        IRelaxation relaxation,
        SearchLimits limits,
        Func<bool>? isOver = null,
        CutRounds? cuts = null
    ) =>
        new LocalSearch(relaxation, context.Tree.Premises, context.Workers.Cancellation)
        {
            Cost = context.Cost,
            Cuts = cuts,
            IsLate = isOver ?? (() => context.IsLate),
        }.TryClose(limits);

    /// <summary>The topmost eligible splits, and below each those whose subtrees are far smaller, with their sizes.</summary>
    private static Dictionary<TreeNode, Start> Starts(PassContext context, Func<TreeNode, bool> isEligible)
    {
        TreeNode[] nodes = [.. context.Tree.Root.PreOrder()];
        TreeSize[] sizes = TreeSize.OfSubtrees(nodes);
        var costsBefore = new long[nodes.Length + 1];
        context.Workers.ForRanges(nodes.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                costsBefore[i + 1] = context.Cost.Alone(nodes[i]);
            }
        });
        for (int i = 0; i < nodes.Length; i++)
        {
            costsBefore[i + 1] += costsBefore[i];
        }

        Dictionary<TreeNode, Start> starts = [];
        var thresholds = new Stack<long>([long.MaxValue]);
        for (int i = 0; i < nodes.Length; i++)
        {
            long threshold = thresholds.Pop();
            if (!nodes[i].IsLeaf)
            {
                if (sizes[i].StoredBits <= threshold && isEligible(nodes[i]))
                {
                    starts[nodes[i]] = new(sizes[i], costsBefore[i + sizes[i].Nodes] - costsBefore[i]);
                    threshold = sizes[i].StoredBits / Shrinkage;
                }

                thresholds.Push(threshold);
                thresholds.Push(threshold);
            }
        }

        return starts;
    }

    /// <summary>A subtree that a search may replace, and what it takes in the form that is to be written.</summary>
    private readonly record struct Start(TreeSize Size, long Cost);
}
