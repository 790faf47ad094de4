using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>A VIPR constraint. Its two sides are held apart, so that the many rows on one left side can share it.</summary>
/// <param name="Left">The a.</param>
/// <param name="Sense">1 for ≥, 0 for = and −1 for ≤, as in the specification.</param>
/// <param name="Rhs">The b.</param>
internal readonly record struct ViprRow(ViprVector Left, int Sense, Fraction Rhs)
{
    /// <summary>0 ≥ 1.</summary>
    public static ViprRow Absurdity => new(ViprVector.Zero, 1, 1);

    public bool IsAbsurd => Left.Count == 0 && IsAbsurdity(Sense, Rhs.Sign);

    /// <summary>Whether "0 (sense) b" is false for a b of this sign.</summary>
    public static bool IsAbsurdity(int sense, int rhsSign) => rhsSign != 0 && sense != -rhsSign;

    /// <summary>a·x ≤ b for a positive side, and −a·x ≤ −b for a negative one.</summary>
    public Row Half(int side)
    {
        Row atMost =
            Left is { Denominator.IsOne: true, Divisors: null } && Rhs.IsInteger
                ? new(Left.Columns, Left.Values, Rhs.Numerator, 1)
                : Row.Of(Left.Reduced(), Rhs);
        return side > 0 ? atMost : atMost.Reversed();
    }

    /// <summary>The specification's domination.</summary>
    public bool Dominates(in ViprRow other) =>
        IsAbsurd || (Left.Matches(other.Left) && other.FollowsFrom(Sense, Rhs.CompareTo(other.Rhs)));

    /// <summary>
    /// Whether a row on the same left side dominates this one, given its sense and how its b compares with this b.
    /// </summary>
    public bool FollowsFrom(int sense, int comparison) =>
        (sense == 0 || sense == Sense) && (comparison == 0 || Math.Sign(comparison) == Sense);
}

/// <summary>
/// A non-zero multiple of an earlier constraint. The fraction need not be in lowest terms; its denominator is positive.
/// </summary>
internal readonly record struct ViprTerm(int Index, Integer Numerator, Integer Denominator)
{
    public ViprTerm(int index, Fraction multiplier)
        : this(index, multiplier.Numerator, multiplier.Denominator) { }

    public Fraction Multiplier => Fraction.Of(Numerator, Denominator);
}
