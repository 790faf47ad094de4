using System.Diagnostics;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>The tree that the passes edit, and what they share.</summary>
internal sealed class PassContext(ProofTree tree, TreeCost cost, TimeSpan? optionalTime, Workers workers)
{
    private readonly long start = Stopwatch.GetTimestamp();
    private readonly Lazy<Box> box = new(() => new(tree.Premises, workers.Cancellation));

    public ProofTree Tree { get; } = tree;

    public Workers Workers { get; } = workers;

    /// <summary>What a proof costs in the form that will be written.</summary>
    public TreeCost Cost { get; } = cost;

    /// <summary>How many times their usual work the searches may take.</summary>
    public int Effort { get; init; } = 1;

    public Box Box => box.Value;

    /// <summary>The paper's n.</summary>
    public int IntegerVariables { get; } = tree.Problem.IsInteger.Count(isInteger => isInteger);

    /// <summary>The nodes that the theorem allows each leaf to gain.</summary>
    public int NodesPerLeaf => 4 * (IntegerVariables + 1);

    /// <summary>Whether the time for optional work is up. A pass that sees this leaves the rest of the tree as it is.</summary>
    public bool IsLate => optionalTime is { } limit && Stopwatch.GetElapsedTime(start) >= limit;

    /// <summary>For the user and the report.</summary>
    public List<string> Warnings { get; } = [];

    public IRelaxation NewRelaxation() => Relaxation.For(Tree.Premises, Cost, Workers.Cancellation);
}
