using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// A sum of fractions, of which only the sign is wanted as a rule. Those over powers of two are added at once. The common
/// denominator of the others may be huge, so their truncated quotients decide, unless the error could change the sign.
/// </summary>
internal sealed class RatioSum
{
    private const int GuardBits = 64;
    private const int FewTerms = 3;

    private readonly List<(Integer Numerator, Integer Denominator)> others = [];

    // The fractions over powers of two add up to scaled / 2^shift.
    private Integer scaled;
    private int shift;

    public Fraction Value =>
        others.Aggregate(Fraction.Of(scaled, Integer.One << shift), (sum, term) =>
            sum + Fraction.Of(term.Numerator, term.Denominator)
        );

    public int Sign
    {
        get
        {
            if (others.Count <= FewTerms)
            {
                (Integer numerator, Integer denominator) = (scaled, Integer.One);
                foreach ((Integer top, Integer bottom) in others)
                {
                    (numerator, denominator) = ((numerator * bottom) + ((top * denominator) << shift), denominator * bottom);
                }

                return numerator.Sign;
            }

            // Each quotient is off by less than 1.
            Integer estimate = scaled << GuardBits;
            foreach ((Integer top, Integer bottom) in others)
            {
                estimate += (top << (shift + GuardBits)) / bottom;
            }

            return Integer.Abs(estimate) >= others.Count ? estimate.Sign : Value.Sign;
        }
    }

    public void Clear()
    {
        (scaled, shift) = (0, 0);
        others.Clear();
    }

    public RatioSum Copy()
    {
        var copy = new RatioSum { scaled = scaled, shift = shift };
        copy.others.AddRange(others);
        return copy;
    }

    /// <summary>Adds a fraction with a positive denominator.</summary>
    public void Add(Integer numerator, Integer denominator)
    {
        if (shift == 0 && denominator.IsOne)
        {
            scaled += numerator;
        }
        else if (Denominators.IsPowerOfTwo(denominator))
        {
            int bits = denominator.BitLength - 1;
            (scaled, shift) =
                bits > shift ? ((scaled << (bits - shift)) + numerator, bits) : (scaled + (numerator << (shift - bits)), shift);
        }
        else if (!numerator.IsZero)
        {
            others.Add((numerator, denominator));
        }
    }

    /// <summary>Adds such a fraction times a value.</summary>
    public void Add(Integer numerator, Integer denominator, Fraction value)
    {
        if (!value.IsZero)
        {
            Add(numerator * value.Numerator, denominator * value.Denominator);
        }
    }

    /// <summary>Compares the sum with factor · value.</summary>
    public int CompareTo(Integer factor, Fraction value)
    {
        (Integer, int) before = (scaled, shift);
        int count = others.Count;
        Add(-factor, 1, value);
        int sign = Sign;
        (scaled, shift) = before;
        others.RemoveRange(count, others.Count - count);
        return sign;
    }
}
