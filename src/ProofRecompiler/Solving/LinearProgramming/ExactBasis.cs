using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.LinearProgramming;

/// <summary>
/// An exact basis that solves a linear system for each answer, which suits a large sparse one that takes few pivots. Its slots
/// are <see cref="Rows"/>, and then a free one for each of <see cref="Pinned"/>. Rows on one variable fix it outright, so only
/// the other rows and variables form a system to solve.
/// </summary>
internal sealed class ExactBasis(int dimension) : IExactBasis
{
    private ScaledVector? vertex;
    private ScaledVector? drift;
    private bool? hasStrictRow;
    private Row? costs;

    /// <summary>The rows held tight.</summary>
    public List<Inequality> Rows { get; } = [];

    /// <summary>The variables pinned at 0. With <see cref="Rows"/> they number the dimension.</summary>
    public List<int> Pinned { get; } = [];

    public ScaledVector Vertex => vertex ??= Solve(row => row.Row.Bound)!.Value;

    public ScaledVector? Drift => HasStrictRow ? drift ??= Solve(row => row.Row.IsStrict ? -1 : 0) : null;

    public double Work { get; private set; }

    public CancellationToken Cancellation { get; set; }

    private bool HasStrictRow => hasStrictRow ??= Rows.Exists(row => row.Row.IsStrict);

    public static ExactBasis Origin(int dimension)
    {
        var basis = new ExactBasis(dimension);
        basis.Pinned.AddRange(Enumerable.Range(0, dimension));
        return basis;
    }

    public Inequality? RowAt(int slot) => slot < Rows.Count ? Rows[slot] : null;

    public ScaledVector Ray(int slot) =>
        (slot < Rows.Count ? Solve(row => row == Rows[slot] ? -1 : 0) : Solve(_ => 0, Pinned[slot - Rows.Count]))!.Value;

    public Integer Descent(int slot) => Rows[slot].Row is { Count: 1 } bound ? Integer.Abs(bound.Values[0]) : 1;

    public void SetCosts(Func<int, int> weightOf)
    {
        var sum = new Integer[dimension];
        foreach ((int slot, Inequality row) in Rows.Index())
        {
            Accumulate(sum, row.Row, -weightOf(slot));
        }

        costs = Row.Dense(sum, 0);
    }

    public Integer[] Prices() => Slopes(costs!).Values;

    public void Flip(int slot, Inequality opposite) => Exchange(slot, opposite, default);

    public void Exchange(int slot, Inequality entering, ScaledVector slopes)
    {
        if (slot < Rows.Count)
        {
            Rows[slot] = entering;
        }
        else
        {
            Pinned.RemoveAt(slot - Rows.Count);
            Rows.Add(entering);
        }

        vertex = null;
        drift = null;
        hasStrictRow = null;
    }

    /// <summary>Roughly the word multiplications of one solve with these rows.</summary>
    private static double Cost(IEnumerable<Inequality> rows)
    {
        double size = 0;
        double words = 0;
        foreach (Inequality row in rows.Where(row => row.Row.Count > 1))
        {
            size++;
            words += row.Row.MaxBits / 64.0;
        }

        return (size + 1) * (size + 1) * (size + 1) * (10 + (words * words / 4));
    }

    /// <summary>
    /// The point at which each row's left side has the given value, and the pinned variables are 0, all but
    /// <paramref name="moved"/>, which is 1. Null if the conditions are dependent.
    /// </summary>
    private ScaledVector? Solve(Func<Inequality, Integer> valueOf, int moved = -1)
    {
        (List<Inequality> general, List<int> open, int[] positions) = Partition();
        Integer scale = Rows.Where(row => row.Row.Count == 1)
            .Aggregate(Integer.One, (lcm, row) => Integer.Lcm(lcm, Integer.Abs(row.Row.Values[0])));
        var point = new Integer[dimension];
        foreach (Inequality bound in Rows.Where(row => row.Row.Count == 1))
        {
            point[bound.Row.Columns[0]] = valueOf(bound) * (scale / bound.Row.Values[0]);
        }

        if (moved >= 0)
        {
            point[moved] = scale;
        }

        IntegerColumn[] columns = [.. open.Select(_ => new IntegerColumn())];
        foreach ((int i, IntegerColumn row) in Restricted(general, positions).Index())
        {
            row.ForEach(entry => columns[entry.Index].Add((i, entry.Value)));
        }

        Integer[] target = [.. general.Select(row => (valueOf(row) * scale) - new ScaledVector(point, scale).Dot(row.Row))];
        if (Solve(columns, target, out Integer denominator) is not { } solution)
        {
            return null;
        }

        for (int j = 0; j < dimension; j++)
        {
            point[j] = positions[j] >= 0 ? solution[positions[j]] : point[j] * denominator;
        }

        return new(point, scale * denominator);
    }

