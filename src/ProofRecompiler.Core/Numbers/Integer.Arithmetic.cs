using System.Numerics;
using System.Runtime.CompilerServices;

namespace ProofRecompiler.Numbers;

[SkipLocalsInit]
internal readonly partial struct Integer
{
    /// <summary>From this many words in both operands, <see cref="BigInteger"/>'s subquadratic methods are the faster.</summary>
    public const int SchoolbookLimit = 3000;

    public static Integer operator -(Integer value) => new(-value.small, value.words);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator +(Integer left, Integer right)
    {
        long sum = left.small + right.small;
        bool fits =
            left.words is null && right.words is null && ((left.small ^ sum) & (right.small ^ sum)) >= 0 && sum != long.MinValue;
        return fits ? new(sum, null) : AddLarge(left, right);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator -(Integer left, Integer right) => left + -right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator *(Integer left, Integer right)
    {
        bool fits = left.words is null && right.words is null && left.BitLength + right.BitLength < 64;
        return fits ? new(left.small * right.small, null) : MultiplyLarge(left, right);
    }

    /// <summary>The quotient rounded towards zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer operator /(Integer left, Integer right) =>
        left.words is null && right.words is null ? new(left.small / right.small, null) : DivRem(left, right).Quotient;

    /// <summary>The remainder with the sign of the dividend.</summary>
    public static Integer operator %(Integer left, Integer right) => DivRem(left, right).Remainder;

    public static Integer operator <<(Integer value, int bits)
    {
        if (value.IsZero || value.BitLength + bits < 64)
        {
            return new(value.small << bits, null);
        }

        ReadOnlySpan<ulong> source = value.Magnitude(out _);
        int length = source.Length + (bits / 64) + 1;
        Span<ulong> result = length <= Limbs.StackLimit ? stackalloc ulong[length] : new ulong[length];
        result[..(bits / 64)].Clear();
        result[^1] = Limbs.ShiftLeft(source, bits % 64, result[(bits / 64)..]);
        return FromMagnitude(value.Sign, result);
    }

    /// <summary>value / 2^bits, rounded towards zero.</summary>
    public static Integer operator >>(Integer value, int bits)
    {
        if (bits >= value.BitLength)
        {
            return default;
        }

        ReadOnlySpan<ulong> source = value.Magnitude(out _)[(bits / 64)..];
        Span<ulong> result = source.Length <= Limbs.StackLimit ? stackalloc ulong[source.Length] : new ulong[source.Length];
        Limbs.ShiftRight(source, bits % 64, result);
        return FromMagnitude(value.Sign, result);
    }

    /// <summary>dividend = quotient · divisor + remainder, with the quotient rounded towards zero.</summary>
    public static (Integer Quotient, Integer Remainder) DivRem(Integer dividend, Integer divisor)
    {
        if (divisor.IsZero || (dividend.words is null && divisor.words is null))
        {
            (long quotient, long remainder) = Math.DivRem(dividend.small, divisor.small);
            return (quotient, remainder);
        }

        ReadOnlySpan<ulong> top = dividend.Magnitude(out _);
        ReadOnlySpan<ulong> bottom = divisor.Magnitude(out _);
        if (top.Length < bottom.Length || divisor.IsOne)
        {
            return divisor.IsOne ? (dividend, Zero) : (Zero, dividend);
        }

        if (Math.Min(bottom.Length, top.Length - bottom.Length) > SchoolbookLimit)
        {
            (BigInteger quotient, BigInteger remainder) = BigInteger.DivRem((BigInteger)dividend, (BigInteger)divisor);
            return ((Integer)quotient, (Integer)remainder);
        }

        int length = (2 * (top.Length + 1)) - bottom.Length;
        Span<ulong> scratch = length <= Limbs.StackLimit ? stackalloc ulong[length] : new ulong[length];
        top.CopyTo(scratch);
        int sign = dividend.Sign * divisor.Sign;
        if (bottom.Length == 1)
        {
            ulong rest = Limbs.Divide(scratch[..top.Length], bottom[0]);
            return (FromMagnitude(sign, scratch[..top.Length]), FromMagnitude(dividend.Sign, [rest]));
        }

        scratch[top.Length] = 0;
        Span<ulong> digits = scratch[(top.Length + 1)..];
        Limbs.Divide(scratch[..(top.Length + 1)], bottom, digits);
        return (FromMagnitude(sign, digits), FromMagnitude(dividend.Sign, scratch[..bottom.Length]));
    }

    /// <summary>⌊dividend / divisor⌋.</summary>
    public static Integer FloorDivide(Integer dividend, Integer divisor)
    {
        (Integer quotient, Integer remainder) = DivRem(dividend, divisor);
        return remainder.Sign * divisor.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>left · right + addend, where a long product stays on the stack.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer MultiplyAdd(Integer left, Integer right, Integer addend) =>
        (left.IsSmall && right.IsSmall) || addend.IsZero ? (left * right) + addend : MultiplyAddLarge(left, right, addend);

    public static Integer Pow(Integer value, int exponent) => (Integer)BigInteger.Pow((BigInteger)value, exponent);

    private static Integer AddLarge(Integer left, Integer right)
    {
        if (left.IsZero || right.IsZero)
        {
            return left.IsZero ? right : left;
        }

        if (Limbs.Compare(left.Magnitude(out _), right.Magnitude(out _)) < 0)
        {
            (left, right) = (right, left);
        }

        ReadOnlySpan<ulong> larger = left.Magnitude(out _);
        Span<ulong> sum = larger.Length < Limbs.StackLimit ? stackalloc ulong[larger.Length + 1] : new ulong[larger.Length + 1];
        larger.CopyTo(sum);
        sum[^1] = 0;
        _ = left.Sign == right.Sign ? Limbs.Add(sum, right.Magnitude(out _)) : Limbs.Subtract(sum, right.Magnitude(out _));
        return FromMagnitude(left.Sign, sum);
    }

    private static Integer MultiplyAddLarge(Integer left, Integer right, Integer addend)
    {
        ReadOnlySpan<ulong> other = addend.Magnitude(out _);
        int productLength = left.Magnitude(out _).Length + right.Magnitude(out _).Length;
        int length = Math.Max(productLength, other.Length) + 1;
        if (left.IsZero || right.IsZero || length > Limbs.StackLimit)
        {
            return (left * right) + addend;
        }

        Span<ulong> sum = stackalloc ulong[length];
        sum[productLength..].Clear();
        Limbs.Multiply(left.Magnitude(out _), right.Magnitude(out _), sum[..productLength]);
        int sign = left.Sign * right.Sign;
        bool changesSign = (sign == addend.Sign ? Limbs.Add(sum, other) : Limbs.Subtract(sum, other)) != 0;
        if (changesSign)
        {
            Limbs.Negate(sum);
        }

        return FromMagnitude(changesSign ? -sign : sign, sum);
    }

    private static Integer MultiplyLarge(Integer left, Integer right)
    {
        if (left.IsZero || right.IsZero)
        {
            return default;
        }

        if (Abs(left).IsOne || Abs(right).IsOne)
        {
            return new(left.small * right.small, left.words ?? right.words);
        }

        ReadOnlySpan<ulong> first = left.Magnitude(out _);
        ReadOnlySpan<ulong> second = right.Magnitude(out _);
        if (Math.Min(first.Length, second.Length) > SchoolbookLimit)
        {
            return (Integer)((BigInteger)left * (BigInteger)right);
        }

        int length = first.Length + second.Length;
        Span<ulong> product = length <= Limbs.StackLimit ? stackalloc ulong[length] : new ulong[length];
        Limbs.Multiply(first, second, product);
        return FromMagnitude(left.Sign * right.Sign, product);
    }
}
