using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

internal enum MismatchKind
{
    Variables,
    Integrality,
    Row,
    Objective,
    Solution,
}

/// <summary>What keeps a proof from being one about a model, with the proof's variable or row where there is one.</summary>
internal readonly record struct Mismatch(MismatchKind Kind, int Index = -1);

/// <summary>
/// A proof's problem in the variables of a model. If each row and each integrality that the proof relies on holds in the model,
/// then each point of the model is one that the proof speaks of.
/// </summary>
/// <param name="proven">The proof's problem.</param>
/// <param name="model">Its claim holds its objective, and has no sides.</param>
/// <param name="columns">For each of the proof's variables, the model's.</param>
internal sealed class ModelImage(Problem proven, Problem model, int[] columns)
{
    /// <summary>For each direction in coprime integers, the tightest limit that a constraint of the model gives it.</summary>
    private readonly Dictionary<Row, (int Constraint, Fraction Limit)> tightest = Tightest(model);

    public Objective Objective => ((Claim.Range)model.Claim).Objective;

    /// <summary>The f with the model's objective = f · the proof's, if there is one.</summary>
    public Fraction? Factor =>
        proven.Claim is Claim.Range { Objective: var own } range && own.Direction.Count == Objective.Direction.Count
            ? (range with { Objective = own with { Direction = Of(own.Direction) } }).FactorTo(Objective)
            : null;

    /// <summary>The row's direction in coprime integers, with b = 0, and its limit.</summary>
    public static (Row Direction, Fraction Limit) Normalized(Row row)
    {
        Integer common = Integer.Max(1, row.Values.Aggregate(Integer.Zero, Integer.Gcd));
        Integer[] values = common.IsOne ? row.Values : Array.ConvertAll(row.Values, value => value / common);
        return (new(row.Columns, values, 0, 1), Fraction.Of(row.Bound, common));
    }

    public SparseVector Of(SparseVector vector) =>
        SparseVector.Of(vector.Columns.Select((j, k) => (columns[j], vector.Values[k])));

    public Row Of(Row row)
    {
        (int[] image, Integer[] values) = (Array.ConvertAll(row.Columns, j => columns[j]), [.. row.Values]);
        Array.Sort(image, values);
        return new(image, values, row.Bound, row.Denominator, row.IsStrict);
    }

    /// <summary>The constraint that implies a row on the model's variables, or null. An integer's bound is rounded.</summary>
    public int? SourceOf(Row row)
    {
        (Row direction, Fraction limit) = Normalized(row);
        return
            tightest.TryGetValue(direction, out var known)
            && (row.Count == 1 && model.IsIntegral(direction) ? known.Limit.Floor() : known.Limit) <= limit
            ? known.Constraint
            : null;
    }

    public Mismatch? FirstMismatch(Reliance reliance)
    {
        if (proven.Ellipsoid is not null || columns.Where(j => (uint)j < model.Dimension).Distinct().Count() != proven.Dimension)
        {
            return new(MismatchKind.Variables);
        }

        for (int j = 0; j < proven.Dimension; j++)
        {
            if (reliance.OnInteger[j] && !model.IsInteger[columns[j]])
            {
                return new(MismatchKind.Integrality, j);
            }
        }

        foreach ((int i, (Row row, Sense sense, _)) in proven.Constraints.Index())
        {
            if (reliance.OnRow[i] && Of(row) is var image && !(Holds(image) && (sense != Sense.Equal || Holds(image.Reversed()))))
            {
                return new(MismatchKind.Row, i);
            }
        }

        return proven.Claim.NeedsProof && !proven.Claim.Implies(new Claim.Infeasible()) && Factor is null
                ? new(MismatchKind.Objective)
            : proven.Solution is { } point && Solutions.Fault(model, Of(point)) is not null ? new(MismatchKind.Solution)
            : null;
    }

    /// <summary>The model with the proof's claim and solution.</summary>
    public Problem Claimed() =>
        model with
        {
            Claim = proven.Claim.Implies(new Claim.Infeasible())
                ? new Claim.Infeasible()
                : new Claim.Range(Objective, ((Claim.Range)proven.Claim).Dual * Factor, null),
            Solution = proven.Solution is { } point ? Of(point) : null,
        };

    private static Dictionary<Row, (int, Fraction)> Tightest(Problem model)
    {
        Dictionary<Row, (int, Fraction Limit)> tightest = [];
        foreach ((int i, Constraint constraint) in model.Constraints.Index())
        {
            foreach (
                Row half in constraint.Sense == Sense.Equal
                    ? [constraint.Row, constraint.Row.Reversed()]
                    : (Row[])[constraint.Row]
            )
            {
                (Row direction, Fraction limit) = Normalized(half);
                ref var known = ref CollectionsMarshal.GetValueRefOrAddDefault(tightest, direction, out bool exists);
                known = exists && known.Limit <= limit ? known : (i, limit);
            }
        }

        return tightest;
    }

    private bool Holds(Row row) => (row.Count == 0 && !row.IsContradiction) || SourceOf(row) is not null;
}
