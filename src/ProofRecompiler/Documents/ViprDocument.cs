using ProofRecompiler.Conversions;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Vipr;

namespace ProofRecompiler.Documents;

/// <summary>A VIPR certificate, which is checked as it streams by.</summary>
internal sealed class ViprDocument(Stream source, Limits limits) : Document
{
    public override Problem ReadProblem(Workload workload) => ViprImport.ReadProblem(source, limits);

    public override Proof ReadProof(Workload workload) => ViprImport.Read(source, limits, FaultPolicy.LeaveBare, workload).Tree.Flatten(workload);

    public override Verification Verify(Workload workload)
    {
        ViprSummary summary = ViprImport.Verify(source, limits, workload);
        return new(summary.Problem, [.. NotesOn(summary), .. summary.Warnings]);
    }

    public override Draft ToTree(bool mend, Workload workload)
    {
        ViprTree read = ViprImport.Read(source, limits, mend ? FaultPolicy.Mend : FaultPolicy.Refuse, workload);
        return new() { Tree = read.Tree, Steps = read.Summary.Steps, Mended = read.Mended, Notes = NotesOn(read.Summary), Warnings = read.Summary.Warnings };
    }

    public override Draft ToCuts(bool mend, Workload workload)
    {
        Draft draft = ToTree(mend, workload);
        return draft.Problem.Vipr!.IsPrimalOnly ? draft : draft.With(CutChain.ToCuts(draft.Tree!, position => $"node {position} of the certificate's tree"));
    }

    public override Draft Recompile(Draft draft, RecompileOptions options, Workload workload) =>
        draft.Problem.Vipr!.IsPrimalOnly ? draft : base.Recompile(draft, options, workload);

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
