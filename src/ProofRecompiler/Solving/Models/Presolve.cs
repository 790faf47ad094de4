using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// What is derived from a model's rows before any LP is solved. The model stays as it is: each finding is a cut on the trail, and
/// enters the proof only if a leaf cites it.
/// </summary>
internal static class Presolve
{
    /// <summary>What probing may cost: some tens of milliseconds.</summary>
    private const long ProbingWork = 30_000_000;

    public static void Run(Trail trail, CancellationToken cancellation)
    {
        RoundRows(trail);
        if (trail.Domain.Propagate() is null && Probe(trail, cancellation))
        {
            StateBounds(trail);
        }
    }

    /// <summary>A row on integer variables is divided by the common divisor of its coefficients, and rounded down.</summary>
    private static void RoundRows(Trail trail)
    {
        foreach (Inequality source in trail.Premises.Constraints)
        {
            if (
                source.Row.Count > 0
                && Array.TrueForAll(source.Row.Columns, j => trail.Premises.Problem.IsInteger[j])
                && !(source.Row.Bound % IntegerRows.Content(source.Row)).IsZero
            )
            {
                TreeNode cut = IntegerRows.RoundingBranch(source);
                trail.Domain.Assume(cut.LeftEdge!, cut);
            }
        }
    }

    /// <summary>Sets each binary variable whose other value propagation refutes. Returns false if that leaves no point.</summary>
    private static bool Probe(Trail trail, CancellationToken cancellation)
    {
        (var prober, long end) = (new Prober(trail), trail.Work + ProbingWork);
        for (int literal = 0; literal < trail.Domain.Limits.Length && trail.Work < end; literal++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (prober.IsOpen(literal >> 1) && prober.Exclude(literal) is { } cut)
            {
                trail.Domain.Assume(cut.LeftEdge!, cut);
                if (trail.Domain.Propagate() is not null)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Rounded multipliers leave a little of each variable over, which only a bound can cancel. So each bound that the model
    /// lacks and propagation has found becomes a lemma. So does one that leaves a variable a single value, which spares the LP
    /// pivots.
    /// </summary>
    private static void StateBounds(Trail trail)
    {
        (Domain domain, Fact[] facts) = (trail.Domain, [.. trail.Domain.Facts]);
        var explainer = new Explainer(domain);
        foreach (Fact fact in facts)
        {
            if (
                fact is { IsInlined: true, Reason: { } reason }
                && fact.Limit == domain.Limits[fact.Literal]
                && (domain.Rules.Bounds[fact.Literal] is null || fact.Limit == -domain.Limits[fact.Literal ^ 1])
            )
            {
                TreeNode lemma = TreeNode.Split(
                    domain.RowOf(fact.Literal, Math.Ceiling(fact.Limit)),
                    isLemma: true,
                    Change.ProvedAgain
                );
                if (explainer.Explain(reason, lemma.RightEdge) is { } refutation)
                {
                    lemma.Right = TreeNode.Leaf(refutation);
                    domain.Assume(lemma.LeftEdge!, lemma);
                }
            }
        }
    }
}
