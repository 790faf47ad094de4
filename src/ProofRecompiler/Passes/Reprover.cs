using ProofRecompiler.Relaxations;
using ProofRecompiler.Searches;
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

    /// <summary>
    /// What a search of the root may take in any case, and the searches at large branches between them: some ten milliseconds.
    /// </summary>
    private const long LeastWork = 10_000_000;

    /// <summary>The most that one search may take: some seconds.</summary>
    private const long MostWork = 4_000_000_000;

    /// <summary>A short search for a far smaller proof of the whole problem, which spares the other passes their work.</summary>
    public static PassReport RunFirst(PassContext context, TreeSize size, long targetBits)
    {
        var limits = new SearchLimits(size.Nodes / Shrinkage, size.StoredBits, Math.Min(MostWork, 4000 * size.Nodes), targetBits);
        if (Search(context, context.NewRelaxation(), limits) is not { } closed)
        {
            return new(Name);
        }

        closed.Origin = context.Tree.Root.Origin;
        context.Tree.Root.Become(closed);
        return new(Name) { ProvedAgain = 1 };
    }

    /// <summary>
    /// Searches from the root down, wherever that saves bits. Only the root's search may add nodes. It usually fails, so the
    /// other jobs do not wait for it.
    /// </summary>
    public static PassReport Run(PassContext context, long nodeBudget, long targetBits)
    {
        TreeNode root = context.Tree.Root;
        Dictionary<TreeNode, TreeSize> starts = Starts(root, _ => true);
        bool isThin = ThinDirections.Suit(context.Tree.Problem);
        TreeNode? whole = null;
        long replaced = 0;
        TreeWalk.Parallel(context.Tree, context.NewRelaxation, () => Visit, context.Workers, root.IsLeaf ? null : SearchRoot);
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
            (isLikely || size.MaxBits > targetBits ? WorkPerBit : UnlikelyWorkPerBit) * size.StoredBits;

        void SearchRoot()
        {
            TreeSize size = starts[root];
            long work = Math.Min(MostWork, WorkFor(size, isThin) + (isThin ? LeastWork : 10 * UselessWork));
            Volatile.Write(
                ref whole,
                Search(context, context.NewRelaxation(), new(nodeBudget, size.StoredBits, work, targetBits))
            );
        }

        bool Visit(TreeNode node, IRelaxation relaxation)
        {
            if (
                node == root
                || !starts.TryGetValue(node, out TreeSize size)
                || Math.Min(MostWork, WorkFor(size, isLikely: false)) is not (>= UselessWork and var work)
                || Search(context, relaxation, new(size.Nodes, size.StoredBits, work, targetBits), IsOver) is not { } closed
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
        Dictionary<TreeNode, TreeSize> starts = Starts(context.Tree.Root, node => TreeSize.Alone(node).MaxBits > targetBits);
        var allowance = new NodeAllowance(context, nodeBudget, targetBits);
        long replaced = 0;
        TreeWalk.Serial(context.Tree.Root, context.NewRelaxation(), Visit, context.Workers.Cancellation);
        return new(Name) { ProvedAgain = replaced };

        bool Visit(TreeNode node, IRelaxation relaxation)
        {
            if (!starts.TryGetValue(node, out TreeSize size))
            {
                return !context.IsLate;
            }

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
        Func<bool>? isOver = null
    ) =>
        new LocalSearch(relaxation, context.Tree.Premises, context.Workers.Cancellation)
        {
            IsLate = isOver ?? (() => context.IsLate),
        }.TryClose(limits);

    /// <summary>The topmost eligible splits, and below each those whose subtrees are far smaller, with their sizes.</summary>
    private static Dictionary<TreeNode, TreeSize> Starts(TreeNode root, Func<TreeNode, bool> isEligible)
    {
        TreeNode[] nodes = [.. root.PreOrder()];
        TreeSize[] sizes = TreeSize.OfSubtrees(nodes);
        Dictionary<TreeNode, TreeSize> starts = [];
        var thresholds = new Stack<long>([long.MaxValue]);
        for (int i = 0; i < nodes.Length; i++)
        {
            long threshold = thresholds.Pop();
            if (!nodes[i].IsLeaf)
            {
                if (sizes[i].StoredBits <= threshold && isEligible(nodes[i]))
                {
                    threshold = (starts[nodes[i]] = sizes[i]).StoredBits / Shrinkage;
                }

                thresholds.Push(threshold);
                thresholds.Push(threshold);
            }
        }

        return starts;
    }
}
