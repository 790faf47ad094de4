using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>
/// The immutable left side of a VIPR constraint, not reduced. Its entries share one denominator where that is cheap. Those
/// of a solver's cut have unrelated ones, whose common multiple has thousands of bits, so there each keeps its own.
/// </summary>
internal sealed class ViprVector
{
    private const int MostSharedBits = 32;

    private ViprVector(int[] columns, Integer[] values, Integer denominator, Integer[]? divisors)
    {
        (Columns, Values, Denominator, Divisors) = (columns, values, denominator, divisors);
        foreach (Integer value in values)
        {
            Bits = Math.Max(Bits, value.BitLength);
        }

        IsUnit = values.Length == 1 && Bits == 1 && denominator.IsOne && divisors is null;
    }

    public static ViprVector Zero { get; } = new([], [], 1, null);

    /// <summary>Ascending.</summary>
    public int[] Columns { get; }

    /// <summary>The numerators. None is zero.</summary>
    public Integer[] Values { get; }

    /// <summary>The shared denominator, which is 1 where there are <see cref="Divisors"/>.</summary>
    public Integer Denominator { get; }

    /// <summary>Each entry's own denominator, or null where they share one.</summary>
    public Integer[]? Divisors { get; }

    /// <summary>The bit length of the largest numerator.</summary>
    public int Bits { get; }

    /// <summary>Whether it is held as x or −x, for one variable.</summary>
    public bool IsUnit { get; }

    public int Count => Columns.Length;

    /// <summary>From non-zero numerators and positive denominators on ascending columns.</summary>
    public static ViprVector Of(ReadOnlySpan<int> columns, ReadOnlySpan<Integer> numerators, ReadOnlySpan<Integer> denominators)
    {
        Integer common = 1;
        foreach (Integer divisor in denominators)
        {
            common = Denominators.CommonMultiple(common, divisor);
            if (common.BitLength > MostSharedBits && !Denominators.IsPowerOfTwo(common))
            {
                return new(columns.ToArray(), numerators.ToArray(), 1, denominators.ToArray());
            }
        }

        Integer[] values = numerators.ToArray();
        for (int k = 0; k < values.Length && !common.IsOne; k++)
        {
            values[k] *= Denominators.Quotient(common, denominators[k]);
        }

        return values.Length == 0 ? Zero : new(columns.ToArray(), values, common, null);
    }

    public static ViprVector Of(SparseVector vector) =>
        Of(
            vector.Columns,
            Array.ConvertAll(vector.Values, value => value.Numerator),
            Array.ConvertAll(vector.Values, value => value.Denominator)
        );

    public Integer DenominatorAt(int k) => Divisors?[k] ?? Denominator;

    /// <summary>The k-th non-zero entry.</summary>
    public Fraction Coefficient(int k) => Fraction.Of(Values[k], DenominatorAt(k));

    public SparseVector Reduced() => new(Columns, [.. Enumerable.Range(0, Count).Select(Coefficient)]);

    /// <summary>Whether the two have equal entries.</summary>
    public bool Matches(ViprVector other)
    {
        if (other == this)
        {
            return true;
        }

        bool isSame = Columns.AsSpan().SequenceEqual(other.Columns);
        for (int k = 0; isSame && k < Count; k++)
        {
            isSame = ColumnSums.AreEqualProducts(Values[k], other.DenominatorAt(k), other.Values[k], DenominatorAt(k));
        }

        return isSame;
    }

    /// <summary>Whether it has integer entries, on integer variables only.</summary>
    public bool IsIntegral(Problem problem)
    {
        bool isIntegral = true;
        for (int k = 0; isIntegral && k < Count; k++)
        {
            isIntegral = problem.IsInteger[Columns[k]] && (DenominatorAt(k).IsOne || (Values[k] % DenominatorAt(k)).IsZero);
        }

        return isIntegral;
    }
}
