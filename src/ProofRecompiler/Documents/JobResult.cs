using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Documents;

/// <summary>The size of one side of a job, as far as it is known without extra work.</summary>
/// <param name="Name">The name for messages.</param>
/// <param name="Nodes">The nodes of the tree; null for cuts.</param>
internal sealed record FileSummary(string Name, long? Nodes)
{
    /// <summary>The length of the text, unpacked.</summary>
    public long Bytes { get; init; }

    /// <summary>The derived steps of a VIPR file.</summary>
    public long? Steps { get; init; }

    /// <summary>The flat proof. For a VIPR input it is an outline, and null unless a report is wanted.</summary>
    public Proof? Proof { get; private init; }

    /// <summary>Null with <see cref="Proof"/>.</summary>
    public Figures? Figures { get; private init; }

    public static FileSummary Of(string name, Proof proof, Workers workers)
    {
        Figures figures = Figures.Of(proof, workers);
        return new(name, figures.Cuts is null ? figures.Nodes : null) { Proof = proof, Figures = figures };
    }

    /// <summary>Of the draft's flat form if that is at hand, and otherwise of its tree.</summary>
    public static FileSummary Of(string name, Draft draft, Workers workers) =>
        draft.Certified is { } proof ? Of(name, proof, workers) : new(name, draft.Tree!.Root.PreOrder().LongCount());

    public ReportedFile ToReported() => new(Name, Figures!, Bytes) { Proof = Proof };
}

/// <summary>What recompiling or converting one file came to.</summary>
/// <param name="Input">The file that was read.</param>
/// <param name="Output">The file that was written.</param>
/// <param name="Draft">The proof that was written, with the notes and warnings that it gathered.</param>
/// <param name="Seconds">From opening the input to renaming the output.</param>
internal sealed record JobResult(FileSummary Input, FileSummary Output, Draft Draft, double Seconds)
{
    /// <summary>Present where the job asked for it.</summary>
    public RecompileReport? Report { get; init; }
}
