using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>The rows of a problem as certificates cite them. A tree and its relaxations share one instance.</summary>
internal sealed class Premises
{
    public Premises(Problem problem)
    {
        Problem = problem;
        Constraints = [.. problem.Constraints.Select((row, i) => new Inequality(row.Row, RowSource.Constraint, i, row.Sense == Sense.Equal))];
        Goal = problem.Objective is null ? null : new(problem.Objective.GoalRow(), RowSource.Goal, 0);
        All = Goal is null ? Constraints : [.. Constraints, Goal];
    }

    public Problem Problem { get; }

    public Inequality[] Constraints { get; }

    public Inequality? Goal { get; }

    /// <summary>The constraints, then the goal row if there is one.</summary>
    public Inequality[] All { get; }
}
