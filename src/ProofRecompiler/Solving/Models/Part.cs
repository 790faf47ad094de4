using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>An open node that is searched on its own, by any core or machine.</summary>
/// <param name="Index">Its place in the order of the parts.</param>
/// <param name="Node">The node.</param>
/// <param name="Facts">All that holds there.</param>
/// <param name="Learnt">The rows that the opening has learnt.</param>
internal sealed record Part(int Index, SearchNode Node, Fact[] Facts, LearntRow[] Learnt);

/// <summary>A finished part. It depends on nothing but the part and the point that its search started from.</summary>
/// <param name="Proof">Null where the search has found a point and any point will do.</param>
/// <param name="Best">The best point at its end.</param>
/// <param name="Cutoffs">The cutoff rows of its own that the proof may cite.</param>
/// <param name="Nodes">The nodes that it has looked at.</param>
internal sealed record PartResult(TreeNode? Proof, Solution? Best, IReadOnlyList<Inequality> Cutoffs, long Nodes)
{
    public bool IsLoaded { get; init; }
}
