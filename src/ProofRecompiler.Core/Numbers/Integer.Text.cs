using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;

namespace ProofRecompiler.Numbers;

internal readonly partial struct Integer
{
    public const int GroupDigits = 18;
    public const ulong GroupBase = 1_000_000_000_000_000_000;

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

    public override string ToString() => ((BigInteger)this).ToString(CultureInfo.InvariantCulture);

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
