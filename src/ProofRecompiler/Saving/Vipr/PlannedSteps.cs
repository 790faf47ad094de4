using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>Gives planned derivations, which are all on rows with ≤, the senses and signs that the file will have.</summary>
internal sealed class PlannedSteps(Constraint[] given, List<PlannedStep> steps, int last, bool isWeak) : IStepList
{
    public int Last => last;

    public bool IsWeak => isWeak;

    public ViprRule RuleOf(int step) => At(step).Rule;

    public int[] CitesOf(int step) => At(step).Cites;

    public ViprRow RowOf(int step) =>
        At(step) is { Row: { } row, Side: var side } ? ViprText.Stated(row, side)
        : At(step).Rule == ViprRule.Linear && SideOfSum(At(step)) > 0 ? new(ViprVector.Zero, -1, -1)
        : ViprRow.Absurdity;

    public ViprTerm[] TermsOf(int step)
    {
        PlannedStep derivation = At(step);
        (int[] cites, Fraction divisor) = (derivation.Cites, derivation.Divisor);
        int side = SideOfSum(derivation);
        var signed = new ViprTerm[cites.Length];
        for (int k = 0; k < cites.Length; k++)
        {
            Fraction multiplier = divisor == 1 ? derivation.MultiplierAt(k) : derivation.MultiplierAt(k) / divisor;
            signed[k] = new(cites[k], side == SideOf(cites[k]) ? multiplier : -multiplier);
        }

        return signed;
    }

    private PlannedStep At(int step) => steps[step - given.Length];

    private int SideOf(int index) =>
        index >= given.Length ? SideOfSum(At(index))
        : given[index].Sense == Sense.AtLeast ? -1
        : 1;

    /// <summary>An absurdity of either sense will do, so it takes the one with fewer minus signs.</summary>
    private int SideOfSum(PlannedStep step)
    {
        int balance = 0;
        for (int k = 0; step.Row is null && k < step.Cites.Length; k++)
        {
            int cited = step.Cites[k];
            bool isLeftOut = isWeak && cited < given.Length && given[cited].Row.Count == 1;
            balance += isLeftOut ? 0 : SideOf(cited) * step.MultiplierAt(k).Sign;
        }

        return step.Row is not null ? step.Side
            : balance <= 0 ? -1
            : 1;
    }
}
