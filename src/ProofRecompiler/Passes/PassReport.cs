
namespace ProofRecompiler.Passes;

/// <summary>What one pass did.</summary>
/// <param name="Name">As the manual lists it, such as prune.</param>
internal sealed record PassReport(string Name)
{
    /// <summary>Branches and lemmas that the pass left as they were.</summary>
    public long Kept { get; init; }

    public long Swapped { get; init; }

    public long Unrolled { get; init; }

    public long Substituted { get; init; }

    /// <summary>Subtrees replaced by a fresh search.</summary>
    public long ProvedAgain { get; init; }

    public long CutsAdded { get; init; }

    public long NodesPruned { get; init; }

    /// <summary>The fall in stored bits, which is negative where the pass cost bits.</summary>
    public long BitsSaved { get; init; }

    public double Seconds { get; init; }

    /// <summary>Whether the time limit cut the pass short.</summary>
    public bool Stopped { get; init; }
}
