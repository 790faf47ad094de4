using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Points;

/// <summary>Looks for a point by rounding one variable after another, with propagation and the relaxation in between.</summary>
internal sealed class Dives(Trail trail, Pseudocosts history, Incumbent incumbent)
{
    /// <summary>The roundings that a dive may take back before it gives up.</summary>
    private const int MostRetreats = 10;

    private const int Rules = 4;

    private int dives;

    /// <summary>
    /// Dives from the node in hand, by another rule each time, and comes back to it. Returns whether it found a better point.
    /// </summary>
    public bool Run(long work)
    {
        (int start, long end, int rule, bool isFound) = (trail.Count, trail.Work + work, dives++ % Rules, false);
        double[]? guide = incumbent.Best?.Point.ToDense(trail.Domain.Rules.IsInteger.Length) is { } best
            ? Array.ConvertAll(best, value => value.ToDouble())
            : null;
        var taken = new Stack<(int Count, int Literal, double Limit)>();
        bool isAlive = !trail.Relaxation.LooksEmpty();
        for (int retreats = 0; trail.Work < end;)
        {
            if (!isAlive)
            {
                if (retreats++ == MostRetreats || !taken.TryPop(out var last))
                {
                    break;
                }

                trail.PopTo(last.Count);
                isAlive = trail.Try(last.Literal ^ 1, -last.Limit - 1) is null && !trail.Relaxation.LooksEmpty();
            }
            else if (Choose(trail.Relaxation.Point, rule, guide) is var (literal, limit))
            {
                taken.Push((trail.Count, literal, limit));
                isAlive = trail.Try(literal, limit) is null && !trail.Relaxation.LooksEmpty();
            }
            else
            {
                isFound = incumbent.Offer(trail.Relaxation.Point);
                break;
            }
        }

        trail.PopTo(start);
        return isFound;
    }

    private (int Literal, double Limit)? Choose(ReadOnlySpan<double> point, int rule, double[]? guide)
    {
        (double Order, int Literal, double Limit) best = (double.PositiveInfinity, -1, 0);
        Domain domain = trail.Domain;
        for (int j = 0; j < point.Length; j++)
        {
            double value = point[j],
                part = value - Math.Floor(value);
            if (VariableBranching.IsFractional(domain, j, value))
            {
                (double down, double up) = ((1e-6 + history.Gain(2 * j)) * part, (1e-6 + history.Gain((2 * j) + 1)) * (1 - part));
                (bool isUp, double order) = rule switch
                {
                    // The variable nearest below an integer; the fewest rows at risk; the clearest pseudocosts; the best point's
                    // way.
                    0 => (true, 1 - part),
                    1 => Locks(2 * j) < Locks((2 * j) + 1) ? (false, Locks(2 * j) + part) : (true, Locks((2 * j) + 1) + 1 - part),
                    _ when rule == 2 || guide is null => up < down ? (true, up / down) : (false, down / up),
                    _ => guide[j] > value ? (true, 1 - part) : (false, 1 + part),
                };
                best =
                    order < best.Order
                        ? (order, (2 * j) + (isUp ? 1 : 0), isUp ? -Math.Ceiling(value) : Math.Floor(value))
                        : best;
            }
        }

        trail.OtherWork += 5 * point.Length;
        return best.Literal < 0 ? null : (best.Literal, best.Limit);

        int Locks(int literal) => domain.Rules.Uses[literal].Length;
    }
}
