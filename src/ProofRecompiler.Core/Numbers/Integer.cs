using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProofRecompiler.Numbers;

/// <summary>
/// An exact integer that is a machine word until it overflows. <see cref="BigInteger"/> allocates from 32 bits up and
/// multiplies in 32-bit words; this type allocates from 64 bits up and multiplies in 64-bit words.
/// </summary>
internal readonly partial struct Integer : IEquatable<Integer>, IComparable<Integer>
{
    // Either words is null and small is the value, never long.MinValue, or small is the sign of a magnitude of 2^63 or more.
    private readonly long small;
    private readonly ulong[]? words;

    private Integer(long small, ulong[]? words)
    {
        this.small = small;
        this.words = words;
    }

    public static Integer Zero => default;

    public static Integer One => new(1, null);

    public int Sign => Math.Sign(small);

    public bool IsZero => small == 0;

    public bool IsOne => small == 1 && words is null;

    /// <summary>Whether the magnitude is below 2^63, so that <see cref="Small"/> is the value.</summary>
    public bool IsSmall => words is null;

    /// <summary>Whether the magnitude is below 2^31, so that a sum of two products of such numbers fits a machine word.</summary>
    public bool IsShort => words is null && (ulong)(small + int.MaxValue) <= 2UL * int.MaxValue;

    /// <summary>The value if <see cref="IsSmall"/>, and otherwise the sign.</summary>
    public long Small => small;

    /// <summary>The bits of the magnitude: 0 for 0, and 3 for ±4.</summary>
    public int BitLength =>
        words is null
            ? 64 - BitOperations.LeadingZeroCount((ulong)Math.Abs(small))
            : (64 * words.Length) - BitOperations.LeadingZeroCount(words[^1]);

    public static implicit operator Integer(long value) => value == long.MinValue ? new(-1, [1UL << 63]) : new(value, null);

    public static explicit operator Integer(BigInteger value)
    {
        BigInteger magnitude = BigInteger.Abs(value);
        var buffer = new ulong[(magnitude.GetByteCount(isUnsigned: true) + 7) / 8];
        magnitude.TryWriteBytes(MemoryMarshal.AsBytes(buffer.AsSpan()), out _, isUnsigned: true);
        return FromMagnitude(value.Sign, buffer);
    }

    public static explicit operator BigInteger(Integer value)
    {
        if (value.words is null)
        {
            return value.small;
        }

        var magnitude = new BigInteger(MemoryMarshal.AsBytes(value.words.AsSpan()), isUnsigned: true);
        return value.small < 0 ? -magnitude : magnitude;
    }

    public static bool operator ==(Integer left, Integer right) => left.Equals(right);

    public static bool operator !=(Integer left, Integer right) => !left.Equals(right);

    public static bool operator <(Integer left, Integer right) => left.CompareTo(right) < 0;

    public static bool operator >(Integer left, Integer right) => left.CompareTo(right) > 0;

    public static bool operator <=(Integer left, Integer right) => left.CompareTo(right) <= 0;

    public static bool operator >=(Integer left, Integer right) => left.CompareTo(right) >= 0;

    /// <summary>Copies a magnitude, which may have leading zero words.</summary>
    public static Integer FromMagnitude(int sign, ReadOnlySpan<ulong> magnitude)
    {
        int length = Limbs.Length(magnitude);
        if (length == 0)
        {
            return default;
        }

        return length == 1 && magnitude[0] <= long.MaxValue
            ? new(sign * (long)magnitude[0], null)
            : new(sign, magnitude[..length].ToArray());
    }

    public static Integer Abs(Integer value) => new(Math.Abs(value.small), value.words);

    public static Integer Max(Integer left, Integer right) => left >= right ? left : right;

    /// <summary>The magnitude without leading zero words. A small value is laid out in <paramref name="scratch"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<ulong> Magnitude([UnscopedRef] out ulong scratch)
    {
        scratch = (ulong)Math.Abs(small);
        return words ?? (small == 0 ? default : new ReadOnlySpan<ulong>(in scratch));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Equals(Integer other) =>
        small == other.small && (words == other.words || (words is not null && words.AsSpan().SequenceEqual(other.words)));

    public override bool Equals(object? obj) => obj is Integer other && Equals(other);

    public override int GetHashCode() =>
        words is null ? small.GetHashCode() : HashCode.Combine(small, words[0], words[^1], words.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CompareTo(Integer other) =>
        words is null && other.words is null ? small.CompareTo(other.small) : CompareLarge(other);

    private int CompareLarge(Integer other) =>
        Sign != other.Sign ? Sign.CompareTo(other.Sign) : Sign * Limbs.Compare(Magnitude(out _), other.Magnitude(out _));
}
