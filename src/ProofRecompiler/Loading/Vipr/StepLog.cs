using System.Text;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>What becomes of a step that does not follow.</summary>
internal enum FaultPolicy
{
    Refuse,

    /// <summary>The leaves that rest on it have no certificates.</summary>
    LeaveBare,

    /// <summary>Those leaves are certified afresh.</summary>
    Mend,

    /// <summary>As <see cref="LeaveBare"/>, whatever is wrong with the claim and the solution. Only the tree is wanted.</summary>
    Salvage,
}

/// <summary>A step that does not follow by its reason.</summary>
/// <param name="Index">Its constraint index.</param>
/// <param name="Place">Its label and line.</param>
/// <param name="Cause">What it states, and what its reason gives. Only the first few have one.</param>
internal sealed record ViprFault(int Index, string Place, string? Cause);

/// <summary>Stands by while one certificate is checked: completes incomplete steps, and keeps what there is to tell.</summary>
internal class StepLog(Remarks remarks, FaultPolicy policy, CancellationToken cancellation) : IViprAssistant
{
    private const string MendHint = "If the claim is true, recompile --mend can derive what is missing afresh";
    private const int MostExplained = 64;

    private readonly IncompleteSteps incomplete = new(cancellation);
    private (int Weak, int Incomplete, int Late) counts;

    /// <summary>Takes the steps' reasons, where they are needed again.</summary>
    public StepArchive? Archive { get; init; }

    /// <summary>Counts the bytes, where they are wanted.</summary>
    public ViprBytes? Bytes { get; init; }

    /// <summary>Those before the claim is proved.</summary>
    public List<ViprFault> Faults { get; } = [];

    /// <summary>What the certificate proves as it stands, once it is read; null if it needs mending.</summary>
    public VerifiedClaim? Verified { get; private set; }

    /// <summary>The steps of the DER section.</summary>
    public int Steps { get; private set; }

    public List<(string Place, SparseVector Point)> Solutions(ViprHeader header)
    {
        if (policy != FaultPolicy.Mend || new ViprClaim(header.Problem, header.Solutions).Fault is null)
        {
            return header.Solutions;
        }

        return header.Solutions.ConvertAll(stated =>
        {
            SparseVector point = Incumbents.Polish(header.Problem, stated.Point, cancellation).Point ?? stated.Point;
            remarks.Mended.AddRange(
                point.Equals(stated.Point) ? [] : [$"{stated.Place}: its integers were kept, and the rest solved for exactly"]
            );
            return (stated.Place, point);
        });
    }

    public ViprTerm[]? Complete(ViprLedger ledger, int index, ViprRow stated, int[] active)
    {
        ViprTerm[]? terms = incomplete.Complete(ledger, stated, active);
        Archive?.Completions[index] = terms ?? [];
        return terms;
    }

    public bool Settled(ViprLedger ledger, ViprWindow window, int firstIndex, List<ViprEntry> entries)
    {
        Steps += entries.Count;
        Archive?.Add(window.Text, entries);
        Bytes?.Add(ledger, window, entries);
        for (int k = 0; k < entries.Count; k++)
        {
            (ViprEntry entry, int index) = (entries[k], firstIndex + k);
            counts.Weak += entry.Step.Rule == ViprRule.Weak ? 1 : 0;
            counts.Incomplete += entry.Step.Rule == ViprRule.Incomplete ? 1 : 0;
            if (entry.Step.Is(ViprFindings.Faulty) && (!ledger.IsProved || index < ledger.Proving))
            {
                Faults.Add(new(index, Place(entry), Faults.Count < MostExplained ? Cause(entry, index) : null));
            }
            else if (entry.Step.Is(ViprFindings.Faulty) && counts.Late++ == 0)
            {
                remarks.Warnings.Add(
                    $"{Place(entry)} does not follow, but the claim is proved without it: {Cause(entry, index)}"
                );
            }
        }

        return policy == FaultPolicy.Salvage
            || (ledger.Claim.Fault is null && (policy != FaultPolicy.Refuse || Faults.Count == 0));

        string Place(ViprEntry entry) =>
            $"step {Excerpt.Short(Encoding.UTF8.GetString(new ViprScanner(window.Text, entry.Start, Limits.None).Name("a step")))} (line {entry.Line})";

        string Cause(ViprEntry entry, int index)
        {
            var parser = new ViprStepParser(ledger.Claim, Limits.None with { MaxExponent = int.MaxValue });
            parser.ReadReason(window.Text, new(entry.Start, entry.Line) { Step = entry.Step, Reason = entry.Reason }, index);
            return new StepDiagnosis(ledger.Claim, ledger.Steps, ledger.Bounds).Of(entry, parser.Terms);
        }
    }

    /// <summary>Adds the remarks on a certificate that is read, and says why it does not prove its claim, should that be so.</summary>
    public string Conclude(ViprReader reader)
    {
        Verified = VerifiedClaim.Of(reader);
        Note(counts.Weak, "weak", "from the variables' bounds");
        Note(counts.Incomplete, "incomplete", "by an exact LP, and then checked");
        remarks.Warnings.AddRange(
            counts.Late > 1 ? [$"{counts.Late - 1} more steps after the claim is proved do not follow"] : []
        );
        remarks.Warnings.AddRange(
            reader.IgnoredLine is { } line ? [$"line {line}: the text after the {Steps} steps that DER announces is ignored"] : []
        );
        ViprLedger ledger = reader.Ledger;
        string[] names = ledger.Claim.Problem.Variables;
        if (ledger.Claim.Fault is { } fault)
        {
            bool mayBeRounded =
                policy != FaultPolicy.Mend && ledger.Claim.Best is not null && ledger.Claim.Problem.IsInteger.Contains(false);
            return fault + (mayBeRounded ? ". If the solver rounded its solution, recompile --mend solves for it exactly" : "");
        }

        if (Faults.Count > 0 || ledger.IsProved)
        {
            return Faults.Count == 0 ? "" : $"{Faults[0].Place} does not follow: {Faults[0].Cause}. {MendHint}";
        }

        string goal =
            ledger.Claim.Problem.Claim is Claim.Infeasible
                ? "a contradiction"
                : $"the claim {ledger.Claim.Goal!.Value.ToText(names)}";
        if (ledger.Conditional < 0)
        {
            return $"DER: no step derives {goal}. {MendHint}";
        }

        (List<int> open, ViprStep step) = ([], ledger.Steps[ledger.Conditional]);
        step.Assumptions!.CopyTo(open);
        ViprStep assumption = ledger.Steps[open[0]];
        return $"line {step.Line}: {goal} is derived only under the assumption {assumption.Row.ToText(names)} "
            + $"of line {assumption.Line}{(open.Count > 1 ? $" and {open.Count - 1} more" : "")}, which no uns step discharges. {MendHint}";

        void Note(int count, string kind, string how) =>
            remarks.Notes.AddRange(
                count > 0 ? [$"{count} {kind} {(count == 1 ? "step was" : "steps were")} completed {how}"] : []
            );
    }
}
