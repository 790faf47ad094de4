using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>Closes a node by a short search of its own.</summary>
internal static class LocalSearch
{
    /// <summary>A certified subtree with at most this many leaves for the node that the relaxation is set to, or null.</summary>
    public static TreeNode? TryClose(IRelaxation relaxation, Premises premises, int maxLeaves)
    {
        TreeNode root = TreeNode.Leaf();
        int leaves = 1;
        bool failed = false;
        TreeWalk.Serial(root, relaxation, Visit, default);
        return failed ? null : root;

        bool Visit(TreeNode node, IRelaxation at)
        {
            if (failed || (node.Refutation = at.TryRefute()) is not null)
            {
                return false;
            }

            (int Column, double Distance) best = (-1, 1e-6);
            for (int j = 0; j < at.Point.Length; j++)
            {
                double distance = Math.Abs(at.Point[j] - Math.Round(at.Point[j]));
                best = premises.Problem.IsInteger[j] && distance > best.Distance ? (j, distance) : best;
            }

            failed = best.Column < 0 || ++leaves > maxLeaves;
            if (!failed)
            {
                node.Become(TreeNode.Split(new([best.Column], [1], Integer.Round(Math.Floor(at.Point[best.Column])), 1), change: Change.ProvedAgain));
                (node.Left, node.Right) = (TreeNode.Leaf(), TreeNode.Leaf());
            }

            return !failed;
        }
    }
}
