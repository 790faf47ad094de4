using System.Diagnostics;
using ProofRecompiler.Proofs;
using ProofRecompiler.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>The tree that the passes edit, and what they share.</summary>
internal sealed class PassContext(ProofTree tree, bool forVipr, TimeSpan? optionalTime, Workload workload)
{
    private readonly long start = Stopwatch.GetTimestamp();

    public ProofTree Tree { get; } = tree;

    public Workload Workload { get; } = workload;

    public bool ForVipr { get; } = forVipr;

    /// <summary>Whether the time for optional work is up. A pass that sees this leaves the rest of the tree as it is.</summary>
    public bool IsLate => optionalTime is { } limit && Stopwatch.GetElapsedTime(start) >= limit;

    public IRelaxation NewRelaxation() => Relaxation.For(Tree.Premises, ForVipr, Workload.Cancellation);
}
