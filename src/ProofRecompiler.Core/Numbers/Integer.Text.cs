using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace ProofRecompiler.Numbers;

internal readonly partial struct Integer
{
    private const int GroupDigits = 18;
    private const ulong GroupBase = 1_000_000_000_000_000_000;

    /// <summary>An upper bound on the bytes that <see cref="Format"/> writes.</summary>
    public int MaxTextLength => words is null ? 20 : (20 * words.Length) + GroupDigits + 1;

    /// <summary>Reads ASCII digits. The caller has checked that there is nothing else.</summary>
    public static Integer FromDigits(ReadOnlySpan<byte> digits)
    {
        if (digits.Length <= GroupDigits)
        {
            return new((long)Group(digits), null);
        }

        int capacity = (digits.Length / GroupDigits) + 1;
        if (capacity > SchoolbookLimit)
        {
            return (Integer)BigInteger.Parse(Encoding.ASCII.GetString(digits), NumberStyles.None, CultureInfo.InvariantCulture);
        }

        Span<ulong> value = capacity <= Limbs.StackLimit ? stackalloc ulong[capacity] : new ulong[capacity];
        int length = 1;
        value[0] = Group(digits[..(digits.Length % GroupDigits)]);
        for (int start = digits.Length % GroupDigits; start < digits.Length; start += GroupDigits)
        {
            value[length] = Limbs.Scale(value[..length], GroupBase, Group(digits.Slice(start, GroupDigits)));
            length += value[length] == 0 ? 0 : 1;
        }

        return FromMagnitude(1, value[..length]);
    }

    /// <summary>Writes the decimal digits into at least <see cref="MaxTextLength"/> bytes, and returns their count.</summary>
    public int Format(Span<byte> target)
    {
        if (words is null)
        {
            small.TryFormat(target, out int written, default, CultureInfo.InvariantCulture);
            return written;
        }

        if (words.Length > SchoolbookLimit)
        {
            return Encoding.ASCII.GetBytes(((BigInteger)this).ToString(CultureInfo.InvariantCulture), target);
        }

        Span<ulong> rest = words.Length <= Limbs.StackLimit ? stackalloc ulong[words.Length] : new ulong[words.Length];
        words.CopyTo(rest);
        int start = MaxTextLength;
        while (!rest.IsEmpty)
        {
            start -= GroupDigits;
            Limbs.Divide(rest, GroupBase).TryFormat(target[start..], out _, "D18", CultureInfo.InvariantCulture);
            rest = rest[..Limbs.Length(rest)];
        }

        ReadOnlySpan<byte> digits = target[start..MaxTextLength].TrimStart((byte)'0');
        int offset = small < 0 ? 1 : 0;
        target[0] = (byte)'-';
        digits.CopyTo(target[offset..]);
        return offset + digits.Length;
    }

    public void WriteTo(IBufferWriter<byte> writer) => writer.Advance(Format(writer.GetSpan(MaxTextLength)));

    public override string ToString()
    {
        var text = new byte[MaxTextLength];
        return Encoding.ASCII.GetString(text, 0, Format(text));
    }

    private static ulong Group(ReadOnlySpan<byte> digits)
    {
        ulong value = 0;
        for (; digits.Length >= 8; digits = digits[8..])
        {
            // Eight digits in one word: neighbours merge into pairs, then fours, then one value.
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(digits) & 0x0F0F0F0F0F0F0F0F;
            word = ((word * 10) + (word >> 8)) & 0x00FF00FF00FF00FF;
            word = ((word * 100) + (word >> 16)) & 0x0000FFFF0000FFFF;
            value = (value * 100_000_000) + (uint)((word * 10_000) + (word >> 32));
        }

        foreach (byte digit in digits)
        {
            value = (value * 10) + (uint)(digit - '0');
        }

        return value;
    }
}
