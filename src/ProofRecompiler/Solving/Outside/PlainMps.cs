using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Solving.Outside;

/// <summary>
/// Writes a model as MPS that no solver misreads: a minimum with plain names, every bound spelt out, and no range or constant.
/// </summary>
internal static class PlainMps
{
    /// <summary>The model's column for a variable of SCIP's certificate, or −1.</summary>
    public static int ColumnOf(string name) =>
        name is ['t', '_', 'x', .. var digits] && int.TryParse(digits, out int column) ? column : -1;

    /// <summary>The names that the file gives to the model's variables.</summary>
    public static string[] Names(Problem model) => [.. Enumerable.Range(0, model.Dimension).Select(column => $"x{column}")];

    /// <summary>For exact SCIP, which reads a fraction exactly and an exponent as a double.</summary>
    public static string Exactly(Fraction value) => value.ToString();

    public static void Write(Problem model, TextWriter text, Func<Fraction, string> spell)
    {
        (Objective objective, int boundCount) = model.Layout!;
        List<string>[] entries =
        [
            .. objective
                .Direction.ToDense(model.Dimension)
                .Select(cost => (List<string>)[$"cost {spell(cost * objective.Sign)}"]),
        ];
        Row[] rows = [.. model.Constraints.Skip(boundCount).Select(row => row.Row)];
        text.WriteLine("NAME model\nROWS\n N cost");
        foreach ((int i, Row row) in rows.Index())
        {
            text.WriteLine($" {(model.Constraints[boundCount + i].Sense == Sense.Equal ? 'E' : 'L')} r{i}");
            for (int k = 0; k < row.Count; k++)
            {
                entries[row.Columns[k]].Add($"r{i} {spell(row.Coefficient(k))}");
            }
        }

        text.WriteLine("COLUMNS");
        foreach ((int column, List<string> lines) in entries.Index())
        {
            text.Write(model.IsInteger[column] ? Line("m", "'MARKER' 'INTORG'") : "");
            lines.ForEach(entry => text.Write(Line($"x{column}", entry)));
            text.Write(model.IsInteger[column] ? Line("m", "'MARKER' 'INTEND'") : "");
        }

        text.Write($"RHS\n{string.Concat(rows.Select((row, i) => Line("rhs", $"r{i} {spell(row.Rhs)}")))}BOUNDS\n");
        ILookup<int, Constraint> bounds = model.Constraints.Take(boundCount).ToLookup(row => row.Row.Columns[0]);
        for (int column = 0; column < model.Dimension; column++)
        {
            foreach (
                (Sense sense, string finite, string infinite) in ((Sense, string, string)[])
                    [(Sense.AtLeast, "LO", "MI"), (Sense.AtMost, "UP", "PL")]
            )
            {
                Fraction? limit = bounds[column].FirstOrDefault(row => row.Sense == sense)?.Row.Rhs;
                limit = limit is { } value && model.IsInteger[column] ? (Fraction)value.Floor() : limit;
                string side = limit is { } at ? spell(sense == Sense.AtLeast ? -at : at) : "";
                text.Write(Line(limit is null ? infinite : finite, $"bounds x{column} {side}"));
            }
        }

        text.WriteLine("ENDATA");

        static string Line(string first, string rest) => $" {first} {rest}\n";
    }
}
