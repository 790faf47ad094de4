using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Models;

/// <summary>A small bounded model with at most one continuous variable, the last, so that enumeration solves it.</summary>
internal sealed record RandomModel(
    bool Maximize,
    Fraction[] Costs,
    Fraction Constant,
    RandomModel.Line[] Rows,
    RandomModel.Column[] Columns
)
{
    public static RandomModel Next(Random random)
    {
        int n = random.Next(2, 6);
        Column[] columns =
        [
            .. Enumerable
                .Range(0, n)
                .Select(j =>
                {
                    Fraction lower = random.Next(3) == 0 ? Fraction.Of(random.Next(-6, 3), 2) : 0;
                    return new Column(lower, lower + random.Next(1, 5), j < n - 1 || random.Next(2) == 0);
                }),
        ];
        return new(
            random.Next(2) == 0,
            Vector(),
            random.Next(3) == 0 ? Number(random) : 0,
            [
                .. Enumerable
                    .Range(0, random.Next(1, 5))
                    .Select(_ => new Line(Vector(), random.Next(7) / 3 == 2 ? 0 : (2 * random.Next(2)) - 1, Number(random))),
            ],
            columns
        );

        Fraction[] Vector() => [.. columns.Select(_ => random.Next(5) == 0 ? 0 : Number(random))];
    }

    /// <summary>The model with one number, bound, sense or integrality changed.</summary>
    public RandomModel Changed(Random random)
    {
        (int i, int j, Line[] rows, Column[] columns) = (
            random.Next(Rows.Length),
            random.Next(Columns.Length),
            [.. Rows],
            [.. Columns]
        );
        Fraction step = Fraction.Of((2 * random.Next(2)) - 1, random.Next(2) == 0 ? 1 : 10);
        int kind = random.Next(9);
        rows[i] = kind switch
        {
            0 => rows[i] with { Rhs = rows[i].Rhs + step },
            1 => rows[i] with { Values = Nudged(rows[i].Values) },
            2 => rows[i] with { Sense = ((rows[i].Sense + 1 + random.Next(1, 3)) % 3) - 1 },
            _ => rows[i],
        };
        columns[j] =
            kind == 3 ? columns[j] with { Lower = columns[j].Lower + step }
            : kind == 4 ? columns[j] with { Upper = columns[j].Upper + step }
            : columns[j];
        columns[^1] = columns[^1] with { IsInteger = columns[^1].IsInteger != (kind == 5) };
        return new(Maximize != (kind == 6), kind == 7 ? Nudged(Costs) : Costs, Constant + (kind == 8 ? step : 0), rows, columns);

        Fraction[] Nudged(Fraction[] values) => [.. values.Select((value, k) => k == j ? value + step : value)];
    }

    /// <summary>By enumeration; null if the model is infeasible.</summary>
    public Fraction? Optimum()
    {
        IEnumerable<Fraction[]> points =
        [
            [],
        ];
        foreach (Column column in Columns)
        {
            points = points.SelectMany(point => Candidates(column, point).Select(value => (Fraction[])[.. point, value]));
        }

        IEnumerable<Fraction?> values = points
            .Where(point =>
                Rows.All(row => (Dot(row.Values, point) - row.Rhs).Sign is var sign && (sign == 0 || sign == row.Sense))
            )
            .Select(point => (Fraction?)(Dot(Costs, point) + Constant));
        return Maximize ? values.Max() : values.Min();
    }

    public string ToLp() =>
        $"{(Maximize ? "Maximize" : "Minimize")}\n cost: {Sum(Costs)} {Signed(Constant)}\nSubject To\n"
        + string.Concat(
            Rows.Select(
                (row, i) => $" r{i}: {Sum(row.Values)} {(row.Sense == 0 ? "=" : row.Sense < 0 ? "<=" : ">=")} {Signed(row.Rhs)}\n"
            )
        )
        + $"Bounds\n{string.Concat(Columns.Select((column, j) => $" {Signed(column.Lower)} <= v{j} <= {Signed(column.Upper)}\n"))}"
        + $"Generals\n{string.Concat(Columns.Select((column, j) => column.IsInteger ? $" v{j}" : ""))}\nEnd\n";

    private static Fraction Number(Random random) => Fraction.Of(random.Next(-20, 21), random.Next(3) == 0 ? 10 : 1);

    private static Fraction Dot(Fraction[] values, Fraction[] point) =>
        values.Zip(point, (a, x) => a * x).Aggregate(Fraction.Zero, (sum, term) => sum + term);

    private static string Sum(Fraction[] values) => string.Join(' ', values.Select((value, j) => $"{Signed(value)} v{j}"));

    /// <summary>Tenths are written as decimals or with an exponent, which SCIP would read as a double.</summary>
    private static string Signed(Fraction value) =>
        (value.Sign < 0 ? "-" : "+")
        + (
            Fraction.Abs(value * 10).Numerator.Small is var tenths && value.IsInteger ? $"{tenths / 10}"
            : tenths % 3 == 0 ? $"{tenths}e-1"
            : $"{tenths / 10}.{tenths % 10}"
        );

    /// <summary>The best value of a continuous variable is a bound, or makes a row tight.</summary>
    private IEnumerable<Fraction> Candidates(Column column, Fraction[] before) =>
        (
            column.IsInteger
                ? Enumerable.Range(-8, 20).Select(value => (Fraction)value)
                : Rows.Where(row => !row.Values[^1].IsZero)
                    .Select(row => (row.Rhs - Dot(row.Values, before)) / row.Values[^1])
                    .Concat([column.Lower, column.Upper])
        ).Where(value => value >= column.Lower && value <= column.Upper);

    /// <summary>The sense is −1 for ≤, 0 for = and 1 for ≥.</summary>
    internal sealed record Line(Fraction[] Values, int Sense, Fraction Rhs);

    internal sealed record Column(Fraction Lower, Fraction Upper, bool IsInteger);
}
