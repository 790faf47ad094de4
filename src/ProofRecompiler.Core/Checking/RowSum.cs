using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>Adds up multiples of rows over one common denominator. One instance serves one thread, sum after sum.</summary>
internal sealed class RowSum(int dimension)
{
    private readonly Integer[] values = new Integer[dimension];
    private readonly bool[] isTouched = new bool[dimension];
    private readonly List<int> touched = [];
    private Integer bound;
    private Integer denominator = 1;
    private bool isStrict;

    /// <summary>Whether the sum reads 0 ≤ negative, or 0 &lt; 0.</summary>
    public bool IsContradiction => (bound.Sign < 0 || (bound.IsZero && isStrict)) && touched.TrueForAll(j => values[j].IsZero);

    public void Clear()
    {
        foreach (int j in touched)
        {
            (values[j], isTouched[j]) = (default, false);
        }

        touched.Clear();
        (bound, denominator, isStrict) = (0, 1, false);
    }

    /// <summary>Adds multiplier · row. Whether the multiplier's sign is allowed is for the caller to check.</summary>
    public void Add(Row row, Fraction multiplier)
    {
        Integer factor = multiplier.Numerator * ScaleFor(multiplier.Denominator * row.Denominator);
        for (int k = 0; k < row.Count; k++)
        {
            int j = row.Columns[k];
            values[j] = Integer.MultiplyAdd(factor, row.Values[k], values[j]);
            if (!isTouched[j])
            {
                isTouched[j] = true;
                touched.Add(j);
            }
        }

        bound += factor * row.Bound;
        isStrict |= row.IsStrict && multiplier.Sign > 0;
    }

    public Row ToRow()
    {
        int[] columns = [.. touched.Where(j => !values[j].IsZero)];
        Array.Sort(columns);
        Integer common = columns.Aggregate(Integer.Gcd(denominator, bound), (gcd, j) => Integer.Gcd(gcd, values[j]));
        return new(columns, Array.ConvertAll(columns, j => values[j] / common), bound / common, denominator / common, isStrict);
    }

    /// <summary>Widens the common denominator to a multiple of the divisor, and returns their quotient.</summary>
    private Integer ScaleFor(Integer divisor)
    {
        (Integer quotient, Integer remainder) = divisor.IsOne ? (denominator, 0) : Integer.DivRem(denominator, divisor);
        if (remainder.IsZero)
        {
            return quotient;
        }

        Integer shared = Integer.Gcd(divisor, remainder);
        Integer growth = divisor / shared;
        quotient = denominator / shared;
        denominator *= growth;
        bound *= growth;
        foreach (int j in touched)
        {
            values[j] *= growth;
        }

        return quotient;
    }
}
