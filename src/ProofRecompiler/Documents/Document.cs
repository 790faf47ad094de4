using ProofRecompiler.Checking;
using ProofRecompiler.Conversions;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Formats.Json;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;

namespace ProofRecompiler.Documents;

/// <summary>
/// An input file of one kind, and what the commands can do with that kind. A document serves one call only, so that a
/// kind may check its file as it streams by.
/// </summary>
internal abstract class Document
{
    public static Document Open(InputFile input, ViprSpool spool, Limits limits, Workers workers) =>
        input.Format switch
        {
            FileFormat.Json => Of(JsonProofReader.Read(input.Stream, limits, workers)),
            FileFormat.Dimacs => new FormulaDocument(DimacsReader.Read(input.Stream, limits, workers)),
            _ => new ViprDocument(input.Stream, spool, limits),
        };

    public static Document Of(Proof proof) =>
        proof switch
        {
            BranchingProof tree => new BranchingDocument(tree),
            CuttingPlaneProof cuts => new CuttingPlaneDocument(cuts),
            _ => new EnumerativeDocument((EnumerativeProof)proof),
        };

    /// <summary>The problem and the claim, whether or not the file proves it.</summary>
    public abstract Problem ReadProblem(Workers workers);

    /// <summary>The proof, or its outline, whose figures are the file's. It need not be valid.</summary>
    public abstract Proof ReadProof(Workers workers);

    /// <exception cref="InvalidProofException">The file does not prove its claim.</exception>
    public abstract Verification Verify(Workers workers);

    /// <summary>The proof as a certified tree.</summary>
    /// <exception cref="InvalidProofException">The file does not prove its claim.</exception>
    public abstract Draft ToTree(bool mend, Workers workers);

    /// <summary>The proof as certified cuts.</summary>
    /// <exception cref="BadInputException">It is a tree that is no chain of cuts.</exception>
    public virtual Draft ToCuts(bool mend, Workers workers)
    {
        Draft draft = ToTree(mend, workers);
        return draft.With(CutChain.ToCuts(draft.Tree!, node => draft.Stated?.Place("node", node) ?? "a step"));
    }

    /// <summary>The proof, certified, as the kind that it comes out as where none is asked for.</summary>
    public virtual Draft Certify(bool mend, Workers workers) => ToTree(mend, workers);

    /// <summary>Runs the passes on what <see cref="Certify"/> gave.</summary>
    public virtual Draft Recompile(Draft draft, RecompileOptions options, Workers workers)
    {
        Recompilation result = TreeRecompiler.Run(draft.Tree!, options, workers, draft.Certified as BranchingProof);
        return draft with
        {
            Tree = result.Tree,
            Certified = null,
            Bound = result.Bound,
            Passes = result.Passes,
            Warnings = [.. draft.Warnings, .. result.Warnings],
        };
    }

    /// <summary>Null if a proof about that problem is a proof about this file's; otherwise how the two differ.</summary>
    public virtual string? DifferenceFrom(Problem proven, Workers workers) =>
        ReadProblem(workers) is var original
            ? ProblemComparison.Difference(proven, original) ?? ProblemComparison.Shortfall(proven, original)
            : null;
}

/// <summary>What a valid file proves.</summary>
/// <param name="Problem">The problem and the claim.</param>
/// <param name="Notes">What it took beyond adding up the file's own multipliers.</param>
internal sealed record Verification(Problem Problem, IReadOnlyList<string> Notes)
{
    public string Text => ClaimText.Of(ProblemComparison.Shown(Problem), Problem);
}
