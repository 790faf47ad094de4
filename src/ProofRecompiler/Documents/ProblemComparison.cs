using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Documents;

/// <summary>
/// Whether two files state the same problem and claim. Variables and rows match by position, whatever their names.
/// </summary>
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

        return !Entries(proven.Ellipsoid).SequenceEqual(Entries(original.Ellipsoid)) ? "the ellipsoid differs"
            : !Equals(proven.Objective?.GoalRow(), original.Objective?.GoalRow())
                ? $"the claim is that {Claim(proven)}, not that {Claim(original)}"
            : proven.Vipr is { } range && original.Vipr is { } originalRange && range.PrimalBound != originalRange.PrimalBound
                ? "the claimed range differs"
            : !Equals(proven.Solution, original.Solution) ? "the solution differs"
            : null;
    }

    /// <summary>What a valid proof about the problem shows, as a clause.</summary>
    public static string Claim(Problem problem) =>
        problem.Objective switch
        {
            null when problem.Vipr is { IsPrimalOnly: true } => "the solution meets the stated bound",
            null => $"the problem has no {(problem.IsInteger.Contains(false) ? "mixed-integer" : "integer")} solution",
            var goal =>
                $"the {(goal.Maximize ? "maximum" : "minimum")} of {RowText.Of(goal.Direction, problem.Variables, maxTerms: 3)} is "
                    + (
                        problem.Solution?.Dot(goal.Direction.ToDense(problem.Dimension)) == goal.Bound ? ""
                        : goal.Maximize ? "at most "
                        : "at least "
                    )
                    + RowText.Number(goal.Bound),
        };

    private static Fraction[] Entries(Ellipsoid? body) =>
        body is null ? [] : [body.RadiusSquared, .. body.Center, .. body.Matrix.SelectMany(row => row)];

    private static string Text(Constraint constraint, Problem problem) =>
        $"{RowText.Of(constraint.Stated.Direction(), problem.Variables)} "
        + $"{constraint.Sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" }} {RowText.Number(constraint.Stated.Rhs)}";
}
