using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Relaxations;

/// <summary>Finds cuts by asking only whether a node is empty, so that any convex body will do.</summary>
internal static class CutSearch
{
    /// <summary>The exact answer for the node with one more row.</summary>
    public static Verdict DecideWith(this IRelaxation relaxation, Inequality row) => With(relaxation, row, at => at.Decide());

    /// <summary>The same where only a point matters, and a certificate may be missing.</summary>
    public static Verdict ProbeWith(this IRelaxation relaxation, Inequality row) => With(relaxation, row, at => at.Probe());

    /// <summary>The cut's certificate over a node that is not empty, or null if it is no cut of that node.</summary>
    public static ProvedCut? TryDerive(this IRelaxation relaxation, Row cut)
    {
        var complement = new Inequality(cut.IntegerComplement());
        return relaxation.DecideWith(complement).Refutation is { } refutation ? ProvedCut.Of(cut, complement, refutation) : null;
    }

    /// <summary>The cut with the least b, given a point of the node and a row that is known to be a cut of it.</summary>
    public static ProvedCut Strongest(this IRelaxation relaxation, Row known, Fraction[] point) =>
        relaxation.Least((known.Excess(point) + known.Rhs).Floor(), known.Bound, b => known.WithRhs(b));

    /// <summary>
    /// The cut for the least number in low … high that gives one, where high does and so does every number above one that does.
    /// The answer tends to be near high, so the search gallops down from there before it bisects.
    /// </summary>
    public static ProvedCut Least(this IRelaxation relaxation, Integer low, Integer high, Func<Integer, Row> cutFor)
    {
        ProvedCut? best = null;
        for (Integer step = 1; low < high;)
        {
            Integer trial = Integer.Max(high - step, Integer.FloorDivide(low + high, 2));
            if (relaxation.TryDerive(cutFor(trial)) is { } found)
            {
                (best, high, step) = (found, trial, Integer.Min(high - low, step * Integer.Max(step, 2)));
            }
            else
            {
                low = trial + 1;
            }
        }

        return best
            ?? relaxation.TryDerive(cutFor(high))
            ?? throw new InvalidOperationException("A known cut has no certificate.");
    }

    private static Verdict With(IRelaxation relaxation, Inequality row, Func<IRelaxation, Verdict> ask)
    {
        relaxation.Push(row);
        Verdict verdict = ask(relaxation);
        relaxation.Pop();
        return verdict;
    }
}
