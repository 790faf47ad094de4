using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ProofRecompiler.LinearProgramming;

// One pivot: dual steepest edge picks the row, the ratio test the column, and everything is updated.
internal sealed partial class DualSimplex
{
    private const double PivotTolerance = 1e-9;

    private double[] inverseRow = [];
    private double[] column = [];
    private double[] extra = [];
    private int[] support = [];

    // All zero between pivots.
    private double[] sums = [];
    private Entry[] pivotRow = [];

    private enum Outcome
    {
        Done,

        /// <summary>Nothing can give way, so that the node is empty.</summary>
        Blocked,

        /// <summary>The row and the column disagree on the pivot, so that the factors must be renewed.</summary>
        Unstable,
    }

    private static double ToleranceAt(double value) => FloatRow.Noise * (1 + Math.Abs(value));

    /// <summary>The row whose violation is largest for the length of its edge, or −1.</summary>
    private int ChooseRow()
    {
        ReadOnlySpan<double> x = basicValues.AsSpan(0, Basis.Size);
        ReadOnlySpan<double> least = basicLow.AsSpan(0, x.Length);
        ReadOnlySpan<double> most = basicHigh.AsSpan(0, x.Length);
        (double[] weights, int best, double bestScore) = (Basis.Weights, -1, 0);
        for (int i = 0; i < x.Length; i++)
        {
            double violation = double.MaxNative(least[i] - x[i], x[i] - most[i]);
            if (violation > FloatRow.Noise && violation * violation > bestScore * weights[i] && violation > ToleranceAt(x[i]))
            {
                (best, bestScore) = (i, violation * violation / weights[i]);
            }
        }

        work += 10 + x.Length;
        return best;
    }

    private Outcome Pivot(int row)
    {
        (int m, int leaving, double[] reduced) = (Basis.Size, Basis.Basic[row], Basis.ReducedCosts);
        (int sign, double target) = basicValues[row] < basicLow[row] ? (-1, basicLow[row]) : (1, basicHigh[row]);
        Array.Clear(inverseRow, 0, m);
        inverseRow[row] = 1;
        factors.SolveTransposed(inverseRow);
        ReadOnlySpan<Entry> entries = Price(out double weight);
        int entering = ChooseColumn(entries, sign, Math.Abs(basicValues[row] - target), ToleranceAt(target), weight);
        if (entering < 0)
        {
            Weights(-sign, Ray, leaving);
            RecordCancelled(leaving);
            return Outcome.Blocked;
        }

        Array.Clear(column, 0, m);
        AddColumn(column, entering, 1);
        double expected = Simd.Dot(column.AsSpan(0, m), inverseRow);
        factors.Solve(column);
        double pivot = column[row];
        if (!(Math.Abs(pivot - expected) <= 1e-7 * Math.Abs(pivot)) && (factors.Updates.Count > 0 || !(pivot * expected > 0)))
        {
            return Outcome.Unstable;
        }

        Flip();
        double move = (basicValues[row] - target) / pivot;
        double step = sign * reduced[entering] / expected > 0 ? reduced[entering] / expected : 0;
        objective += reduced[entering] * move;
        if (step != 0)
        {
            foreach (Entry entry in entries)
            {
                reduced[entry.Index] -= step * entry.Value;
            }
        }

        Exchange(row, move, weight);
        (reduced[entering], reduced[leaving], values[leaving]) = (0, -step, target);
        Basis.Statuses[leaving] = low[leaving] >= high[leaving] ? Status.Fixed : (Status)(-sign);
        (Basis.Statuses[entering], Basis.Basic[row]) = (Status.Basic, entering);
        (basicValues[row], basicLow[row], basicHigh[row]) = (values[entering] + move, low[entering], high[entering]);
        (Basis.Matrix, isCold) = ((factors.Generation, factors.Updates.Count), false);
        work += 100 + (4 * m) + (4 * entries.Length);
        return Outcome.Done;
    }

