using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>What a subtree costs.</summary>
/// <param name="Nodes">Its nodes.</param>
/// <param name="Splits">Its branches and lemmas.</param>
/// <param name="StoredBits">Σ ⟨·⟩ over its splits and multipliers. A deferred certificate counts for nothing.</param>
/// <param name="MaxBits">The bit length of the largest number in a branch, lemmas aside.</param>
/// <param name="Deferred">Its deferred certificates.</param>
/// <param name="DeferredBits">The stored bits of the deferred certificates that were measured. Only reports may use it.</param>
internal readonly record struct TreeSize(
    long Nodes,
    long Splits,
    long StoredBits,
    int MaxBits,
    long Deferred = 0,
    long DeferredBits = 0
)
{
    public long Leaves => Nodes - Splits;

    public static TreeSize operator +(TreeSize left, TreeSize right) =>
        new(
            left.Nodes + right.Nodes,
            left.Splits + right.Splits,
            left.StoredBits + right.StoredBits,
            Math.Max(left.MaxBits, right.MaxBits),
            left.Deferred + right.Deferred,
            left.DeferredBits + right.DeferredBits
        );

    public static TreeSize Of(TreeNode root)
    {
        TreeSize total = default;
        foreach (TreeNode node in root.PreOrder())
        {
            total += Alone(node);
        }

        return total;
    }

    /// <summary>The same on all jobs, which share out the subtrees below the first nodes by level.</summary>
    public static TreeSize Of(TreeNode root, Workers workers)
    {
        const int SerialNodes = 2048;
        TreeSize total = default;
        var frontier = new Queue<TreeNode>([root]);
        while (total.Nodes < SerialNodes && frontier.TryDequeue(out TreeNode? node))
        {
            total += Alone(node);
            if (!node.IsLeaf)
            {
                frontier.Enqueue(node.Left);
                frontier.Enqueue(node.Right);
            }
        }

        TreeNode[] subtrees = [.. frontier];
        var sizes = new TreeSize[subtrees.Length];
        workers.For(subtrees.Length, i => sizes[i] = Of(subtrees[i]));
        return sizes.Aggregate(total, (sum, size) => sum + size);
    }

    /// <summary>For a whole tree in pre-order, the size of each node's subtree.</summary>
    public static TreeSize[] OfSubtrees(TreeNode[] nodes)
    {
        var sizes = new TreeSize[nodes.Length];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            sizes[i] = nodes[i].IsLeaf ? Alone(nodes[i]) : Alone(nodes[i]) + sizes[i + 1] + sizes[i + 1 + sizes[i + 1].Nodes];
        }

        return sizes;
    }

    /// <summary>The node without what lies below it.</summary>
    public static TreeSize Alone(TreeNode node) =>
        node.IsLeaf
            ? new(
                1,
                0,
                node.IsDeferred ? 0 : node.Refutation?.StoredBits ?? 0,
                0,
                node.IsDeferred ? 1 : 0,
                node.Deferred?.Size?.Bits ?? 0
            )
            : new(1, 1, node.LeftEdge.Row.StoredBits, node.IsLemma ? 0 : node.LeftEdge.Row.MaxBits);
}
