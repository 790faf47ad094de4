using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>Where the objective is integral, a row that is not strict serves wherever the goal row does.</summary>
internal static class Cutoff
{
    /// <summary>c·x ≤ ⌈b⌉ − 1, for the goal row c·x &lt; b of an integral objective.</summary>
    public static Row Rounded(Row goal) => Row.Of(goal.Direction(), goal.Rhs.Ceiling() - 1);

    /// <summary>The rounded goal row, or null where there is no goal row or the objective is not integral.</summary>
    public static Row? For(Problem problem) =>
        problem.Goal is { } goal && problem.IsIntegral(Row.Of(goal.Direction(), 0)) ? Rounded(goal) : null;
}
