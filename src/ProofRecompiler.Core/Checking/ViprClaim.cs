using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>What a VIPR certificate sets out to prove, and what its solutions settle.</summary>
internal sealed class ViprClaim
{
    /// <param name="problem">With its <see cref="Problem.Layout"/>, and without a solution yet.</param>
    /// <param name="solutions">Each with the place that a message gives it.</param>
    public ViprClaim(Problem problem, IEnumerable<(string Place, SparseVector Point)> solutions)
    {
        Objective stated = problem.Layout!.Objective;
        (Objective, Sense) = (ViprVector.Of(stated.Direction), stated.Sign);
        IsIntegral = Objective.IsIntegral(problem);
        Problem = problem;
        foreach ((string place, SparseVector point) in solutions)
        {
            Fault ??= Solutions.Fault(problem, point) is { } fault ? (place, fault) : null;
            Fraction value = stated.At(point);
            if (Best is not { } best || IsBetter(value, best))
            {
                (Best, Problem) = (value, problem with { Solution = point });
            }
        }

        Fault ??= RangeFault() is { } cause ? ("RTP", cause) : null;
        Goal =
            problem.Claim is not Claim.Range range ? ViprRow.Absurdity
            : range.Dual is { } dual ? new(Objective, Sense, dual)
            : null;
    }

    /// <summary>With the best solution.</summary>
    public Problem Problem { get; }

    /// <summary>1 for a minimum and −1 for a maximum.</summary>
    public int Sense { get; }

    /// <summary>The left side that OBJ stands for.</summary>
    public ViprVector Objective { get; }

    /// <summary>Whether the objective is an integer at every mixed-integer point.</summary>
    public bool IsIntegral { get; }

    /// <summary>The value of the best solution.</summary>
    public Fraction? Best { get; }

    /// <summary>The row that the steps must derive without assumptions, or null where the range has no dual side.</summary>
    public ViprRow? Goal { get; }

    /// <summary>Why the solutions do not go with the claim, or null if they do.</summary>
    public (string Place, string Cause)? Fault { get; }

    /// <summary>
    /// The strongest row that a sol step may state. With <see cref="Fault"/> null, every point that beats the goal satisfies it.
    /// </summary>
    public ViprRow? Cutoff => Best is { } best ? new(Objective, -Sense, IsIntegral ? best - Sense : best) : null;

    private bool IsBetter(Fraction value, Fraction than) => Sense * value.CompareTo(than) < 0;

    private string? RangeFault()
    {
        var range = Problem.Claim as Claim.Range;
        if (Best is not { } best)
        {
            return range?.Primal is { } wanted
                ? $"no solution is given to reach the claimed {RowText.Number(wanted)}"
                : null;
        }

        string value = $"the best solution has the value {RowText.Number(best)}";
        if (range?.Primal is { } primal && IsBetter(primal, best))
        {
            return $"{value}, which does not reach the claimed {RowText.Number(primal)}";
        }

        if (range?.Dual is { } dual)
        {
            return IsBetter(best, dual)
                ? $"the claim is false: {value}, which beats the bound {RowText.Number(dual)}"
                : null;
        }

        return range is not null ? null : "the claim of infeasibility is false: the file gives a feasible solution";
    }
}
