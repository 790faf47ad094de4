using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Saving.Json;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>The size of one side of a job, as far as it is known without extra work.</summary>
/// <param name="Name">The name for messages.</param>
/// <param name="Bytes">The length of the text, unpacked.</param>
internal sealed record FileSummary(string Name, long Bytes)
{
    public string? Sha256 { get; init; }

    /// <summary>The nodes of the tree; null for cuts.</summary>
    public long? Nodes { get; init; }

    /// <summary>The derived steps of a VIPR file.</summary>
    public long? Steps { get; init; }

    /// <summary>For a VIPR input it is null, unless a report is wanted.</summary>
    public Outline? Outline { get; private init; }

    /// <summary>Null with <see cref="Outline"/>.</summary>
    public Figures? Figures { get; private init; }

    /// <param name="loaded">Not yet edited by any pass.</param>
    /// <param name="name">The name for messages.</param>
    /// <param name="input">Its file, which is read to its end.</param>
    /// <param name="inFull">Whether to measure what takes time to.</param>
    /// <param name="workers">How the work runs.</param>
    public static FileSummary Of(LoadedProof loaded, string name, OpenedInput input, bool inFull, Workers workers)
    {
        var summary = new FileSummary(name, input.File.Finish()) { Sha256 = input.Raw.Finish() };
        if (loaded.Stated is { } stated)
        {
            return summary.With(new(stated), inFull ? JsonBytes.Of(stated, summary.Bytes, workers) : null, workers);
        }

        summary = summary with { Steps = loaded.Log!.Steps, Nodes = loaded.Tree.Root.PreOrder().LongCount() };
        return inFull ? summary.With(loaded.Tree.Outline(workers), loaded.Log.Bytes?.Of(summary.Bytes), workers) : summary;
    }

    /// <param name="saved">The output.</param>
    /// <param name="input">Stands in for a solver's own steps, which have its figures.</param>
    /// <param name="workers">How the work runs.</param>
    public static FileSummary Of(SavedProof saved, FileSummary? input, Workers workers)
    {
        var summary = new FileSummary(saved.Name, saved.Bytes)
        {
            Sha256 = saved.Sha256,
            Steps = saved.Steps,
            Nodes = input?.Nodes,
        };
        return (saved.Proof is null ? input?.Outline : new(saved.Proof)) is { } outline
            ? summary.With(outline, saved.Split, workers)
            : summary;
    }

    public FileSummary With(Outline outline, ByteSplit? split, Workers workers)
    {
        Figures figures = outline.Measure(workers);
        figures.Bytes = split;
        return this with { Outline = outline, Figures = figures, Nodes = figures.Cuts is null ? figures.Nodes : null };
    }

    public ReportedFile ToReported() => new(Name, Figures!, Bytes) { Outline = Outline, Sha256 = Sha256 };
}

/// <summary>What writing one proof came to.</summary>
/// <param name="Input">The file that was read.</param>
/// <param name="Output">The file that was written.</param>
/// <param name="Claim">What the output proves.</param>
/// <param name="Remarks">What the job gathered for the user.</param>
/// <param name="Seconds">From opening the input to renaming the output.</param>
internal sealed record JobResult(FileSummary Input, FileSummary Output, VerifiedClaim Claim, Remarks Remarks, double Seconds)
{
    /// <summary>Present where the job asked for it.</summary>
    public RecompileReport? Report { get; init; }

    /// <summary>Why the claim is less than was asked for, where the solver was stopped early.</summary>
    public string? Shortfall { get; init; }
}
