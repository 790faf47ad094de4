using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>
/// A certified proof on its way from an input to an output. It has a <see cref="Tree"/>, a <see cref="Certified"/> form, or both.
/// </summary>
internal sealed record Draft
{
    /// <summary>The linked form; null for cuts.</summary>
    public ProofTree? Tree { get; init; }

    /// <summary>The flat form, where it is at hand.</summary>
    public Proof? Certified { get; init; }

    /// <summary>The input as its file states it. Null for VIPR, whose flat form is costly.</summary>
    public Proof? Stated { get; init; }

    /// <summary>The derived steps of a VIPR input.</summary>
    public long? Steps { get; init; }

    /// <summary>The constraints of a VIPR input.</summary>
    public int? StatedRows { get; init; }

    /// <summary>The same proof as steps for a VIPR output, where they are at hand.</summary>
    public IStepList? ViprSteps { get; init; }

    public IReadOnlyList<string> Mended { get; init; } = [];

    /// <summary>What reading took beyond adding up the file's own multipliers.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public IReadOnlyList<PassReport> Passes { get; init; } = [];

    public Lazy<TheoremBound>? Bound { get; init; }

    public Problem Problem => Certified?.Problem ?? Tree!.Problem;

    /// <summary>The same draft with cuts in place of its proof.</summary>
    public Draft With(CuttingPlaneProof cuts) => this with { Tree = null, Certified = cuts, ViprSteps = null };

    /// <summary>The same draft with its flat form at hand.</summary>
    public Draft Flattened(Workers workers) => Certified is null ? this with { Certified = Tree!.Flatten(workers) } : this;
}
