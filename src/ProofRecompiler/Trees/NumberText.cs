using System.Buffers;
using System.Globalization;
using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>Writes numbers in ASCII.</summary>
internal static class NumberText
{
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
        Span<ulong> rest = words.Length <= Limbs.StackLimit ? stackalloc ulong[words.Length] : new ulong[words.Length];
        words.CopyTo(rest);
        int start = target.Length;
        while (!rest.IsEmpty)
        {
            start -= Integer.GroupDigits;
            Limbs.Divide(rest, Integer.GroupBase).TryFormat(target[start..], out _, "D18", CultureInfo.InvariantCulture);
            rest = rest[..Limbs.Length(rest)];
        }

        ReadOnlySpan<byte> digits = target[start..].TrimStart((byte)'0');
        int offset = sign < 0 ? 1 : 0;
        target[0] = (byte)'-';
        digits.CopyTo(target[offset..]);
        return offset + digits.Length;
    }
}
