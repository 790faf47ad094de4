using ProofRecompiler.Numbers;
using static ProofRecompiler.Checking.Denominators;

namespace ProofRecompiler.Checking;

/// <summary>What a combination lacks of a stated left side in one column, times the shortfall's denominator.</summary>
/// <param name="Column">The variable.</param>
/// <param name="Value">Not zero.</param>
/// <param name="Divisor">Positive.</param>
internal readonly record struct ColumnGap(int Column, Integer Value, Integer Divisor);

/// <summary>What a combination lacks of a stated left side: stated = combination + Lacks / Denominator.</summary>
/// <param name="Lacks">One for each column where the two differ.</param>
/// <param name="Denominator">Positive.</param>
/// <param name="Rhs">The combination's right-hand side, times the denominator.</param>
internal sealed record ViprShortfall(ColumnGap[] Lacks, Integer Denominator, RatioSum Rhs);

/// <summary>
/// The fast way to add up a VIPR combination, with no reduced fraction anywhere. The multipliers share one denominator. A
/// solver also corrects each column by a multiple of a variable's bound, and those multipliers have unrelated denominators,
/// so they stay out of the sum: each is compared with what its column lacks, by cross-multiplying.
/// One instance serves one thread, sum after sum.
/// </summary>
internal sealed class ViprSum(int dimension, ViprSteps steps)
{
    // The left sides add up to (wholes + ratios) / denominator, and the right sides to rhs / denominator.
    private readonly ColumnSums wholes = new(dimension);
    private readonly ColumnRatios ratios = new(dimension);
    private readonly RatioSum rhs = new();
    private Integer denominator;

    private readonly int[] correctedInRound = new int[dimension];
    private readonly List<int> corrections = [];
    private readonly List<(int Term, Integer Factor)> summands = [];
    private readonly List<ColumnGap> lacks = [];
    private int round;

    /// <summary>The sign of the right-hand side of the last combination that <see cref="HasLeft"/> accepted.</summary>
    public int RhsSign => rhs.Sign;

    /// <summary>Compares that right-hand side with a value.</summary>
    public int CompareRhs(Fraction value) => rhs.CompareTo(denominator, value);

    /// <summary>Whether the combination has exactly this left side.</summary>
    public bool HasLeft(ReadOnlySpan<ViprTerm> terms, ViprVector left)
    {
        AddUp(terms, left, correct: true);
        foreach (int k in corrections)
        {
            ref readonly ViprTerm term = ref terms[k];
            ref readonly ViprRow bound = ref steps[term.Index].Row;
            (_, Integer value, Integer divisor) = TakeLack(bound.Left.Columns[0]);
            value = bound.Left.Values[0].Sign > 0 ? value : -value;
            if (!ColumnSums.AreEqualProducts(value, term.Denominator, term.Numerator, denominator * divisor))
            {
                return false;
            }

            rhs.Add(value, divisor, bound.Rhs);
        }

        foreach (int column in ratios.Columns)
        {
            if (!TakeLack(column).Value.IsZero)
            {
                return false;
            }
        }

        return wholes.AreZero;
    }

    public ViprShortfall Shortfall(ReadOnlySpan<ViprTerm> terms, ViprVector left)
    {
        AddUp(terms, left, correct: false);
        lacks.Clear();
        ratios.Columns.ForEach(Note);
        wholes.Columns.ForEach(Note);
        return new([.. lacks], denominator, rhs.Copy());

        void Note(int column)
        {
            if (TakeLack(column) is { Value.IsZero: false } lack)
            {
                lacks.Add(lack);
            }
        }
    }

    private ColumnGap TakeLack(int column)
    {
        (Integer sum, Integer divisor) = ratios.Has(column)
            ? ratios.Take(column, wholes.Take(column))
            : (wholes.Take(column), Integer.One);
        return new(column, -sum, divisor);
    }

    /// <summary>Sums the terms, corrections aside, less the left side.</summary>
    private void AddUp(ReadOnlySpan<ViprTerm> terms, ViprVector left, bool correct)
    {
        corrections.Clear();
        summands.Clear();
        round++;
        denominator = left.Denominator;
        for (int k = 0; k < terms.Length; k++)
        {
            ViprVector vector = steps[terms[k].Index].Row.Left;
            if (correct && vector.IsUnit && !terms[k].Denominator.IsOne && correctedInRound[vector.Columns[0]] != round)
            {
                correctedInRound[vector.Columns[0]] = round;
                corrections.Add(k);
            }
            else
            {
                Integer divisor = terms[k].Denominator * vector.Denominator;
                denominator = CommonMultiple(denominator, divisor);
                summands.Add((k, divisor));
            }
        }

        Integer leftFactor = -Quotient(denominator, left.Denominator);
        int bits = leftFactor.BitLength + left.Bits;
        for (int i = 0; i < summands.Count; i++)
        {
            (int k, Integer divisor) = summands[i];
            summands[i] = (k, terms[k].Numerator * Quotient(denominator, divisor));
            bits = Math.Max(bits, summands[i].Factor.BitLength + steps[terms[k].Index].Row.Left.Bits);
        }

        wholes.Clear(bits, summands.Count + 1);
        ratios.Clear();
        rhs.Clear();
        Add(left, leftFactor);
        foreach ((int k, Integer factor) in summands)
        {
            ref readonly ViprRow row = ref steps[terms[k].Index].Row;
            Add(row.Left, factor);
            if (!row.Rhs.IsZero)
            {
                rhs.Add(factor * row.Left.Denominator, 1, row.Rhs);
            }
        }
    }

    private void Add(ViprVector vector, Integer factor)
    {
        if (vector.Divisors is null)
        {
            wholes.Add(vector, factor);
        }
        else
        {
            ratios.Add(vector, factor);
        }
    }
}
