using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving;

/// <summary>
/// A model whose relaxation is unbounded is itself unbounded or infeasible, since its numbers are rational. Exact SCIP may branch on
/// such a model for ever, so it is only asked for a feasible point.
/// </summary>
internal static class Unboundedness
{
    public static BadInputException Failure() =>
        new("the model is unbounded: it has feasible points whose objective passes any bound, so there is no optimum to prove");

    public static bool OfRelaxation(Problem model, CancellationToken cancellation)
    {
        Objective objective = model.Layout!.Objective;
        SparseVector gain = objective.Maximize ? objective.Direction : objective.Direction.Negated();
        HashSet<(int, int)> bounded =
        [
            .. model.Constraints.Take(model.Layout.BoundCount).Select(bound => (bound.Row.Columns[0], bound.Row.Values[0].Sign)),
        ];
        if (gain.Columns.Zip(gain.Values).All(entry => bounded.Contains((entry.First, entry.Second.Sign))))
        {
            return false;
        }

        IRelaxation relaxation = Relaxation.For(new(model with { Claim = new Claim.Infeasible() }), cancellation);
        return !relaxation.LooksEmpty()
            && relaxation.Farthest(Array.ConvertAll(gain.ToDense(model.Dimension), value => value.ToDouble())) is null
            && relaxation.Decide().Point is not null
            && relaxation.Maximize(Row.Of(gain, 0)) is null;
    }

    public static Problem WithoutObjective(Problem model) =>
        model with
        {
            Layout = model.Layout! with { Objective = new(false, SparseVector.Zero) },
        };
}
