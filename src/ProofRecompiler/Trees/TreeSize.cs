namespace ProofRecompiler.Trees;

/// <summary>The figures of a subtree that the theorem sets limits to. What it costs is <see cref="TreeCost"/>'s to say.</summary>
/// <param name="Nodes">Its nodes.</param>
/// <param name="MaxBits">The bit length of the largest number in a branch, lemmas aside.</param>
/// <param name="Deferred">Its deferred leaves.</param>
internal readonly record struct TreeSize(long Nodes, int MaxBits, long Deferred)
{
    /// <summary>Its branches and lemmas.</summary>
    public long Splits => Nodes / 2;

    public long Leaves => Nodes - Splits;

    public static TreeSize Of(TreeNode root)
    {
        (long nodes, int bits, long deferred) = (0, 0, 0);
        foreach (TreeNode node in root.PreOrder())
        {
            (nodes, bits, deferred) = (nodes + 1, Math.Max(bits, node.BranchBits), deferred + (node.IsDeferred ? 1 : 0));
        }

        return new(nodes, bits, deferred);
    }
}
