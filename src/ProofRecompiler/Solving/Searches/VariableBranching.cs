using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// Picks the variable whose two sides use up most of the room below the goal. Those that promise most by what they gained
/// before (their pseudo-costs) are tried on the relaxation (strong branching).
/// </summary>
/// <param name="premises">The problem.</param>
/// <param name="hints">By variable: how much an earlier proof made of it, which orders those that were never tried.</param>
/// <param name="tries">How many tries in a row may fail to find a better variable.</param>
/// <param name="mostTries">How many variables a node may try.</param>
internal sealed class VariableBranching(Premises premises, int tries, int mostTries, double[]? hints)
{
    private const double Tolerance = 1e-6;
    private const int Pivots = 40;

    /// <summary>The share of the room that a side counts for at least, so that the other side still matters.</summary>
    private const double LeastShare = 1e-3;

    // Entry 2j is for variable j going down, and entry 2j + 1 for its going up.
    private readonly double[] gains = new double[2 * premises.Problem.Dimension];
    private readonly int[] counts = new int[2 * premises.Problem.Dimension];

    /// <summary>
    /// A branch that cuts off the relaxation's point, and the part of the work that its right side will take; or null if the
    /// point looks integral. The relaxation must not look empty. Once the work is spent, it tries one more variable at most.
    /// </summary>
    public (Row Branch, double RightShare)? Choose(IRelaxation relaxation, long work)
    {
        double[] point = [.. relaxation.Point];
        double room = Math.Max(1e-12, relaxation.Room);
        (int Column, double Down, double Up) best = (-1, 0, 0);
        (int idle, long end) = (0, relaxation.Work + work);
        foreach (
            int column in Enumerable
                .Range(0, point.Length)
                .Where(IsFractional)
                .OrderByDescending(j => Step(j, 0) * Step(j, 1) * (1 + (hints?[j] ?? 0)))
                .Take(mostTries)
                .OrderByDescending(Promise)
        )
        {
            bool isNew = counts[2 * column] == 0,
                isLate = best.Column >= 0 && relaxation.Work > end;
            if (isLate && (isNew || Promise(column) <= Score(best.Down, best.Up)))
            {
                continue;
            }

            Row branch = Branch(column);
            (double down, double up) = (Try(column, 0, branch), Try(column, 1, branch.IntegerComplement()));
            (best, idle) =
                best.Column < 0 || Score(down, up) > Score(best.Down, best.Up)
                    ? ((column, down, up), 0)
                    : (best, idle + (isNew && double.IsFinite(room) ? 0 : 1));
            if (isLate || idle >= tries || (best.Down == 1 && best.Up == 1))
            {
                break;
            }
        }

        (double left, double right) = (Math.Pow(1 - best.Down, 4), Math.Pow(1 - best.Up, 4));
        return best.Column < 0 ? null : (Branch(best.Column), left + right > 0 ? right / (left + right) : 0.5);

        bool IsFractional(int j) => premises.Problem.IsInteger[j] && Math.Abs(point[j] - Math.Round(point[j])) > Tolerance;

        Row Branch(int j) => new([j], [1], Integer.Round(Math.Floor(point[j])), 1);

        double Step(int j, int side) => side == 0 ? point[j] - Math.Floor(point[j]) : Math.Ceiling(point[j]) - point[j];

        double Promise(int j) => Score(Expected(j, 0), Expected(j, 1));

        double Expected(int j, int side) =>
            counts[(2 * j) + side] == 0 ? 1 : Math.Min(1, gains[(2 * j) + side] / counts[(2 * j) + side] * Step(j, side) / room);

        // The share of the room that a side uses up, which is 1 where it is empty.
        double Try(int j, int side, Row edge)
        {
            double rest = relaxation.Look(edge, Pivots);
            if (!double.IsFinite(room))
            {
                return rest <= 0 ? 1 : 0;
            }

            double gain = Math.Clamp(room - rest, 0, room);
            gains[(2 * j) + side] += gain / Math.Max(0.01, Step(j, side));
            counts[(2 * j) + side]++;
            return gain / room;
        }
    }

    private static double Score(double down, double up) => Math.Max(LeastShare, down) * Math.Max(LeastShare, up);
}
