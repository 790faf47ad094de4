using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A row that is not strict and that VIPR lets a proof use in place of the strict goal row.</summary>
/// <param name="Row">On the objective, written with ≤.</param>
/// <param name="IsRounded">Whether it is the goal row rounded, and so serves wherever that does.</param>
/// <param name="IsBySolution">Whether a sol step gives it. Otherwise it is an assumption, which the last step discharges.</param>
internal sealed record Cutoff(Row Row, bool IsRounded, bool IsBySolution)
{
    /// <summary>c·x ≤ ⌈b⌉ − 1, for the goal row c·x &lt; b of an integral objective.</summary>
    public static Row Rounded(Row goal) => Row.Of(goal.Direction(), goal.Rhs.Ceiling() - 1);

    public static Cutoff? For(Problem problem)
    {
        if (problem is not { Claim: Claim.Range { Objective: var objective }, Goal: { } goal })
        {
            return null;
        }

        // viprchk accepts sol only when minimizing.
        Fraction? best = objective.Maximize || problem.Solution is null ? default(Fraction?) : objective.At(problem.Solution);
        if (problem.IsIntegral(Row.Of(objective.Direction, 0)))
        {
            Row rounded = Rounded(goal);
            return new(rounded, true, best == rounded.Rhs + 1);
        }

        return best is { } value ? new(Row.Of(objective.Direction, value), false, true) : null;
    }
}
