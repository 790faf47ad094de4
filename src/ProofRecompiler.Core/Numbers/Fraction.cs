using System.Numerics;
using System.Runtime.CompilerServices;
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

    private bool IsShortInteger => IsInteger && Numerator.IsShort;

    private bool IsShort => Numerator.IsShort && denominator.IsShort;

    private long ShortDenominator => Math.Max(1, denominator.Small);

    public static implicit operator Fraction(Integer value) => new(value, default);

    public static implicit operator Fraction(long value) => new(value, default);

    public static explicit operator Fraction(Rational value) => Of((Integer)value.Numerator, (Integer)value.Denominator);

    public static explicit operator Rational(Fraction value) => new((BigInteger)value.Numerator, (BigInteger)value.Denominator);

    public static Fraction operator -(Fraction value) => new(-value.Numerator, value.denominator);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Fraction operator +(Fraction left, Fraction right) =>
        left.IsShortInteger && right.IsShortInteger ? left.Numerator.Small + right.Numerator.Small : Add(left, right);

    public static Fraction operator -(Fraction left, Fraction right) => left + -right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Fraction operator *(Fraction left, Fraction right) =>
        left.IsShortInteger && right.IsShortInteger ? left.Numerator.Small * right.Numerator.Small : Multiply(left, right);

    public static Fraction operator /(Fraction left, Fraction right)
    {
        if (right.IsZero)
        {
            throw new DivideByZeroException();
        }

        return left.IsShort && right.IsShort
            ? OfWords(left.Numerator.Small * right.ShortDenominator, left.ShortDenominator * right.Numerator.Small)
            : Multiply(left, new(right.Denominator * right.Sign, Integer.Abs(right.Numerator)));
    }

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

    private static Fraction OfWords(long numerator, long denominator)
    {
        long common = (long)Integer.Gcd((ulong)Math.Abs(numerator), (ulong)Math.Abs(denominator)) * Math.Sign(denominator);
        return common == 1 ? new(numerator, denominator) : new(numerator / common, denominator / common);
    }

    private static Fraction Add(in Fraction left, in Fraction right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator + right.Numerator;
        }

        if (left.IsShort && right.IsShort)
        {
            long top = (left.Numerator.Small * right.ShortDenominator) + (right.Numerator.Small * left.ShortDenominator);
            return OfWords(top, left.ShortDenominator * right.ShortDenominator);
        }

        // Only a factor that the denominators share can cancel.
        Integer shared = Integer.Gcd(left.Denominator, right.Denominator);
        Integer leftRest = left.Denominator / shared;
        Integer sum = (left.Numerator * (right.Denominator / shared)) + (right.Numerator * leftRest);
        Integer common = Integer.Gcd(sum, shared);
        return sum.IsZero ? default : new(sum / common, leftRest * (right.Denominator / common));
    }

    private static Fraction Multiply(in Fraction left, in Fraction right)
    {
        if (left.IsInteger && right.IsInteger)
        {
            return left.Numerator * right.Numerator;
        }

        if (left.IsShort && right.IsShort)
        {
            return OfWords(left.Numerator.Small * right.Numerator.Small, left.ShortDenominator * right.ShortDenominator);
        }

        Integer first = Integer.Gcd(left.Numerator, right.Denominator);
        Integer second = Integer.Gcd(right.Numerator, left.Denominator);
        return new(left.Numerator / first * (right.Numerator / second), left.Denominator / second * (right.Denominator / first));
    }
}
