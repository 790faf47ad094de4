using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Restarting;

/// <summary>
/// A node of a model's search as a model of its own, without the variables that are fixed there. It knows what each of its rows
/// and points is to the whole model.
/// </summary>
internal sealed class SmallerModel
{
    private readonly OpenModel whole;
    private readonly Incumbent wholeIncumbent;
    private readonly Inequality[] sources;
    private readonly Fraction?[] values;
    private readonly FixingLemmas lemmas;
    private readonly Restriction restriction;

    /// <summary>By a row and the sign of its multiplier: what stands for it in the whole model.</summary>
    private readonly Dictionary<(int Index, int Sign), Multiple> widened = [];

    /// <summary>What the fixed variables add to the objective, as a minimum.</summary>
    private readonly Fraction offset;

    /// <param name="whole">The whole model.</param>
    /// <param name="wholeIncumbent">Its incumbent, which gets every point.</param>
    /// <param name="sources">The rows and bounds that hold at the node.</param>
    /// <param name="values">By variable: its one value at the node, or null.</param>
    /// <param name="lemmas">They prove that the variables have those values.</param>
    public SmallerModel(OpenModel whole, Incumbent wholeIncumbent, Inequality[] sources, Fraction?[] values, FixingLemmas lemmas)
    {
        this.whole = whole;
        this.wholeIncumbent = wholeIncumbent;
        this.sources = sources;
        this.values = values;
        this.lemmas = lemmas;
        Constraint[] rows = Array.ConvertAll(sources, row => row.AsConstraint());
        restriction = new(whole.Problem with { Constraints = rows }, values, _ => true);
        Objective objective = restriction.Restrict(whole.Objective);
        offset = objective.Sign * objective.Constant;
        Model = new(restriction.Problem, objective, whole.Cost, whole.Cancellation, whole.Pages);
        Incumbent = new(Model.Problem, objective, Model.Complete);
        if (wholeIncumbent.Best is { } best)
        {
            // The fixings may rule this point out. It only guides the heuristics, and never goes back to the whole model.
            Incumbent.Offer(new Solution(restriction.Restrict(best.Point), best.Value - offset));
        }

        FollowTarget();
        Incumbent.Found = PassOn;
    }

    public OpenModel Model { get; }

    public Incumbent Incumbent { get; }

    /// <summary>Whether anything is left to search. If not, the whole model's search will soon see that for itself.</summary>
    public bool IsWorthSearching =>
        !restriction.IsViolated
        && Model.Problem.IsInteger.Contains(true)
        && (Incumbent.Costs.Count > 0 || wholeIncumbent.Costs.Count == 0);

    /// <summary>The lemma that the fixed variables add no less than the offset, or null if none of them has a cost.</summary>
    private Inequality? OffsetLemma => field ??= ProveOffset();

    /// <summary>A row of this model in the variables of the whole.</summary>
    public Row Widen(Row row) =>
        new(Array.ConvertAll(row.Columns, j => restriction.Columns[j]), row.Values, row.Bound, row.Denominator, row.IsStrict);

    /// <summary>Adds what stands in the whole model for a multiple of a constraint or of the goal row.</summary>
    public void AddWidened(Multiple term, List<Multiple> terms)
    {
        if (term.Of.Kind == RowKind.Goal)
        {
            Inequality cutoff = wholeIncumbent.Cutoff!;
            terms.Add(new(cutoff, term.Factor * wholeIncumbent.Costs.Coefficient(0) / cutoff.Row.Coefficient(0)));
            if (OffsetLemma is { } lemma)
            {
                terms.Add(new(lemma, term.Factor));
            }

            return;
        }

        (int Index, int Sign) key = (term.Of.Index, term.Factor.Sign);
        if (!widened.TryGetValue(key, out Multiple unit))
        {
            unit = widened[key] = Derive(Widen(term.Of.Row), sources[restriction.Rows[key.Index]], key.Sign);
        }

        terms.Add(new(unit.Of, unit.Factor * term.Factor));
    }

    /// <summary>What stands for a restricted row: its source, or else a lemma for the side that has this sign.</summary>
    private Multiple Derive(Row row, Inequality source, int sign)
    {
        Fraction scale = row.Coefficient(0) / source.Row.Coefficient(Array.BinarySearch(source.Row.Columns, row.Columns[0]));
        return row.Count == source.Row.Count
            ? new(source, scale)
            : new(lemmas.Prove(sign > 0 ? row : row.Reversed(), new Multiple(source, sign * scale)), sign);
    }

    private Inequality? ProveOffset()
    {
        Row costs = wholeIncumbent.Costs;
        if (costs.Count == Incumbent.Costs.Count)
        {
            return null;
        }

        IEnumerable<(int, Fraction)> entries = Enumerable
            .Range(0, costs.Count)
            .Where(k => values[costs.Columns[k]] is not null)
            .Select(k => (costs.Columns[k], -costs.Coefficient(k)));
        return lemmas.Prove(Row.Of(SparseVector.Of(entries), -offset));
    }

    /// <summary>A point satisfies all rows of the node, and so those of the whole model.</summary>
    private void PassOn(Solution solution)
    {
        wholeIncumbent.Offer(whole.SolutionAt(restriction.Extend(solution.Point.ToDense(Model.Problem.Dimension))));
        FollowTarget();
    }

    private void FollowTarget()
    {
        if (wholeIncumbent.Target is { } target)
        {
            Incumbent.Aim(target - offset);
        }
    }
}
