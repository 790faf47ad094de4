using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>Gives planned derivations, which are all on rows with ≤, the senses and signs that the file will have.</summary>
internal sealed class PlannedSteps(Constraint[] given, List<Derivation> steps, int last) : IStepList
{
    public int Last => last;

    public ViprRule RuleOf(int step) => At(step).Rule;

    public int[] CitesOf(int step) => At(step).Cites;

    public ViprRow RowOf(int step) =>
        At(step) is { Row: { } row, Side: var side } ? ViprText.Stated(row, side) : ViprRow.Absurdity;

    public ViprTerm[] TermsOf(int step)
    {
        (_, Row? row, int[] cites, Term[] terms, Fraction divisor) = At(step);

        // An absurdity of either sense will do, so take the one with fewer minus signs.
        int side =
            row is not null ? At(step).Side
            : cites.Index().Sum(cited => SideOf(cited.Item) * terms[cited.Index].Multiplier.Sign) < 0 ? -1
            : 1;
        var signed = new ViprTerm[cites.Length];
        for (int k = 0; k < cites.Length; k++)
        {
            Fraction multiplier = divisor == 1 ? terms[k].Multiplier : terms[k].Multiplier / divisor;
            signed[k] = new(cites[k], side == SideOf(cites[k]) ? multiplier : -multiplier);
        }

        return signed;
    }

    private Derivation At(int step) => steps[step - given.Length];

    private int SideOf(int index) =>
        index >= given.Length ? At(index).Side
        : given[index].Sense == Sense.AtLeast ? -1
        : 1;
}
