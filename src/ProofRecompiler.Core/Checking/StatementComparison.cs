using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>
/// Whether a statement is about a model, and not merely about something that follows from it. Variables match by name. Each row of
/// either must be a row of the other, times a positive number. A row's name only helps to say what differs.
/// </summary>
internal static class StatementComparison
{
    /// <summary>Each difference as a clause.</summary>
    /// <param name="stated">With its claim.</param>
    /// <param name="model">Its claim holds its objective.</param>
    public static IEnumerable<string> Differences(Problem stated, Problem model)
    {
        Dictionary<string, int> columnOf = model.Variables.Index().ToDictionary(column => column.Item, column => column.Index);
        string[] strangers =
        [
            .. stated.Variables.Where(name => !columnOf.ContainsKey(name)).Select(name => $"the variable {name} is not in the model"),
            .. model.Variables.Except(stated.Variables).Select(name => $"the model's variable {name} is missing"),
        ];
        if (strangers.Length > 0)
        {
            return strangers;
        }

        int[] columns = Array.ConvertAll(stated.Variables, name => columnOf[name]);
        var image = new ModelImage(stated, model, columns);
        return stated
            .Variables.Index()
            .Where(variable => stated.IsInteger[variable.Index] != model.IsInteger[columns[variable.Index]])
            .Select(variable => $"the variable {variable.Item} is {Contrast(Kind(variable.Index, true), Kind(variable.Index, false))}")
            .Concat(Rows(Array.ConvertAll(stated.Constraints, row => row with { Row = image.Of(row.Row) }), model))
            .Concat(
                stated.Claim is Claim.Range { Objective: var own } range && (range.Dual ?? range.Primal) is not null
                    ? Objectives(own with { Direction = image.Of(own.Direction) }, image.Objective, model)
                    : []
            );

        string Kind(int j, bool isOwn) => stated.IsInteger[j] == isOwn ? "integer" : "continuous";
    }

    private static string Contrast(string own, string wanted) => $"{own}, but {wanted} in the model";

    private static IEnumerable<string> Rows(Constraint[] rows, Problem model)
    {
        (List<Constraint> added, List<Constraint> missing) = (Beyond(rows, model.Constraints), Beyond(model.Constraints, rows));
        (var stated, var wanted) = (rows.ToLookup(row => row.Name), model.Constraints.ToLookup(row => row.Name));
        return added
            .Select(row => Changed(row, wanted[row.Name].FirstOrDefault()) ?? $"{Subject(row)}, {Whole(row)}, is not in the model")
            .Concat(
                missing.Select(row =>
                    Changed(stated[row.Name].FirstOrDefault(), row) ?? $"the model's row {row.Name}, {Whole(row)}, is missing"
                )
            )
            .Distinct();

        string Whole(Constraint row) => ProblemComparison.Text(row, model);

        string? Changed(Constraint? row, Constraint? original) =>
            row is null || original is null ? null : $"in {Subject(row)}, {string.Join(", and ", Changes(row, original, model))}";

        static string Subject(Constraint row) => $"the {(row.Row.Count == 1 ? "bound" : "row")} {row.Name}";
    }

    /// <summary>The rows that say something which none of the others says.</summary>
    private static List<Constraint> Beyond(Constraint[] rows, Constraint[] others)
    {
        HashSet<(Row, Fraction)> known = [.. others.SelectMany(Halves)];
        return [.. rows.Where(row => !Halves(row).All(known.Contains))];

        static IEnumerable<(Row, Fraction)> Halves(Constraint row) =>
            (row.Sense == Sense.Equal ? [row.Row, row.Row.Reversed()] : (Row[])[row.Row]).Select(ModelImage.Normalized);
    }

    private static IEnumerable<string> Changes(Constraint row, Constraint wanted, Problem model) =>
        Coefficients(row.Stated.Direction(), wanted.Stated.Direction(), model)
            .Concat(Change("the sense", Text(row.Sense), Text(wanted.Sense)))
            .Concat(Change("the right-hand side", row.Stated.Rhs, wanted.Stated.Rhs));

    private static IEnumerable<string> Objectives(Objective own, Objective wanted, Problem model) =>
        Coefficients(own.Direction, wanted.Direction, model)
            .Concat(Change("the constant", own.Constant, wanted.Constant))
            .Concat(Change("the sense", own.Maximize ? "max" : "min", wanted.Maximize ? "max" : "min"))
            .Select(change => $"in the objective, {change}");

    /// <summary>The first one that differs.</summary>
    private static string[] Coefficients(SparseVector own, SparseVector wanted, Problem model)
    {
        (Fraction[] ours, Fraction[] theirs) = (own.ToDense(model.Dimension), wanted.ToDense(model.Dimension));
        int j = ours.AsSpan().CommonPrefixLength(theirs);
        return j < ours.Length ? Change($"the coefficient of {model.Variables[j]}", ours[j], theirs[j]) : [];
    }

    private static string[] Change(string subject, Fraction own, Fraction wanted) =>
        own == wanted ? [] : [$"{subject} is {Contrast(RowText.Number(own), RowText.Number(wanted))}"];

    private static string[] Change(string subject, string own, string wanted) =>
        own == wanted ? [] : [$"{subject} is {Contrast(own, wanted)}"];

    private static string Text(Sense sense) => sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" };
}
