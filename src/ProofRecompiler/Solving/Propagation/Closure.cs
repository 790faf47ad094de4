using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Propagation;

/// <summary>The nodes of a proof, and its cost in the search's measure.</summary>
internal readonly record struct ProofSize(long Nodes, long Bits)
{
    public static ProofSize operator +(ProofSize left, ProofSize right) => new(left.Nodes + right.Nodes, left.Bits + right.Bits);

    public static ProofSize operator -(ProofSize left, ProofSize right) => new(left.Nodes - right.Nodes, left.Bits - right.Bits);
}

/// <summary>A certified subtree that closes a node.</summary>
/// <param name="Root">The subtree.</param>
/// <param name="Cited">The places on the trail of the facts that it cites, ascending.</param>
/// <param name="Size">Its size.</param>
internal sealed record Closure(TreeNode Root, int[] Cited, ProofSize Size)
{
    /// <summary>The place of the latest fact that it cites, or −1.</summary>
    public int Latest => Cited.Length == 0 ? -1 : Cited[^1];

    /// <summary>The places before a given one that are in either list.</summary>
    public static int[] Union(int[] first, int[] second, int before)
    {
        int most = first.Length + second.Length,
            count = 0;
        Span<int> all = most <= 512 ? stackalloc int[most] : new int[most];
        for (int i = 0, k = 0; ;)
        {
            int left = i < first.Length ? first[i] : before,
                right = k < second.Length ? second[k] : before,
                next = Math.Min(left, right);
            if (next >= before)
            {
                return all[..count].ToArray();
            }

            (all[count++], i, k) = (next, i + (left == next ? 1 : 0), k + (right == next ? 1 : 0));
        }
    }
}
