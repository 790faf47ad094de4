using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// The steps of a valid certificate as they stand, but completed, and signed so that each states the sense of its combination.
/// Where the step that proves the claim does not state the claim's own row, one more step does.
/// </summary>
internal sealed class TrimmedSteps : IStepList
{
    private readonly SolverSteps steps;

    private TrimmedSteps(SolverSteps steps)
    {
        this.steps = steps;
        ViprStep proving = steps[steps.Proving];
        Last = proving.Rule != ViprRule.Given && proving.Row.Left.Matches(Goal.Left) ? steps.Proving : steps.Count;
    }

    public int Last { get; }

    /// <inheritdoc cref="SolverSteps.StatedBytes"/>
    public long StatedBytes => steps.StatedBytes;

    private ViprRow Goal => steps.Claim.Goal!.Value;

    /// <summary>Null where a step has a fault, or no portable form: one that cuts off by a solution, or an absurd equality.</summary>
    public static TrimmedSteps? Of(SolverSteps steps) =>
        Enumerable
            .Range(0, steps.Proving + 1)
            .Where(steps.IsUsed)
            .Select(index => steps[index])
            .Any(step =>
                step.Rule == ViprRule.Solution
                || step.Is(ViprFindings.Tainted)
                || (step.Is(ViprFindings.Absurd) && step.Row.Sense == 0)
            )
            ? null
            : new(steps);

    public ViprRule RuleOf(int step) =>
        step < steps.Count && (steps[step].Rule is ViprRule.Assume or ViprRule.Unsplit || LeafFolder.IsCut(steps[step]))
            ? steps[step].Rule
            : ViprRule.Linear;

    public int[] CitesOf(int step) => step == steps.Count ? [steps.Proving] : steps.CitesOf(step);

    public ViprRow RowOf(int step) => step == steps.Count ? Goal : steps[step].Row;

    public ViprTerm[] TermsOf(int step)
    {
        List<ViprTerm> terms = step == steps.Count ? [new(steps.Proving, 1)] : steps.TermsOf(step);

        // Only an absurdity can have the other sense, and it stays one with all signs turned.
        int sign = steps.SenseOf(terms) * RowOf(step).Sense < 0 ? -1 : 1;
        return
        [
            .. terms
                .AggregateBy(term => term.Index, Fraction.Zero, (sum, term) => sum + (sign * term.Multiplier))
                .Where(sum => !sum.Value.IsZero)
                .Select(sum => new ViprTerm(sum.Key, sum.Value)),
        ];
    }
}
