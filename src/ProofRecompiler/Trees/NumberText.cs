using System.Buffers;
using System.Globalization;
using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>Writes numbers in ASCII.</summary>
internal static class NumberText
{
    /// <summary>Dividing by many words at once is several times quicker than by each, so a long number is cut into blocks first.</summary>
    private const int GroupsPerBlock = 16;

    private static readonly Integer Block = Integer.Pow((long)Integer.GroupBase, GroupsPerBlock);

    public static void WriteTo(this Integer value, IBufferWriter<byte> writer)
    {
        ReadOnlySpan<ulong> words = value.Magnitude(out _);
        int room = (20 * words.Length) + Integer.GroupDigits + 1;
        Span<byte> target = writer.GetSpan(room)[..room];
        if (value.IsSmall)
        {
            value.Small.TryFormat(target, out int written, default, CultureInfo.InvariantCulture);
            writer.Advance(written);
        }
        else
        {
            writer.Advance(
                words.Length > Integer.SchoolbookLimit
                    ? Encoding.ASCII.GetBytes(value.ToString(), target)
                    : Format(value.Sign, words, target)
            );
        }
    }

    /// <summary>Writes "p" or "p/q".</summary>
    public static void WriteTo(this Fraction value, IBufferWriter<byte> writer)
    {
        value.Numerator.WriteTo(writer);
        if (!value.IsInteger)
        {
            writer.Write("/"u8);
            value.Denominator.WriteTo(writer);
        }
    }

    private static int Format(int sign, ReadOnlySpan<ulong> words, Span<byte> target)
    {
        Span<ulong> rest = words.Length < Limbs.StackLimit ? stackalloc ulong[words.Length + 1] : new ulong[words.Length + 1];
        words.CopyTo(rest);
        int start = target.Length;
        Span<ulong> quotient = words.Length <= Limbs.StackLimit ? stackalloc ulong[words.Length] : new ulong[words.Length];
        ReadOnlySpan<ulong> block = Block.Magnitude(out _);
        int length = words.Length;
        while (length > block.Length)
        {
            rest[length] = 0;
            Span<ulong> high = quotient[..(length + 1 - block.Length)];
            Limbs.Divide(rest[..(length + 1)], block, high);
            for (int group = 0; group < GroupsPerBlock; group++)
            {
                start = TakeGroup(rest[..Math.Max(1, Limbs.Length(rest[..block.Length]))], target, start);
            }

            high.CopyTo(rest);
            length = Limbs.Length(high);
        }

        for (; length > 0; length = Limbs.Length(rest[..length]))
        {
            start = TakeGroup(rest[..length], target, start);
        }

        ReadOnlySpan<byte> digits = target[start..].TrimStart((byte)'0');
        int offset = sign < 0 ? 1 : 0;
        target[0] = (byte)'-';
        digits.CopyTo(target[offset..]);
        return offset + digits.Length;
    }

    /// <summary>Divides the last group of digits off a number, writes it before a place, and returns where it starts.</summary>
    private static int TakeGroup(Span<ulong> rest, Span<byte> target, int end)
    {
        int start = end - Integer.GroupDigits;
        Limbs.Divide(rest, Integer.GroupBase).TryFormat(target[start..], out _, "D18", CultureInfo.InvariantCulture);
        return start;
    }
}
