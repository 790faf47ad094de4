using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using static ProofRecompiler.Checking.Denominators;

namespace ProofRecompiler.Checking;

/// <summary>What a combination lacks of a stated left side: stated = combination + Values / Denominator.</summary>
/// <param name="Columns">Where the two differ.</param>
/// <param name="Values">None is zero.</param>
/// <param name="Denominator">Positive.</param>
/// <param name="Rhs">The combination's right-hand side, times the denominator.</param>
internal sealed record ViprShortfall(int[] Columns, Integer[] Values, Integer Denominator, Fraction Rhs);

/// <summary>
/// The fast way to add up a VIPR combination, with no reduced fraction anywhere. The rows share one denominator. A solver
/// also corrects each column by a multiple of a variable's bound, and those multipliers have unrelated denominators, so
/// they stay out of the sum: each is compared with what its column lacks, by cross-multiplying.
/// One instance serves one thread, sum after sum.
/// </summary>
internal sealed class ViprSum(int dimension, List<ViprStep> steps)
{
    private readonly ColumnSums columns = new(dimension);
    private readonly int[] correctedInRound = new int[dimension];
    private readonly List<int> corrections = [];
    private readonly List<(int Term, Integer Factor)> summands = [];
    private int round;

    // The left sides add up to columns / denominator, and the right sides to rhs / (denominator · rhsDenominator).
    private Integer denominator;
    private Integer rhs;
    private Integer rhsDenominator;

    /// <summary>The sign of the right-hand side of the last combination that <see cref="HasLeft"/> accepted.</summary>
    public int RhsSign => rhs.Sign;

    /// <summary>Compares that right-hand side with a value.</summary>
    public int CompareRhs(Fraction value) => (rhs * value.Denominator).CompareTo(value.Numerator * denominator * rhsDenominator);

    /// <summary>Whether the combination has exactly this left side.</summary>
    public bool HasLeft(ReadOnlySpan<ViprTerm> terms, Row left)
    {
        AddUp(terms, left, correct: true);
        foreach (int k in corrections)
        {
            ref readonly ViprTerm term = ref terms[k];
            ViprRow bound = steps[term.Index].Row;
            Integer scaled = -columns.Take(bound.Left.Columns[0]) * bound.Left.Values[0];
            if (!ColumnSums.AreEqualProducts(scaled, term.Denominator, term.Numerator, denominator))
            {
                return false;
            }

            AddRhs(scaled, bound.Rhs);
        }

        return columns.AreZero;
    }

    public ViprShortfall Shortfall(ReadOnlySpan<ViprTerm> terms, Row left)
    {
        AddUp(terms, left, correct: false);
        (int[] lacking, Integer[] values) = columns.TakeNegated();
        return new(lacking, values, denominator, Fraction.Of(rhs, rhsDenominator));
    }

    /// <summary>Sums the terms, corrections aside, less the left side.</summary>
    private void AddUp(ReadOnlySpan<ViprTerm> terms, Row left, bool correct)
    {
        corrections.Clear();
        summands.Clear();
        round++;
        (denominator, rhs, rhsDenominator) = (left.Denominator, 0, 1);
        for (int k = 0; k < terms.Length; k++)
        {
            Row row = steps[terms[k].Index].Row.Left;
            if (correct && !terms[k].Denominator.IsOne && row.Count == 1 && row.Denominator.IsOne && Integer.Abs(row.Values[0]).IsOne
                && correctedInRound[row.Columns[0]] != round)
            {
                correctedInRound[row.Columns[0]] = round;
                corrections.Add(k);
            }
            else
            {
                Integer divisor = terms[k].Denominator * row.Denominator;
                denominator = CommonMultiple(denominator, divisor);
                summands.Add((k, divisor));
            }
        }

        Integer leftFactor = -Quotient(denominator, left.Denominator);
        int bits = leftFactor.BitLength + left.MaxBits;
        for (int i = 0; i < summands.Count; i++)
        {
            (int k, Integer divisor) = summands[i];
            summands[i] = (k, terms[k].Numerator * Quotient(denominator, divisor));
            bits = Math.Max(bits, summands[i].Factor.BitLength + steps[terms[k].Index].Row.Left.MaxBits);
        }

        columns.Clear(bits, summands.Count + 1);
        columns.Add(left, leftFactor);
        foreach ((int k, Integer factor) in summands)
        {
            ViprRow row = steps[terms[k].Index].Row;
            columns.Add(row.Left, factor);
            if (!row.Rhs.IsZero)
            {
                AddRhs(factor * row.Left.Denominator, row.Rhs);
            }
        }
    }

    private void AddRhs(Integer factor, Fraction value)
    {
        if (value.IsZero)
        {
            return;
        }

        Integer widened = CommonMultiple(rhsDenominator, value.Denominator);
        if (widened != rhsDenominator)
        {
            (rhs, rhsDenominator) = (rhs * (widened / rhsDenominator), widened);
        }

        rhs += factor * (value.Numerator * Quotient(rhsDenominator, value.Denominator));
    }
}
