using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ProofRecompiler.Numbers;

/// <summary>
/// Schoolbook arithmetic on natural numbers held as 64-bit words, least significant first, in the caller's memory.
/// </summary>
internal static class Limbs
{
    /// <summary>Scratch space of up to this many words goes on the stack.</summary>
    public const int StackLimit = 1024;

    /// <summary>The length without leading zero words.</summary>
    public static int Length(ReadOnlySpan<ulong> value)
    {
        int length = value.Length;
        while (length > 0 && value[length - 1] == 0)
        {
            length--;
        }

        return length;
    }

    /// <summary>Compares two numbers of one length, or without leading zero words.</summary>
    public static int Compare(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        if (left.Length != right.Length)
        {
            return left.Length < right.Length ? -1 : 1;
        }

        for (int i = left.Length - 1; i >= 0; i--)
        {
            if (left[i] != right[i])
            {
                return left[i] < right[i] ? -1 : 1;
            }
        }

        return 0;
    }

    /// <summary>target += addend, where target is at least as long. Returns the carry.</summary>
    public static ulong Add(Span<ulong> target, ReadOnlySpan<ulong> addend)
    {
        ulong carry = 0;
        int i = 0;
        for (; i < addend.Length; i++)
        {
            ulong partial = addend[i] + carry;
            ulong sum = target[i] + partial;
            carry = (partial < carry ? 1UL : 0UL) + (sum < partial ? 1UL : 0UL);
            target[i] = sum;
        }

        for (; carry != 0 && i < target.Length; i++)
        {
            carry = ++target[i] == 0 ? 1UL : 0UL;
        }

        return carry;
    }

    /// <summary>target −= subtrahend, where target is at least as long. Returns the borrow.</summary>
    public static ulong Subtract(Span<ulong> target, ReadOnlySpan<ulong> subtrahend)
    {
        ulong borrow = 0;
        int i = 0;
        for (; i < subtrahend.Length; i++)
        {
            ulong partial = subtrahend[i] + borrow;
            ulong before = target[i];
            borrow = (partial < borrow ? 1UL : 0UL) + (before < partial ? 1UL : 0UL);
            target[i] = before - partial;
        }

        for (; borrow != 0 && i < target.Length; i++)
        {
            borrow = target[i]-- == 0 ? 1UL : 0UL;
        }

        return borrow;
    }

    /// <summary>value = −value in two's complement, which turns a difference that has borrowed into its magnitude.</summary>
    public static void Negate(Span<ulong> value)
    {
        foreach (ref ulong word in value)
        {
            word = ~word;
        }

        Add(value, [1]);
    }

    /// <summary>target += source · factor over the source's length. Returns the word carried out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong AddProduct(Span<ulong> target, ReadOnlySpan<ulong> source, ulong factor)
    {
        target = target[..source.Length];
        ulong carry = 0;
        for (int i = 0; i < source.Length; i++)
        {
            ulong high = MultiplyWide(source[i], factor, out ulong low);
            ulong partial = target[i] + low;
            high += partial < low ? 1UL : 0UL;
            ulong sum = partial + carry;
            target[i] = sum;
            carry = high + (sum < partial ? 1UL : 0UL);
        }

        return carry;
    }

    /// <summary>target −= source · factor over the source's length. Returns the word borrowed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SubtractProduct(Span<ulong> target, ReadOnlySpan<ulong> source, ulong factor)
    {
        target = target[..source.Length];
        ulong borrow = 0;
        for (int i = 0; i < source.Length; i++)
        {
            ulong high = MultiplyWide(source[i], factor, out ulong low);
            ulong before = target[i];
            ulong partial = before - low;
            high += before < low ? 1UL : 0UL;
            target[i] = partial - borrow;
            borrow = high + (partial < borrow ? 1UL : 0UL);
        }

        return borrow;
    }

    /// <summary>value = value · factor + addend. Returns the word carried out.</summary>
    public static ulong Scale(Span<ulong> value, ulong factor, ulong addend = 0)
    {
        for (int i = 0; i < value.Length; i++)
        {
            ulong high = MultiplyWide(value[i], factor, out ulong low);
            value[i] = low + addend;
            addend = high + (value[i] < low ? 1UL : 0UL);
        }

        return addend;
    }

    /// <summary>product = left · right. The product has the two lengths' sum and overlaps neither.</summary>
    public static void Multiply(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right, Span<ulong> product)
    {
        if (left.Length < right.Length)
        {
            ReadOnlySpan<ulong> shorter = left;
            left = right;
            right = shorter;
        }

        product[..left.Length].Clear();
        for (int i = 0; i < right.Length; i++)
        {
            product[i + left.Length] = right[i] == 0 ? 0 : AddProduct(product[i..], left, right[i]);
        }
    }

