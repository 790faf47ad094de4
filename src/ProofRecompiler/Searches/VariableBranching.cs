using ProofRecompiler.LinearProgramming;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Searches;

/// <summary>Strong branching: tries the most fractional variables, and takes the one whose sides come nearest to empty.</summary>
internal sealed class VariableBranching(Premises premises)
{
    private const int MostTried = 8;
    private const double Tolerance = 1e-6;

    private readonly FloatRow? goal = premises.Goal is null ? null : new(premises.Goal, premises.Problem.Dimension);

    /// <summary>A branch that cuts off the relaxation's point, or null if that point looks integral.</summary>
    public Row? Choose(IRelaxation relaxation)
    {
        if (relaxation.LooksEmpty())
        {
            return null;
        }

        double[] point = [.. relaxation.Point];
        double room = Room(point);
        (Row? Branch, double Score) best = (null, -1);
        foreach (
            int column in Enumerable
                .Range(0, point.Length)
                .Where(j => premises.Problem.IsInteger[j] && Distance(j) > Tolerance)
                .OrderByDescending(Distance)
                .Take(MostTried)
        )
        {
            var branch = new Row([column], [1], Integer.Round(Math.Floor(point[column])), 1);
            double score = Progress(branch) * Progress(branch.IntegerComplement());
            best = score > best.Score ? (branch, score) : best;
            if (score == 1)
            {
                break;
            }
        }

        return best.Branch;

        double Distance(int j) => Math.Abs(point[j] - Math.Round(point[j]));

        // 1 for a side that is empty, and otherwise the share of the way to the goal row that the side covers.
        double Progress(Row edge)
        {
            relaxation.Push(new(edge));
            double share = relaxation.LooksEmpty() ? 1 : Math.Clamp(1 - (Room([.. relaxation.Point]) / room), 1e-3, 0.999);
            relaxation.Pop();
            return share;
        }
    }

    private double Room(double[] point) => goal is null ? 1 : Math.Max(1e-12, goal.Rhs - goal.Dot(point));
}