    /// <summary>The row of the tableau on the variables that are not basic, and the squared length of the inverse's row.</summary>
    private ReadOnlySpan<Entry> Price(out double weight)
    {
        (Status[] statuses, Entry[] entries, double[] dense) = (Basis.Statuses, pivotRow, sums);
        (int count, int used, long before, weight) = (0, 0, work, 0);
        ReadOnlySpan<double> multipliers = inverseRow.AsSpan(0, Basis.Size);
        for (int i = 0; i < multipliers.Length; i++)
        {
            double value = multipliers[i];
            if (Math.Abs(value) > EtaFile.Tiny)
            {
                (support[used++], weight) = (i, weight + (value * value));
                AddRow(dense, i, value);
                entries[count] = new(n + i, value);
                count += statuses[n + i] == Status.Basic ? 0 : 1;
            }
        }

        if (2 * (work - before) > n)
        {
            for (int j = 0; j < dense.Length; j++)
            {
                entries[count] = new(j, dense[j]);
                count += Math.Abs(dense[j]) > EtaFile.Tiny & statuses[j] != Status.Basic ? 1 : 0;
            }

            Array.Clear(dense);
            work += n;
            return entries.AsSpan(0, count);
        }

        foreach (int i in support.AsSpan(0, used))
        {
            foreach ((int j, _) in rows[i].Entries)
            {
                entries[count] = new(j, dense[j]);
                count += Math.Abs(dense[j]) > EtaFile.Tiny & statuses[j] != Status.Basic ? 1 : 0;
                dense[j] = 0;
            }
        }

        work += work - before;
        return entries.AsSpan(0, count);
    }

    private int ChooseColumn(ReadOnlySpan<Entry> entries, int sign, double violation, double tolerance, double weight)
    {
        (Status[] statuses, double[] reduced) = (Basis.Statuses, Basis.ReducedCosts);
        double least = Math.Max(PivotTolerance, 1e-11 * Math.Sqrt(weight));
        ratioTest.Clear();
        foreach ((int j, double value) in entries)
        {
            int direction = statuses[j] == Status.Free ? (sign * value > 0 ? 1 : -1) : (int)statuses[j];
            double speed = sign * direction * value;
            if (speed > least)
            {
                ratioTest.Add(new(j, double.MaxNative(direction * reduced[j], 0), speed, speed * (high[j] - low[j])));
            }
        }

        return ratioTest.Choose(violation, tolerance);
    }

    /// <summary>Moves the variables that the dual step passed to their other bounds.</summary>
    private void Flip()
    {
        if (ratioTest.Passed.IsEmpty)
        {
            return;
        }

        Array.Clear(extra, 0, Basis.Size);
        foreach (Breakpoint passed in ratioTest.Passed)
        {
            int j = passed.Variable;
            (Basis.Statuses[j], double value) =
                Basis.Statuses[j] == Status.AtLower ? (Status.AtUpper, high[j]) : (Status.AtLower, low[j]);
            objective += Basis.ReducedCosts[j] * (value - values[j]);
            AddColumn(extra, j, value - values[j]);
            values[j] = value;
        }

        factors.Solve(extra);
        Simd.AddMultiple(basicValues, -1, extra.AsSpan(0, Basis.Size));
    }

    /// <summary>Updates the basic values, the steepest-edge weights and the factors for the column that enters at a row.</summary>
    private void Exchange(int row, double move, double weight)
    {
        factors.Solve(inverseRow);
        (double[] weights, double[] products, double[] x, EtaFile updates) = (
            Basis.Weights,
            inverseRow,
            basicValues,
            factors.Updates
        );
        ReadOnlySpan<double> entering = column.AsSpan(0, Basis.Size);
        double scale = 1 / entering[row];
        for (int i = 0; i < entering.Length; i++)
        {
            double value = entering[i];
            if (Math.Abs(value) > EtaFile.Tiny && i != row)
            {
                double ratio = value * scale;
                x[i] -= move * value;
                weights[i] = double.MaxNative(weights[i] + (ratio * ((ratio * weight) - (2 * products[i]))), 1e-4);
                updates.Add(i, value);
            }
        }

        weights[row] = Math.Max(weight * scale * scale, 1e-4);
        updates.Close(row, scale);
    }

    private void AddColumn(double[] target, int variable, double factor)
    {
        if (variable >= n)
        {
            target[variable - n] += factor;
        }
        else
        {
            Scatter(target, rows.Column(variable), factor);
        }
    }

    private void AddRow(double[] target, int slot, double factor) => Scatter(target, rows[slot].Entries, factor);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scatter(double[] target, ReadOnlySpan<Entry> entries, double factor)
    {
        ref double first = ref MemoryMarshal.GetArrayDataReference(target);
        foreach (ref readonly Entry entry in entries)
        {
            Unsafe.Add(ref first, entry.Index) += factor * entry.Value;
        }

        work += entries.Length;
    }
}