    /// <summary>target = source · 2^bits for bits below 64; the two may be the same. Returns the bits shifted out.</summary>
    public static ulong ShiftLeft(ReadOnlySpan<ulong> source, int bits, Span<ulong> target)
    {
        ulong carry = 0;
        for (int i = 0; i < source.Length; i++)
        {
            ulong word = source[i];
            target[i] = (word << bits) | carry;
            carry = word >> 1 >> (63 - bits);
        }

        return carry;
    }

    /// <summary>target = ⌊source / 2^bits⌋ for bits below 64; the two may be the same.</summary>
    public static void ShiftRight(ReadOnlySpan<ulong> source, int bits, Span<ulong> target)
    {
        for (int i = 0; i < source.Length; i++)
        {
            ulong above = i + 1 < source.Length ? source[i + 1] : 0;
            target[i] = (source[i] >> bits) | (above << 1 << (63 - bits));
        }
    }

    /// <summary>Divides in place by one word, and returns the remainder.</summary>
    public static ulong Divide(Span<ulong> value, ulong divisor)
    {
        int shift = BitOperations.LeadingZeroCount(divisor);
        divisor <<= shift;
        ulong reciprocal = Reciprocal(divisor);
        ulong remainder = ShiftLeft(value, shift, value);
        for (int i = value.Length - 1; i >= 0; i--)
        {
            value[i] = DivideWide(remainder, value[i], divisor, reciprocal, out remainder);
        }

        return remainder >> shift;
    }

    /// <summary>
    /// Long division (Knuth's algorithm D) by a divisor without leading zero words. The dividend ends in one spare zero
    /// word, and the remainder is left in it. The quotient has the dividend's length less the divisor's.
    /// </summary>
    [SkipLocalsInit]
    public static void Divide(Span<ulong> dividend, ReadOnlySpan<ulong> divisor, Span<ulong> quotient)
    {
        int length = divisor.Length;
        int shift = BitOperations.LeadingZeroCount(divisor[^1]);
        Span<ulong> normal = length <= StackLimit ? stackalloc ulong[length] : new ulong[length];
        ShiftLeft(divisor, shift, normal);
        ShiftLeft(dividend, shift, dividend);
        ulong top = normal[^1];
        ulong reciprocal = Reciprocal(top);
        for (int i = quotient.Length - 1; i >= 0; i--)
        {
            Span<ulong> window = dividend.Slice(i, length + 1);
            ulong digit =
                window[length] >= top ? ulong.MaxValue : DivideWide(window[length], window[length - 1], top, reciprocal, out _);
            window[length] -= SubtractProduct(window, normal, digit);

            // The estimate is at most two too large, and a negative remainder shows in the top word.
            while (window[length] != 0)
            {
                digit--;
                Add(window, normal);
            }

            quotient[i] = digit;
        }

        ShiftRight(dividend[..length], shift, dividend);
    }

    /// <summary>Returns the high word of the product. Multiplying twice keeps both halves in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong MultiplyWide(ulong left, ulong right, out ulong low)
    {
        low = left * right;
        return Bmi2.X64.IsSupported ? Bmi2.X64.MultiplyNoFlags(left, right)
            : ArmBase.Arm64.IsSupported ? ArmBase.Arm64.MultiplyHigh(left, right)
            : HighWord(left, right);
    }

    /// <summary>For a build that may not rely on such an instruction, where Math.BigMul would take a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong HighWord(ulong left, ulong right)
    {
        ulong first = ((left >> 32) * (uint)right) + (((ulong)(uint)left * (uint)right) >> 32);
        ulong second = ((uint)left * (right >> 32)) + (uint)first;
        return ((left >> 32) * (right >> 32)) + (first >> 32) + (second >> 32);
    }

    private static ulong Reciprocal(ulong divisor) => (ulong)(new UInt128(~divisor, ulong.MaxValue) / divisor);

    /// <summary>
    /// Two words by one whose top bit is set, through its reciprocal (Möller and Granlund). Needs high &lt; divisor.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong DivideWide(ulong high, ulong low, ulong divisor, ulong reciprocal, out ulong remainder)
    {
        ulong quotient = MultiplyWide(high, reciprocal, out ulong fraction);
        fraction += low;
        quotient += high + 1 + (fraction < low ? 1UL : 0UL);
        remainder = low - (quotient * divisor);
        ulong over = 0 - (remainder > fraction ? 1UL : 0UL);
        quotient += over;
        remainder += over & divisor;
        if (remainder >= divisor)
        {
            quotient++;
            remainder -= divisor;
        }

        return quotient;
    }
}
