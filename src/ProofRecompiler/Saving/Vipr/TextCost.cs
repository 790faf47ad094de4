using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>About how many bytes things take in VIPR, for choosing between ways to write them.</summary>
internal static class TextCost
{
    /// <summary>A step's label, sense, braces, rule and index of last use.</summary>
    public const int Step = 22;

    /// <summary>A constraint's index, and the blank after it.</summary>
    public const int Index = 5;

    /// <summary>The word weak, and an empty list of local bounds.</summary>
    public const int Weak = 11;

    public static long Of(Row row) => (row.StoredBits * 3 / 10) + (4L * row.Count) + 3;

    /// <summary>A number without its sign.</summary>
    public static int Of(Fraction value) => Digits(value.Numerator) + (value.IsInteger ? 0 : 1 + Digits(value.Denominator));

    /// <summary>The multipliers after a division.</summary>
    public static long Of(Term[] terms, Fraction divisor)
    {
        long bytes = 0;
        foreach (Term term in terms)
        {
            bytes += Of(divisor == 1 ? term.Multiplier : term.Multiplier / divisor);
        }

        return bytes;
    }

    /// <summary>
    /// A contradiction holds at any scale. Integers are usually shortest, but where a few multipliers force a large common
    /// denominator on the rest, it pays to divide by what the rest share.
    /// </summary>
    public static (Fraction Divisor, long Bytes) BestScale(Term[] terms)
    {
        Integer denominator = 1,
            common = 0;
        foreach (Term term in terms)
        {
            denominator = Integer.Lcm(denominator, term.Multiplier.Denominator);
            common = common.IsOne ? common : Integer.Gcd(common, term.Multiplier.Numerator);
        }

        (Fraction Divisor, long Bytes) best = (1, Of(terms, 1));
        Try(terms.Length == 0 ? 1 : Fraction.Of(common, denominator));
        for (int k = 0, stride = (terms.Length / 3) + 1; k < terms.Length && best.Bytes > 2 * terms.Length; k += stride)
        {
            Fraction first = terms[k].Multiplier,
                second = terms[(k + stride) % terms.Length].Multiplier;
            Try(Fraction.Of(Integer.Gcd(first.Numerator, second.Numerator), Integer.Lcm(first.Denominator, second.Denominator)));
        }

        return best;

        void Try(Fraction divisor)
        {
            if (divisor != 1 && divisor != best.Divisor && Of(terms, divisor) is var bytes && bytes < best.Bytes)
            {
                best = (divisor, bytes);
            }
        }
    }

    public static int Digits(Integer value) =>
        1 + (int)(value.IsSmall ? Math.Log10(Math.Abs(value.Small | 1)) : value.BitLength * 0.30103);
}
