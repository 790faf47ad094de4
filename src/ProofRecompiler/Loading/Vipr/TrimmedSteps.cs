using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// The steps of a valid certificate as they stand, but completed. Where the step that proves the claim does not state
/// the claim's own row, one more step does.
/// </summary>
internal sealed class TrimmedSteps : IStepList
{
    private readonly ViprLedger ledger;
    private readonly List<ViprStep> steps;
    private readonly StepMultipliers multipliers;

    private TrimmedSteps(ViprLedger ledger, StepMultipliers multipliers)
    {
        (this.ledger, steps, this.multipliers) = (ledger, ledger.Steps, multipliers);
        ViprStep proving = steps[ledger.Proving];
        Last = proving.Rule != ViprRule.Given && proving.Row.Left.Matches(Goal.Left) ? ledger.Proving : steps.Count;
    }

    public int Last { get; }

    /// <summary>Roughly the bytes that the steps behind the claim take, before weak ones are completed.</summary>
    public long StatedBytes { get; private set; }

    private ViprRow Goal => ledger.Claim.Goal!.Value;

    /// <summary>Null where the proof cuts off by a solution when maximizing, which viprchk does not accept.</summary>
    public static TrimmedSteps? Of(ViprLedger ledger, StepMultipliers multipliers)
    {
        var trimmed = new TrimmedSteps(ledger, multipliers);
        var isUsed = new bool[ledger.Proving + 1];
        isUsed[^1] = true;
        for (int index = ledger.Proving; index >= 0; index--)
        {
            ViprStep step = ledger.Steps[index];
            if (!isUsed[index])
            {
                continue;
            }

            if (step.Rule == ViprRule.Solution && ledger.Claim.Sense < 0)
            {
                return null;
            }

            trimmed.StatedBytes += step.TextLength;
            foreach (int cited in step.Cites)
            {
                isUsed[cited] = true;
            }
        }

        return trimmed;
    }

    public ViprRule RuleOf(int step) =>
        step == steps.Count || steps[step].Rule is ViprRule.Weak or ViprRule.Incomplete ? ViprRule.Linear : steps[step].Rule;

    public int[] CitesOf(int step) => step == steps.Count ? [ledger.Proving] : steps[step].Cites;

    public ViprRow RowOf(int step) => step == steps.Count ? Goal : steps[step].Row;

    public ViprTerm[] TermsOf(int step) =>
        step == steps.Count
            ? [new(ledger.Proving, 1)]
            :
            [
                .. multipliers
                    .TermsOf(step)
                    .AggregateBy(term => term.Index, Fraction.Zero, (sum, term) => sum + term.Multiplier)
                    .Where(sum => !sum.Value.IsZero)
                    .Select(sum => new ViprTerm(sum.Key, sum.Value)),
            ];
}
