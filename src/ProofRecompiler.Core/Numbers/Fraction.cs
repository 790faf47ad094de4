using System.Numerics;
using Rationals;

namespace ProofRecompiler.Numbers;

/// <summary>
/// A rational in lowest terms over <see cref="Integer"/>, for the inner loops. <see cref="Rational"/>, which neither
/// reduces by itself nor has a machine-word path, is the number of the public surface and of the paper's formulas.
/// </summary>
internal readonly struct Fraction : IEquatable<Fraction>, IComparable<Fraction>
{
    // Zero stands for 1, so that default(Fraction) is 0.
    private readonly Integer denominator;

    private Fraction(Integer numerator, Integer denominator)
    {
        Numerator = numerator;
        this.denominator = denominator.IsOne ? default : denominator;
    }

    public static Fraction Zero => default;

    public static Fraction One => 1;

    public Integer Numerator { get; }

    /// <summary>Always positive.</summary>
    public Integer Denominator => denominator.IsZero ? Integer.One : denominator;

    public int Sign => Numerator.Sign;

    public bool IsZero => Numerator.IsZero;

    public bool IsInteger => denominator.IsZero;

    public static implicit operator Fraction(Integer value) => new(value, default);

    public static implicit operator Fraction(long value) => new(value, default);

    public static explicit operator Fraction(Rational value) => Of((Integer)value.Numerator, (Integer)value.Denominator);

    public static explicit operator Rational(Fraction value) => new((BigInteger)value.Numerator, (BigInteger)value.Denominator);

    public static Fraction operator -(Fraction value) => new(-value.Numerator, value.denominator);

    public static Fraction operator +(Fraction left, Fraction right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator + right.Numerator;
        }

        // Only a factor that the denominators share can cancel.
        Integer shared = Integer.Gcd(left.Denominator, right.Denominator);
        Integer leftRest = left.Denominator / shared;
        Integer sum = (left.Numerator * (right.Denominator / shared)) + (right.Numerator * leftRest);
        Integer common = Integer.Gcd(sum, shared);
        return sum.IsZero ? default : new(sum / common, leftRest * (right.Denominator / common));
    }

    public static Fraction operator -(Fraction left, Fraction right) => left + -right;

    public static Fraction operator *(Fraction left, Fraction right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator * right.Numerator;
        }

        Integer first = Integer.Gcd(left.Numerator, right.Denominator);
        Integer second = Integer.Gcd(right.Numerator, left.Denominator);
        return new(left.Numerator / first * (right.Numerator / second), left.Denominator / second * (right.Denominator / first));
    }

    public static Fraction operator /(Fraction left, Fraction right) =>
        right.IsZero
            ? throw new DivideByZeroException()
            : left * new Fraction(right.Denominator * right.Sign, Integer.Abs(right.Numerator));

    public static bool operator ==(Fraction left, Fraction right) => left.Equals(right);

    public static bool operator !=(Fraction left, Fraction right) => !left.Equals(right);

    public static bool operator <(Fraction left, Fraction right) => left.CompareTo(right) < 0;

    public static bool operator >(Fraction left, Fraction right) => left.CompareTo(right) > 0;

    public static bool operator <=(Fraction left, Fraction right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Fraction left, Fraction right) => left.CompareTo(right) >= 0;

    /// <summary>numerator / denominator, reduced.</summary>
    public static Fraction Of(Integer numerator, Integer denominator)
    {
        if (denominator.IsOne)
        {
            return numerator;
        }

        Integer common = denominator.IsZero
            ? throw new DivideByZeroException()
            : Integer.Gcd(numerator, denominator) * denominator.Sign;
        return new(numerator / common, denominator / common);
    }

    public static Fraction Abs(Fraction value) => value.Sign < 0 ? -value : value;

    public Integer Floor() => IsInteger ? Numerator : Integer.FloorDivide(Numerator, denominator);

    public Integer Ceiling() => -(-this).Floor();

    public bool Equals(Fraction other) => Numerator == other.Numerator && denominator == other.denominator;

    public override bool Equals(object? obj) => obj is Fraction other && Equals(other);

    public override int GetHashCode() => HashCode.Combine(Numerator, denominator);

    public int CompareTo(Fraction other) =>
        denominator == other.denominator || Sign != other.Sign
            ? Numerator.CompareTo(other.Numerator)
            : (Numerator * other.Denominator).CompareTo(other.Numerator * Denominator);

    public override string ToString() => IsInteger ? Numerator.ToString() : $"{Numerator}/{denominator}";
}
