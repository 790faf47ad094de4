using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// Finds multipliers for the incomplete steps of one certificate, by refuting each stated row's negation with an exact LP.
/// </summary>
internal sealed class IncompleteSteps(CancellationToken cancellation)
{
    private IRelaxation? relaxation;

    public ViprTerm[]? Complete(ViprView view, ViprRow stated, int[] active)
    {
        relaxation ??= Relaxation.For(new(view.Claim.Problem with { Claim = new Claim.Infeasible() }), cancellation);
        relaxation.PopTo(0);
        Dictionary<Inequality, (int Index, int Side)> sources = [];
        foreach (int index in active)
        {
            ViprRow row = view.RowOf(index);
            foreach (int half in row.Sense == 0 ? [1, -1] : (int[])[-row.Sense])
            {
                relaxation.Push(new(row.Half(half)));
                sources[relaxation.Path[^1]] = (index, half);
            }
        }

        int side = stated.Sense > 0 || (stated.IsAbsurd && stated.Rhs.Sign > 0) ? -1 : 1;
        var negation = new Inequality(stated.Half(side).Negation());
        relaxation.Push(negation);
        if ((relaxation.TryRefute() ?? relaxation.Decide().Refutation) is not { } refutation)
        {
            return null;
        }

        // Without the negation the rows contradict each other, and an absurdity dominates any row.
        Fraction scale = refutation.FactorOf(negation) is { IsZero: false } factor ? side / factor : side;
        return
        [
            .. refutation
                .Terms.Where(term => term.Of != negation)
                .Select(term =>
                {
                    (int index, int half) =
                        term.Of.Source == RowSource.Path
                            ? sources[term.Of]
                            : (term.Of.Index, view.RowOf(term.Of.Index).Sense > 0 ? -1 : 1);
                    return new ViprTerm(index, term.Factor * scale * half);
                }),
        ];
    }
}
