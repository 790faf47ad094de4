using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A cut is a branch with one empty side, so cutting-plane proofs are the branching proofs that form a chain.</summary>
internal static class CutChain
{
    /// <summary>A certified tree as it is, or a certified list of cuts as a tree.</summary>
    public static BranchingProof AsTree(this Proof proof) =>
        proof is CuttingPlaneProof cuts ? ToBranching(cuts) : (BranchingProof)proof;

    /// <summary>A proof of N cuts that all state their b as a tree of 2N + 1 nodes, certified as far as it is.</summary>
    public static BranchingProof ToBranching(CuttingPlaneProof proof)
    {
        var nodes = new Node[(2 * proof.Cuts.Length) + 1];
        foreach ((int i, Cut cut) in proof.Cuts.Index())
        {
            nodes[i] = Node.Branch(Row.Of(cut.Direction, cut.Bound!.Value));
            nodes[^(i + 1)] = Node.Leaf(cut.From is null ? null : [.. cut.From, new(RowSource.Path, i, 1)]);
        }

        nodes[proof.Cuts.Length] = Node.Leaf(proof.Farkas);
        return new(proof.Problem, nodes) { Comment = proof.Comment };
    }

    /// <summary>A certified tree in which every branch has a leaf on one side, as one cut for each branch.</summary>
    /// <param name="tree">The tree.</param>
    /// <param name="place">Names a node, by its <see cref="TreeNode.Origin"/>, for a refusal.</param>
    /// <exception cref="BadInputException">The tree is no chain of cuts.</exception>
    public static CuttingPlaneProof ToCuts(ProofTree tree, Func<int, string> place)
    {
        var cuts = new CutList(tree.Problem);
        TreeNode node = tree.Root;
        while (!node.IsLeaf)
        {
            if (node.IsLemma || !(node.Left.IsLeaf || node.Right.IsLeaf))
            {
                throw new BadInputException(
                    $"it {(node.IsLemma ? "is a lemma" : "branches further on both sides")}, so it is no Chvátal-Gomory cut. "
                        + "Only an enumerative proof, or a chain of branches that each have a leaf on one side, converts to cutting planes"
                )
                {
                    Place = place(node.Origin),
                };
            }

            (Inequality cut, TreeNode rest, Inequality complement, TreeNode leaf) = node.Right.IsLeaf
                ? (node.LeftEdge, node.Left, node.RightEdge, node.Right)
                : (node.RightEdge, node.Right, node.LeftEdge, node.Left);
            if (ProvedCut.Of(cut.Row, complement, leaf.WorkOut()!) is not { } derivation)
            {
                return cuts.Finish(leaf.WorkOut()!);
            }

            cuts.Add(cut, derivation.From);
            node = rest;
        }

        return cuts.Finish(node.WorkOut()!);
    }
}
