using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

internal enum Sense
{
    AtMost,
    AtLeast,
    Equal,
}

/// <summary>One row of K.</summary>
/// <param name="Row">The row written with ≤, so a ≥ row is negated. This is what a multiplier multiplies.</param>
/// <param name="Sense">The sense as stated.</param>
/// <param name="Name">The name as stated, if any.</param>
internal sealed record Constraint(Row Row, Sense Sense, string? Name = null)
{
    /// <summary>The a and b as stated.</summary>
    public Row Stated => Sense == Sense.AtLeast ? Row.Reversed() : Row;

    public static Constraint Of(SparseVector a, Sense sense, Fraction b, string? name = null) =>
        new(sense == Sense.AtLeast ? Row.Of(a, b).Reversed() : Row.Of(a, b), sense, name);

    /// <summary>The two rows x ≥ lower and x ≤ upper for one variable.</summary>
    public static Constraint[] Bounds(int column, Fraction lower, Fraction upper) =>
        [Of(new([column], [1]), Sense.AtLeast, lower), Of(new([column], [1]), Sense.AtMost, upper)];
}

/// <summary>The claim that no feasible point is better than <paramref name="Bound"/>.</summary>
internal sealed record Objective(bool Maximize, SparseVector Direction, Fraction Bound)
{
    /// <summary>The negation of the claim: a·x &lt; bound for min, and −a·x &lt; −bound for max.</summary>
    public Row GoalRow() =>
        Maximize ? Row.Of(Direction.Negated(), -Bound, isStrict: true) : Row.Of(Direction, Bound, isStrict: true);
}

/// <summary>What a VIPR file states beyond the JSON format, kept so that VIPR output states it again.</summary>
/// <param name="Maximize">The objective's sense, which a proof of infeasibility states too.</param>
/// <param name="Direction">The objective, likewise.</param>
/// <param name="PrimalBound">The side of the range that the solution must reach, if it is finite.</param>
/// <param name="BoundCount">The second count of the CON section.</param>
internal sealed record ViprStatement(bool Maximize, SparseVector Direction, Fraction? PrimalBound, int BoundCount)
{
    /// <summary>Whether the claim is a range with no dual side, which needs no proof and has no JSON form.</summary>
    public bool IsPrimalOnly { get; init; }
}

/// <summary>
/// The body K and the claim about its mixed-integer points. Without an objective the claim is that there are none.
/// </summary>
internal sealed record Problem(string[] Variables, bool[] IsInteger, Constraint[] Constraints)
{
    public Ellipsoid? Ellipsoid { get; init; }

    public Objective? Objective { get; init; }

    public SparseVector? Solution { get; init; }

    public ViprStatement? Vipr { get; init; }

    public int Dimension => Variables.Length;

    /// <summary>x1 … xn.</summary>
    public static string[] DefaultNames(int count) =>
        [.. Enumerable.Range(1, count).Select(j => FormattableString.Invariant($"x{j}"))];

    /// <summary>A problem over the integer variables x1 … xn.</summary>
    public static Problem OverIntegers(int count, IEnumerable<Constraint> constraints) =>
        new(DefaultNames(count), [.. Enumerable.Repeat(true, count)], [.. constraints]);

    /// <summary>Whether a and b are integers and a lies on integer variables, so that the row can be branched on.</summary>
    public bool IsIntegral(Row row)
    {
        foreach (int column in row.Columns)
        {
            if (!IsInteger[column])
            {
                return false;
            }
        }

        return row.Denominator.IsOne;
    }
}
