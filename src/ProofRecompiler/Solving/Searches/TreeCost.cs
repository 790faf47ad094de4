using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>About how many bits nodes take in the form that is to be written. For certified JSON these are the stored bits.</summary>
internal sealed class TreeCost(LeafCost leaves)
{
    /// <summary>The bytes of a VIPR step apart from its row and multipliers, and those of an uns step's four indices.</summary>
    private const int StepBytes = 24;
    private const int UnsplitBytes = 20;

    /// <summary>What packing leaves of a bare node's braces, and of a variable's name.</summary>
    private const int PackedNodeBits = 4;
    private const int PackedNameBits = 10;

    public static TreeCost Stored { get; } = new(LeafCost.Json);

    /// <summary>The node without what lies below it. A deferred certificate counts for nothing.</summary>
    public long Alone(TreeNode node)
    {
        if (leaves == LeafCost.Bare)
        {
            return PackedNodeBits
                + (node.IsLeaf ? 0 : node.LeftEdge.Row.StoredBits + (node.LeftEdge.Row.Count * (PackedNameBits - 2L)));
        }

        if (node.IsLeaf)
        {
            return node is { IsDeferred: false, Refutation: { } refutation }
                ? leaves.Of(refutation) + (leaves.IsVipr ? 8 * StepBytes : 0)
                : 0;
        }

        Row row = node.LeftEdge.Row;
        if (!leaves.IsVipr)
        {
            return row.StoredBits;
        }

        // A cut is one step. A branch states its row in two assumptions, and a lemma in each step of its proof.
        long text = (row.StoredBits * 3 / 10) + (4L * row.Count);
        return 8
            * (
                node.Right is { IsLeaf: true } && (node.IsLemma || row.Count > 1) ? text
                : node.IsLemma ? 3 * text
                : StepBytes + UnsplitBytes + (row.Count > 1 ? 2 * (text + StepBytes) : 0)
            );
    }

    public long Of(TreeNode root) => root.PreOrder().Sum(Alone);
}
