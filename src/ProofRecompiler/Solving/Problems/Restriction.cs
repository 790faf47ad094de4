using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Solving.Problems;

/// <summary>A problem with some variables set to values, as a smaller problem over the others.</summary>
internal sealed class Restriction
{
    private readonly Fraction?[] values;
    private readonly int[] places;

    /// <param name="problem">The whole problem.</param>
    /// <param name="values">By variable, and null for one that stays.</param>
    /// <param name="isNeeded">Whether a row stays, by its index.</param>
    public Restriction(Problem problem, Fraction?[] values, Func<int, bool> isNeeded)
    {
        this.values = values;
        places = new int[values.Length];
        Columns = [.. Enumerable.Range(0, values.Length).Where(j => values[j] is null)];
        for (int k = 0; k < Columns.Length; k++)
        {
            places[Columns[k]] = k;
        }

        List<Constraint> rows = [];
        List<int> kept = [];
        for (int i = 0; i < problem.Constraints.Length; i++)
        {
            Constraint whole = problem.Constraints[i];
            if (isNeeded(i) && Restrict(whole.Row) is var row)
            {
                if (row.Count > 0)
                {
                    rows.Add(whole with { Row = row });
                    kept.Add(i);
                }

                IsViolated |= row.Count == 0 && (row.Bound.Sign < 0 || (row.Bound.Sign > 0 && whole.Sense == Sense.Equal));
            }
        }

        Rows = [.. kept];
        Problem = new(
            Array.ConvertAll(Columns, j => problem.Variables[j]),
            Array.ConvertAll(Columns, j => problem.IsInteger[j]),
            [.. rows]
        );
    }

    public Problem Problem { get; }

    /// <summary>For each variable that stays, its place in the whole problem.</summary>
    public int[] Columns { get; }

    /// <summary>The same for each row that stays.</summary>
    public int[] Rows { get; }

    /// <summary>Whether the values violate a row on their own.</summary>
    public bool IsViolated { get; }

    /// <summary>The row over the variables that stay, times a positive number.</summary>
    public Row Restrict(Row row)
    {
        Fraction bound = row.Bound;
        int count = 0;
        for (int k = 0; k < row.Count; k++)
        {
            if (values[row.Columns[k]] is not { } value)
            {
                count++;
            }
            else if (!value.IsZero)
            {
                bound -= row.Values[k] * value;
            }
        }

        var kept = new Row(new int[count], new Integer[count], bound.Numerator, 1);
        for (int k = 0, next = 0; next < count; k++)
        {
            if (values[row.Columns[k]] is null)
            {
                kept.Columns[next] = places[row.Columns[k]];
                kept.Values[next] = row.Values[k] * bound.Denominator;
                next++;
            }
        }

        return kept;
    }

    /// <summary>The objective over the variables that stay, with what the others add as its constant.</summary>
    public Objective Restrict(Objective objective)
    {
        IEnumerable<(int Column, Fraction Value)> entries = objective.Direction.Columns.Zip(objective.Direction.Values);
        return new(objective.Maximize, Restrict(objective.Direction))
        {
            Constant = entries.Aggregate(Fraction.Zero, (sum, entry) => sum + (entry.Value * (values[entry.Column] ?? 0))),
        };
    }

    /// <summary>The entries on the variables that stay.</summary>
    public SparseVector Restrict(SparseVector vector) =>
        SparseVector.Of(
            vector
                .Columns.Zip(vector.Values)
                .Where(entry => values[entry.First] is null)
                .Select(entry => (places[entry.First], entry.Second))
        );

    /// <summary>The point of the whole problem.</summary>
    public SparseVector Extend(Fraction[] point) => SparseVector.Dense(values.Select((value, j) => value ?? point[places[j]]));
}
