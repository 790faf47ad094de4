using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>Whether two files state the same body. Variables and rows match by position, whatever their names.</summary>
internal static class ProblemComparison
{
    /// <summary>Null if they do; otherwise the first difference.</summary>
    public static string? Difference(Problem proven, Problem original)
    {
        if (proven.Dimension != original.Dimension)
        {
            return $"the number of variables is {proven.Dimension}, not {original.Dimension}";
        }

        int column = proven.IsInteger.AsSpan().CommonPrefixLength(original.IsInteger);
        if (column < proven.Dimension)
        {
            return $"the variable {proven.Variables[column]} is {(proven.IsInteger[column] ? "integer, not continuous" : "continuous, not integer")}";
        }

        if (proven.Constraints.Length != original.Constraints.Length)
        {
            return $"the number of constraints is {proven.Constraints.Length}, not {original.Constraints.Length}";
        }

        foreach ((int i, (Constraint ours, Constraint theirs)) in proven.Constraints.Zip(original.Constraints).Index())
        {
            if (!ours.Row.Equals(theirs.Row) || (ours.Sense == Sense.Equal) != (theirs.Sense == Sense.Equal))
            {
                return $"row {i} is {Text(ours, proven)}, not {Text(theirs, original)}";
            }
        }

        return Entries(proven.Ellipsoid).SequenceEqual(Entries(original.Ellipsoid)) ? null : "the ellipsoid differs";
    }

    /// <summary>Null if the problem's claim implies the wanted one, which is about the original; otherwise both claims.</summary>
    public static string? Shortfall(Problem proven, Claim wanted, Problem original) =>
        proven.Claim.Implies(wanted)
            ? null
            : $"it shows that {ClaimText.Of(proven.Claim, proven)}, not that {ClaimText.Of(wanted, original)}";

    /// <summary>
    /// Null unless a variable bears the name that the original gives to another; otherwise the first that does.
    /// </summary>
    public static string? SwappedName(Problem proven, Problem original)
    {
        ILookup<string, int> columns = original.Variables.Index().ToLookup(entry => entry.Item, entry => entry.Index);
        return proven
            .Variables.Zip(original.Variables)
            .Index()
            .Where(pair => pair.Item.First != pair.Item.Second && columns.Contains(pair.Item.First))
            .Select(pair =>
                $"variables have swapped names: {pair.Item.First} stands where the original has {pair.Item.Second}, "
                + "and variables match by position"
            )
            .FirstOrDefault();
    }

    private static Fraction[] Entries(Ellipsoid? body) =>
        body is null ? [] : [body.RadiusSquared, .. body.Center, .. body.Matrix.SelectMany(row => row)];

    public static string Text(Constraint constraint, Problem problem) =>
        $"{RowText.Of(constraint.Stated.Direction(), problem.Variables)} "
        + $"{constraint.Sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" }} {RowText.Number(constraint.Stated.Rhs)}";
}
