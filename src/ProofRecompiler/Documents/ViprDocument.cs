using System.Diagnostics;
using ProofRecompiler.Conversions;
using ProofRecompiler.Files;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Substitution;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>A VIPR certificate, which is checked as it streams by.</summary>
internal sealed class ViprDocument(Stream source, ViprSpool spool, Limits limits) : Document
{
    /// <summary>Steps this many times shorter than the input's reasons alone are taken without a full comparison.</summary>
    private const int ClearGain = 2;

    private ViprTree? read;

    public override Problem ReadProblem(Workers workers) => ViprImport.ReadProblem(source, limits);

    public override Proof ReadProof(Workers workers) =>
        ViprImport.Read(source, spool, limits, FaultPolicy.LeaveBare, workers).Tree.Outline(workers);

    public override Verification Verify(Workers workers)
    {
        ViprSummary summary = ViprImport.Verify(source, limits, workers);
        return new(summary.Problem, [.. NotesOn(summary), .. summary.Warnings]);
    }

    public override Draft ToTree(bool mend, Workers workers)
    {
        read = ViprImport.Read(source, spool, limits, mend ? FaultPolicy.Mend : FaultPolicy.Refuse, workers);
        return new()
        {
            Tree = read.Tree,
            ViprSteps = read.Trimmed,
            Steps = read.Summary.Steps,
            StatedRows = read.Tree.Problem.Constraints.Length,
            Mended = read.Mended,
            Notes = NotesOn(read.Summary),
            Warnings = read.Summary.Warnings,
        };
    }

    public override Draft ToCuts(bool mend, Workers workers)
    {
        Draft draft = ToTree(mend, workers);
        return !draft.Problem.Claim.NeedsProof
            ? draft
            : draft.With(CutChain.ToCuts(draft.Tree!, position => $"node {position} of the certificate's tree"));
    }

    /// <summary>
    /// A tree shares no derived rows between its leaves, so now and then the input's own steps are shorter, and are kept.
    /// </summary>
    public override Draft Recompile(Draft draft, RecompileOptions options, Workers workers)
    {
        if (!draft.Problem.Claim.NeedsProof)
        {
            return draft;
        }

        TreeSize input = TreeSize.Of(draft.Tree!.Root, workers);
        int inputBits = input.MaxBits;
        Draft result = RecompileTree(draft with { ViprSteps = null }, input.StoredBits, options, workers);
        long allowedBits = Math.Min(
            options.MaxBits ?? int.MaxValue,
            TheoremSizes.Open(draft.Problem.IsInteger.Count(isInteger => isInteger), 1)
        );
        if (
            options is not { ForVipr: true, Strategy: Strategy.Auto, Box: false }
            || read!.Trimmed is not { } trimmed
            || (inputBits > allowedBits && inputBits > TreeSize.Of(result.Tree!.Root, workers).MaxBits)
        )
        {
            return result;
        }

        IStepList planned = ViprExport.Plan(result.Tree!.Flatten(workers), workers);
        long bytes = Bytes(planned);
        return bytes <= trimmed.StatedBytes / ClearGain || bytes <= Bytes(trimmed)
            ? result with
            {
                ViprSteps = planned,
            }
            : draft with
            {
                Tree = read.Rebuild!(),
                Bound = result.Bound,
                Notes =
                [
                    .. draft.Notes,
                    "the input's own steps, completed and trimmed, are shorter than the recompiled tree, so they are written",
                ],
            };

        long Bytes(IStepList steps)
        {
            using var counter = new OutputStream(Stream.Null);
            ViprExport.Write(draft.Problem, steps, null, counter, workers);
            return counter.Position;
        }
    }

    /// <summary>
    /// The passes replace deferred certificates unseen, which nearly always saves bits. Where it turns out to cost bits, they run
    /// again with the certificates at hand, so that the proof does not grow.
    /// </summary>
    /// <param name="draft">The input.</param>
    /// <param name="knownBits">Its stored bits, less those of its deferred certificates.</param>
    /// <param name="options">What to aim for.</param>
    /// <param name="workers">How the work runs.</param>
    private Draft RecompileTree(Draft draft, long knownBits, RecompileOptions options, Workers workers)
    {
        long start = Stopwatch.GetTimestamp();
        DeferredRefutation[] deferred =
        [
            .. draft.Tree!.Root.PreOrder().Select(node => node.Deferred).OfType<DeferredRefutation>(),
        ];
        Draft result = base.Recompile(draft, options, workers);
        if (
            options.Strategy != Strategy.Auto
            || draft.Mended.Count > 0
            || DeferredRefutation.Reach(deferred, TreeSize.Of(result.Tree!.Root, workers).StoredBits - knownBits, workers)
        )
        {
            return result;
        }

        Draft seen = (draft with { Tree = read!.Rebuild!() }).Flattened(workers);
        try
        {
            return base.Recompile(seen, options.After(Stopwatch.GetElapsedTime(start)), workers);
        }
        catch (TargetNotMetException)
        {
            return result;
        }
    }

    private static List<string> NotesOn(ViprSummary summary)
    {
        List<string> notes = [];
        Add(summary.WeakSteps, "weak", "from the variables' bounds");
        Add(summary.IncompleteSteps, "incomplete", "by an exact LP, and then checked");
        return notes;

        void Add(int count, string kind, string how)
        {
            if (count > 0)
            {
                notes.Add($"{count} {kind} {(count == 1 ? "step was" : "steps were")} completed {how}");
            }
        }
    }
}
