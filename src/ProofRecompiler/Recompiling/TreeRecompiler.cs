using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Recompiling;

/// <summary>Runs a strategy's passes over a certified tree.</summary>
internal static class TreeRecompiler
{
    /// <summary>Recompiles the tree in place.</summary>
    public static Recompilation Run(ProofTree tree, RecompileOptions options, Workload workload, BranchingProof? certifiedInput)
    {
        TreeSize before = TreeSize.Of(tree.Root);
        int n = tree.Problem.IsInteger.Count(isInteger => isInteger);
        Pruner.Run(new PassContext(tree, options.ForVipr, options.TimeLimit, workload));
        return new(tree, new(() => new(n, null, null, before.Nodes + (4 * (n + 1) * before.Leaves), false)), [new("prune")], []);
    }
}
