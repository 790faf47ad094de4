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

    /// <summary>An uns step, with a leaf's term on one of its assumptions.</summary>
    public const int Unsplit = Step + (5 * Index) + 6;

    /// <summary>What it takes to put a weak step before a rnd, apart from the row.</summary>
    public const int Restating = Step + Weak + Index + 8;

    private static readonly long[] PowersOfTen = [.. Enumerable.Range(0, 19).Select(power => Integer.Pow(10, power).Small)];

    public static long Of(Row row) => (row.StoredBits * 3 / 10) + (4L * row.Count) + 3;

    /// <summary>A number without its sign.</summary>
    public static int Of(Fraction value) => Digits(value.Numerator) + (value.IsInteger ? 0 : 1 + Digits(value.Denominator));

    /// <summary>The multipliers after a division.</summary>
    public static long Of(Multiple[] terms, Fraction divisor)
    {
        (long bytes, bool divides) = (0, divisor != 1);
        foreach (ref readonly Multiple term in terms.AsSpan())
        {
            bytes += Of(divides ? term.Factor / divisor : term.Factor);
        }

        return bytes;
    }

    /// <summary>What to divide a contradiction by: what makes its multipliers coprime integers, unless they are shorter as they are.</summary>
    public static Fraction BestScale(Multiple[] terms)
    {
        (Integer common, Integer denominator) = Refutation.CommonFactorOf(terms);
        Fraction divisor = terms.Length == 0 ? 1 : Fraction.Of(common, denominator);
        return divisor.IsInteger || Of(terms, divisor) < Of(terms, 1) ? divisor : 1;
    }

    /// <summary>Exact for a machine word, and else at most one too many: 1233/4096 is about log₁₀ 2.</summary>
    public static int Digits(Integer value)
    {
        int fewest = value.BitLength * 1233 / 4096;
        return value.IsSmall && Math.Abs(value.Small) < PowersOfTen[fewest] ? Math.Max(fewest, 1) : fewest + 1;
    }
}
