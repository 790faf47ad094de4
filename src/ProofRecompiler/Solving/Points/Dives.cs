using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Points;

/// <summary>
/// Looks for a point by rounding one variable after another, with propagation and the relaxation in between. Each dive chooses
/// the variables by the next of four rules.
/// </summary>
internal sealed class Dives(HeuristicContext context) : IHeuristic
{
    private readonly Trail trail = context.Trail;
    private int dives;

    private enum Rule
    {
        /// <summary>Up, the variable that is nearest below an integer.</summary>
        Fraction,

        /// <summary>To the side that puts the fewest rows at risk.</summary>
        Locks,

        /// <summary>To the side that the pseudocosts prefer most clearly.</summary>
        Pseudocosts,

        /// <summary>Towards the best point.</summary>
        Guided,
    }

    public double Weight => Tuning.Dives.Weight;

    public bool Run()
    {
        int start = trail.Count;
        long end = trail.Work + Tuning.Dives.LeastWork + Math.Min(Tuning.Dives.WorkFactor * trail.Work, Tuning.Dives.MostWork);
        var rule = (Rule)(dives++ % ((int)Rule.Guided + 1));
        double[]? guide = rule == Rule.Guided ? context.BestPoint() : null;
        var taken = new Stack<(int Count, int Literal, double Limit)>();
        bool isAlive = !trail.Relaxation.LooksEmpty();
        bool isFound = false;
        for (int retreats = 0; trail.Work < end;)
        {
            if (!isAlive)
            {
                if (retreats++ == Tuning.Dives.MostRetreats || !taken.TryPop(out var last))
                {
                    break;
                }

                trail.PopTo(last.Count);
                isAlive = Try(last.Literal ^ 1, -last.Limit - 1);
            }
            else if (Choose(trail.Relaxation.Point, rule, guide) is var (literal, limit))
            {
                taken.Push((trail.Count, literal, limit));
                isAlive = Try(literal, limit);
            }
            else
            {
                isFound = context.Incumbent.Offer(trail.Relaxation.Point);
                break;
            }
        }

        trail.PopTo(start);
        return isFound;
    }

    private bool Try(int literal, double limit) => trail.Try(literal, limit) is null && !trail.Relaxation.LooksEmpty();

    private (int Literal, double Limit)? Choose(ReadOnlySpan<double> point, Rule rule, double[]? guide)
    {
        (int Literal, double Limit)? best = null;
        double least = double.PositiveInfinity;
        for (int j = 0; j < point.Length; j++)
        {
            double value = point[j];
            if (!VariableBranching.IsFractional(trail.Domain, j, value))
            {
                continue;
            }

            (bool isUp, double rank) = Rank(j, value, rule, guide);
            if (rank < least)
            {
                least = rank;
                best = isUp ? ((2 * j) + 1, -Math.Ceiling(value)) : (2 * j, Math.Floor(value));
            }
        }

        trail.OtherWork += 5 * point.Length;
        return best;
    }

    /// <summary>The side to which a rule rounds a variable, and its rank. The least goes first.</summary>
    private (bool IsUp, double Rank) Rank(int column, double value, Rule rule, double[]? guide)
    {
        double part = value - Math.Floor(value);
        if (rule == Rule.Fraction)
        {
            return (true, 1 - part);
        }

        if (rule == Rule.Locks)
        {
            int downLocks = trail.Domain.Rules.Uses[2 * column].Length;
            int upLocks = trail.Domain.Rules.Uses[(2 * column) + 1].Length;
            return downLocks < upLocks ? (false, downLocks + part) : (true, upLocks + 1 - part);
        }

        if (guide is not null)
        {
            return guide[column] > value ? (true, 1 - part) : (false, 1 + part);
        }

        double down = (1e-6 + context.History.Gain(2 * column)) * part;
        double up = (1e-6 + context.History.Gain((2 * column) + 1)) * (1 - part);
        return up < down ? (true, up / down) : (false, down / up);
    }
}
