using System.Runtime.CompilerServices;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Solving.LinearProgramming;

// What a trial costs, and leaving out the rows that its slack can do without.
internal sealed partial class DualRounding
{
    private readonly List<(double LossPerBit, int Index)> droppable = [];

    // What a term takes besides its multiplier's own bits.
    private double termBits;

    /// <summary>Roughly the trial's cost, in bits.</summary>
    private double Price()
    {
        double price = 0;
        foreach ((FloatRow row, double multiplier) in trial)
        {
            price += RowPrice(row, multiplier);
        }

        for (int j = 0; j < rest.Length && !cost.IsFree; j++)
        {
            price += BoundPrice(rest[j]);
        }

        return price;
    }

    private double RowPrice(FloatRow row, double multiplier) =>
        termBits
        + Math.ILogB(multiplier)
        + (cost.IsVipr && row.Source.Source == RowSource.Path ? Tuning.Certificates.PathRowBits : 0);

    private double BoundPrice(double left) => left == 0 ? 0 : termBits + Math.ILogB(left);

    /// <summary>
    /// Drops rows for as long as the slack lasts, first those that lose least of it for the bits that they save.
    /// </summary>
    private void Thin(double slack)
    {
        for (int sweep = 0, dropped = 1; sweep < Tuning.Certificates.ThinningSweeps && dropped > 0; sweep++)
        {
            droppable.Clear();
            for (int i = 0; i < trial.Count; i++)
            {
                if (Without(i, slack) is (double loss, > 0 and double bits))
                {
                    droppable.Add((loss / bits, i));
                }
            }

            droppable.Sort();
            foreach ((_, int i) in droppable)
            {
                if (Without(i, slack) is (double loss, > 0))
                {
                    Add(trial[i].Row, -trial[i].Multiplier);
                    trial[i] = trial[^1] = (trial[i].Row, 0);
                    slack -= loss;
                }
            }

            dropped = trial.RemoveAll(term => term.Multiplier == 0);
        }
    }

    /// <summary>
    /// The slack that is lost without a term, and the bits that are saved, which are 0 if the slack does not suffice.
    /// </summary>
    private (double Loss, double Bits) Without(int term, double slack)
    {
        (FloatRow row, double multiplier) = trial[term];
        int[] columns = row.Columns;
        double[] values = row.Whole;
        double loss = -multiplier * row.Length * row.Rhs;
        double[] low = node.Low;
        double[] high = node.High;
        for (int k = 0; k < columns.Length && !row.IsStrict && loss < double.PositiveInfinity; k++)
        {
            int j = columns[k];
            double left = rest[j] - (multiplier * values[k]);
            loss += mass[j] < Exact ? Charge(left, low[j], high[j]) - Charge(rest[j], low[j], high[j]) : double.PositiveInfinity;
        }

        Work += 10 + (4 * columns.Length);
        if (row.IsStrict || !(loss < slack))
        {
            return (loss, 0);
        }

        double bits = RowPrice(row, multiplier);
        for (int k = 0; k < columns.Length; k++)
        {
            bits +=
                BoundPrice(rest[columns[k]]) - BoundPrice(rest[columns[k]] - (multiplier * values[k]));
        }

        return (loss, bits);
    }

    /// <summary>What the bound that cancels so much of a variable adds to the right-hand side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Charge(double left, double low, double high) => left == 0 ? 0 : -left * (left > 0 ? low : high);
}
