using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>The bounds that --box appends to a problem: how far out they lie, and how a verdict knows them again.</summary>
internal static class AddedBox
{
    /// <summary>
    /// The exponent of their limit, which is a power of two above (d+1)·Δ, where d is the dimension and Δ is Hadamard's bound on
    /// the subdeterminants of the rows. A rational polyhedron that holds a mixed-integer point holds one within that.
    /// </summary>
    public static int Exponent(Problem problem) =>
        ((Integer)(problem.Dimension + 1)).BitLength
        + problem
            .Constraints.Select(constraint => constraint.Row)
            .Concat(problem.Goal is { } goal ? [goal] : [])
            .Select(row => row.Values.Append(row.Bound).Aggregate(Integer.Zero, (sum, value) => sum + (value * value)))
            .Select(squaredLength => (squaredLength.BitLength + 1) / 2)
            .OrderDescending()
            .Take(problem.Dimension + 1)
            .Sum();

    /// <summary>
    /// Whether the problem ends in such rows. A name alone does not make one: its limit must be the very one above.
    /// </summary>
    public static bool Ends(Problem problem)
    {
        Constraint[] rows = problem.Constraints;
        int first = Array.FindLastIndex(rows, row => !IsNamedSo(row) || row.Row.Bound != rows[^1].Row.Bound) + 1;
        return first < rows.Length && rows[^1].Row.Rhs == Integer.One << Exponent(problem with { Constraints = rows[..first] });

        static bool IsNamedSo(Constraint row) =>
            row.Row.Count == 1
            && row.Name?.StartsWith(row.Row.Values[0].Sign < 0 ? "box_lower_" : "box_upper_", StringComparison.Ordinal) == true;
    }
}
