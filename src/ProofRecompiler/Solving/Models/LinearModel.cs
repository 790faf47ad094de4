using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// Proves a model without integer variables by one LP solve. The exact vertex is the best point, and its duals are the proof's
/// one leaf. That settles any gap too.
/// </summary>
internal static class LinearModel
{
    /// <summary>
    /// Null where the model has integers or is unbounded, or where floating point fails. The search then decides it.
    /// </summary>
    /// <param name="problem">The model.</param>
    /// <param name="cost">Of the form that the proof will be written in.</param>
    /// <param name="cancellation">Stops the solve.</param>
    public static SearchOutcome? Prove(Problem problem, TreeCost cost, CancellationToken cancellation)
    {
        try
        {
            return problem.IsInteger.Contains(true) ? null : Solve(problem, cost, cancellation);
        }
        catch (OperationCanceledException)
        {
            // The search stops at once too, and keeps any point that it was given.
            return null;
        }
    }

    /// <summary>Floating point's guess at the optimum. Null where it sees none, or where there are integers.</summary>
    public static double? RoughOptimum(Problem problem, CancellationToken cancellation)
    {
        if (problem.IsInteger.Contains(true))
        {
            return null;
        }

        Objective objective = problem.Layout!.Objective;
        var premises = new Premises(problem with { Claim = new Claim.Infeasible() });
        var simplex = new DualSimplex(new(premises, onlyInnermostStrict: false), cancellation);
        simplex.SetCosts([.. objective.Direction.ToDense(problem.Dimension).Select(cost => objective.Sign * cost.ToDouble())]);
        simplex.Reset();
        bool isOptimal = simplex.Solve(thorough: true) == Guess.Feasible && simplex.IsBounded;
        return isOptimal ? (objective.Sign * simplex.Objective) + objective.Constant.ToDouble() : null;
    }

    private static SearchOutcome? Solve(Problem problem, TreeCost cost, CancellationToken cancellation)
    {
        Objective objective = problem.Layout!.Objective;
        var premises = new Premises(problem with { Claim = new Claim.Infeasible() });
        Row costs = Row.Of(objective.Maximize ? objective.Direction.Negated() : objective.Direction, 0);
        var program = new LinearProgram(premises, costs, cost, cancellation);
        if (program.Minimize() is not { } vertex)
        {
            return program.Farkas is { } farkas ? Finished(premises, farkas) : null;
        }

        Fraction optimum = vertex.Value() * objective.Sign;
        Premises claimed = premises.Claiming(
            problem with
            {
                Claim = new Claim.Range(objective, optimum, optimum),
                Solution = vertex.ReducedPoint(cancellation),
            }
        );
        return Finished(claimed, Shortest(new([new(claimed.Goal!, 1), .. vertex.Reason(cancellation)]), cost));
    }

    /// <summary>
    /// VIPR divides by the goal's multiplier anyway. Elsewhere, integers are shorter where the denominators are alike.
    /// </summary>
    private static Refutation Shortest(Refutation fractions, TreeCost cost) =>
        cost == TreeCost.Json ? fractions.CoprimeUnlessLonger() : fractions;

    private static SearchOutcome Finished(Premises premises, Refutation leaf)
    {
        var range = premises.Problem.Claim as Claim.Range;
        Fraction? constant = range?.Objective.Constant;
        var figures = new SearchFigures(1, range?.Primal + constant, (range?.Dual + constant)?.ToDouble(), 0, 0, 0);
        return new(SearchEnd.Finished, new(premises, TreeNode.Leaf(leaf)), figures);
    }
}
