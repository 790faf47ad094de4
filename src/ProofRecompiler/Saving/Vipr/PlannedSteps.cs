using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>Gives planned derivations, which are all on rows with ≤, the senses and signs that the file will have.</summary>
internal sealed class PlannedSteps(Constraint[] given, List<PlannedStep> steps, int last) : IStepList
{
    public int Last => last;

    public ViprRule RuleOf(int step) => At(step).Rule;

    public int[] CitesOf(int step) => At(step).Cites;

    public ViprRow RowOf(int step) =>
        At(step) is { Row: { } row, Side: var side } ? ViprText.Stated(row, side) : ViprRow.Absurdity;

    public ViprTerm[] TermsOf(int step)
    {
        PlannedStep derivation = At(step);
        (int[] cites, Fraction divisor) = (derivation.Cites, derivation.Divisor);

        // An absurdity of either sense will do, so take the one with fewer minus signs.
        int side =
            derivation.Row is not null ? derivation.Side
            : cites.Index().Sum(cited => SideOf(cited.Item) * derivation.MultiplierAt(cited.Index).Sign) < 0 ? -1
            : 1;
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
        index >= given.Length ? At(index).Side
        : given[index].Sense == Sense.AtLeast ? -1
        : 1;
}
