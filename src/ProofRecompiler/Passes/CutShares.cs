using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>Divides the cost of each cut, with its proof and its share of the cuts that this cites, between its uses.</summary>
internal sealed class CutShares
{
    /// <summary>Only the top of a longer proof counts, so that nested lemmas do not take quadratic time.</summary>
    private const int MostNodes = 8;

    private readonly Dictionary<Inequality, long> shares = [];

    public CutShares(TreeNode root, TreeCost cost)
    {
        var uses = root.PreOrder().SelectMany(node => node.CitedEdges).CountBy(row => row).ToDictionary();
        foreach (TreeNode cut in root.PreOrder().Where(CutSinker.IsCut))
        {
            long whole = cost.Alone(cut) + cut.Right!.PreOrder().Take(MostNodes).Sum(node => cost.Alone(node) + Of(node));
            shares[cut.LeftEdge!] = whole / uses.GetValueOrDefault(cut.LeftEdge!, 1);
        }
    }

    /// <summary>What a leaf pays for the cuts that it cites.</summary>
    public long Of(TreeNode leaf) => leaf.CitedEdges.Sum(shares.GetValueOrDefault);
}
