using System.Globalization;
using System.Text.Json;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Benchmarks;

/// <summary>
/// A model as text that does not depend on what writers may change: names, order, the split of a range, slack variables, fixed
/// variables that carry a constant, and unused variables. Numbers are compared to twelve digits, as writers hold doubles.
/// </summary>
internal sealed class ModelMeaning(bool maximize, double constant, ModelMeaning.Column[] columns, List<ModelMeaning.Line> rows)
{
    private const double Infinity = double.PositiveInfinity;

    /// <summary>From the JSON that writers.py leaves beside a model.</summary>
    public static ModelMeaning AsBuilt(string path)
    {
        using var file = JsonDocument.Parse(File.ReadAllText(path));
        JsonElement model = file.RootElement;
        Column[] columns =
        [
            .. model
                .GetProperty("columns")
                .EnumerateArray()
                .Select(column => new Column(column.GetProperty("integer").GetBoolean(), column.GetProperty("cost").GetDouble())
                {
                    Lower = Limit(column, "lower", -Infinity),
                    Upper = Limit(column, "upper", Infinity),
                }),
        ];
        IEnumerable<Line> rows = model
            .GetProperty("rows")
            .EnumerateArray()
            .Select(row => new Line(
                row.GetProperty("terms").EnumerateArray().ToDictionary(term => term[0].GetInt32(), term => term[1].GetDouble()),
                Limit(row, "lower", -Infinity),
                Limit(row, "upper", Infinity)
            ));
        return new(model.GetProperty("maximize").GetBoolean(), model.GetProperty("constant").GetDouble(), columns, [.. rows]);

        static double Limit(JsonElement item, string key, double otherwise) =>
            item.GetProperty(key) is { ValueKind: JsonValueKind.Number } limit ? limit.GetDouble() : otherwise;
    }

    public static ModelMeaning AsRead(Problem problem)
    {
        Objective objective = problem.Layout!.Objective;
        Column[] columns =
        [
            .. objective
                .Direction.ToDense(problem.Dimension)
                .Select(
                    (cost, j) =>
                        new Column(problem.IsInteger[j], Real(cost))
                        {
                            IsSlack = problem.Variables[j].StartsWith("~r_", StringComparison.Ordinal),
                        }
                ),
        ];
        IEnumerable<Line> rows = problem.Constraints.Select(row => new Line(
            row.Row.Columns.Index().ToDictionary(term => term.Item, term => Real(row.Row.Coefficient(term.Index))),
            row.Sense == Sense.Equal ? Real(row.Row.Rhs) : -Infinity,
            Real(row.Row.Rhs)
        ));
        return new(objective.Maximize, Real(objective.Constant), columns, [.. rows]);

        static double Real(Fraction value) => (double)(Rationals.Rational)value;
    }

    /// <summary>What writers make of a maximum that they cannot state: a minimum of the same costs, or of the negated ones.</summary>
    public ModelMeaning[] AsMinima() =>
        [
            new(false, constant, columns, rows),
            new(false, -constant, [.. columns.Select(column => column with { Cost = -column.Cost })], rows),
        ];

    public override string ToString()
    {
        Column[] all = [.. columns.Select(column => column with { })];
        foreach (Line row in rows.Where(row => row.Terms.Count == 1))
        {
            (int j, double value) = row.Terms.Single();
            all[j].Lower = Math.Max(all[j].Lower, (value > 0 ? row.Lower : row.Upper) / value);
            all[j].Upper = Math.Min(all[j].Upper, (value > 0 ? row.Upper : row.Lower) / value);
        }

        Line[] halves = [.. rows.Where(row => row.Terms.Count > 1).Select(row => WithoutSlack(row, all)).SelectMany(Halves)];
        string[] names = [.. all.Select((column, j) => Name(column, j, halves))];
        HashSet<int> inRows = [.. halves.SelectMany(row => row.Terms.Keys)];
        bool[] isConstant = [.. all.Select((column, j) => column.Lower == column.Upper && !inRows.Contains(j))];
        IEnumerable<string> parts = halves
            .Select(row =>
                $"{Sorted(row.Terms.Select(term => $"{Text(term.Value)} {names[term.Key]}"), " + ")} <= {Text(row.Upper)}"
            )
            .Concat(names.Where((_, j) => all[j].Cost != 0 && !isConstant[j]));
        double offset = constant + all.Where((_, j) => isConstant[j]).Sum(column => column.Cost * column.Lower);
        return $"{(maximize ? "max" : "min")} {Text(offset)}\n{Sorted(parts, "\n")}";
    }

    private static Line WithoutSlack(Line row, Column[] columns) =>
        row.Terms.Keys.Where(j => columns[j].IsSlack).ToArray() is [var slack]
        && row.Terms[slack] == (row.Lower == row.Upper ? -1 : 0)
            ? new(
                row.Terms.Where(term => term.Key != slack).ToDictionary(),
                row.Lower + columns[slack].Lower,
                row.Upper + columns[slack].Upper
            )
            : row;

    private static IEnumerable<Line> Halves(Line row) =>
        new[] { row, new(row.Terms.ToDictionary(term => term.Key, term => -term.Value), -Infinity, -row.Lower) }.Where(half =>
            double.IsFinite(half.Upper)
        );

    /// <summary>All that the model says of a variable.</summary>
    private static string Name(Column column, int j, Line[] rows) =>
        $"({(column.IsInteger && column.Lower != column.Upper ? "integer" : "real")} in [{Text(column.Lower)}, {Text(column.Upper)}] costs {Text(column.Cost)}: "
        + $"{Sorted(rows.Where(row => row.Terms.ContainsKey(j)).Select(row => $"{Text(row.Terms[j])}/{Text(row.Upper)}"), " ")})";

    private static string Sorted(IEnumerable<string> parts, string between) =>
        string.Join(between, parts.Order(StringComparer.Ordinal));

    private static string Text(double value) => value == 0 ? "0" : value.ToString("G12", CultureInfo.InvariantCulture);

    internal sealed record Column(bool IsInteger, double Cost)
    {
        /// <summary>Whether it is the variable that GLPK adds to write a range as an equation.</summary>
        public bool IsSlack { get; init; }

        public double Lower { get; set; } = -Infinity;

        public double Upper { get; set; } = Infinity;
    }

    internal sealed record Line(Dictionary<int, double> Terms, double Lower, double Upper);
}