    /// <summary>Whether the conditions are independent, which a basis taken over from floating point may not be.</summary>
    public bool IsRegular()
    {
        // Dependent rows miss all targets but a vanishing share, and nothing in a file is related to this one.
        (List<Inequality> general, List<int> open, int[] positions) = Partition();
        Integer[] target =
        [
            .. open.Select(j =>
                (Integer)(long)(unchecked((ulong)(j + 1) * (ulong)(j + 77) * 0x9E3779B97F4A7C15 * 0xD1342543DE82EF95) >> 8)
            ),
        ];
        return general.Count == open.Count && Solve(Restricted(general, positions), target, out _) is not null;
    }

    public ScaledVector Slopes(Row row)
    {
        // The row is written as a combination of the conditions, and each slope is minus a multiplier.
        (List<Inequality> general, List<int> open, int[] positions) = Partition();
        var wanted = new Integer[open.Count];
        var rest = new Integer[dimension];
        for (int k = 0; k < row.Count; k++)
        {
            if (positions[row.Columns[k]] >= 0)
            {
                wanted[positions[row.Columns[k]]] = row.Values[k];
            }
        }

        Integer[] solution = Solve(Restricted(general, positions), wanted, out Integer denominator)!;
        Accumulate(rest, row, denominator);
        foreach ((int i, Inequality tight) in general.Index())
        {
            Accumulate(rest, tight.Row, -solution[i]);
        }

        var slopes = new Integer[dimension];
        for (int i = 0, next = 0; i < Rows.Count; i++)
        {
            Row tight = Rows[i].Row;
            slopes[i] = tight.Count == 1 ? -tight.Values[0].Sign * rest[tight.Columns[0]] : -solution[next++];
        }

        foreach ((int i, int column) in Pinned.Index())
        {
            slopes[Rows.Count + i] = rest[column];
        }

        return new(slopes, denominator);
    }

    private static void Accumulate(Integer[] sum, Row row, Integer factor)
    {
        for (int k = 0; k < row.Count && !factor.IsZero; k++)
        {
            sum[row.Columns[k]] = Integer.MultiplyAdd(factor, row.Values[k], sum[row.Columns[k]]);
        }
    }

    /// <summary>Each row's values on the variables that are solved for.</summary>
    private static IntegerColumn[] Restricted(List<Inequality> general, int[] positions) =>
        [
            .. general.Select(inequality =>
            {
                Row row = inequality.Row;
                var column = new IntegerColumn();
                for (int k = 0; k < row.Count; k++)
                {
                    if (positions[row.Columns[k]] >= 0)
                    {
                        column.Add((positions[row.Columns[k]], row.Values[k]));
                    }
                }

                return column;
            }),
        ];

    private Integer[]? Solve(IntegerColumn[] columns, Integer[] target, out Integer denominator)
    {
        long work = 0;
        return LinearSystem.Solve(columns, target, double.PositiveInfinity, ref work, out denominator, Cancellation);
    }

    private (List<Inequality> General, List<int> Open, int[] Positions) Partition()
    {
        var positions = new int[dimension];
        foreach (int column in Pinned.Concat(Rows.Where(row => row.Row.Count == 1).Select(row => row.Row.Columns[0])))
        {
            positions[column] = -1;
        }

        List<int> open = [.. Enumerable.Range(0, dimension).Where(j => positions[j] == 0)];
        foreach ((int position, int column) in open.Index())
        {
            positions[column] = position;
        }

        Work += Cost(Rows) + (20.0 * dimension);
        return ([.. Rows.Where(row => row.Row.Count != 1)], open, positions);
    }
}
