using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>A source of cuts for the node that a trail is set to.</summary>
internal interface ISeparator
{
    /// <summary>Cuts that the point is likely to violate: each is a node with its exact proof on the right.</summary>
    /// <param name="point">The relaxation's point.</param>
    /// <param name="most">How many are wanted.</param>
    IEnumerable<TreeNode> Cuts(double[] point, int most);
}
