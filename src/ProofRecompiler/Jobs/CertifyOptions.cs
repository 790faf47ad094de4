using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Outside;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>How a model is to be certified.</summary>
internal sealed record CertifyOptions
{
    public const string GapSpellings = "a share of at least 0, such as 1e-4 or 0.01%";

    /// <summary>As it was asked for. <see cref="Scip"/> or <see cref="ScipSettings"/> make exact SCIP of the default.</summary>
    public Solver Solver
    {
        get => field == Solver.Auto && (Scip ?? ScipSettings) is not null ? Solver.ExactScip : field;
        init;
    }

    /// <summary>A path, or a name on the PATH.</summary>
    public string? Scip { get; init; }

    /// <summary>The path of a file with further settings for exact SCIP.</summary>
    public string? ScipSettings { get; init; }

    /// <summary>What an outside solver may use, time aside.</summary>
    public ProgramLimits SolverLimits { get; init; } = new();

    /// <summary>The path of a solver's solution file.</summary>
    public string? Solution { get; init; }

    /// <summary>How far the proved bound may lie from the best point's value, as a share of that value.</summary>
    public Fraction Gap { get; init; }

    public Expectation? Expected { get; init; }

    /// <summary>The folder that keeps finished parts of the search.</summary>
    public string? Checkpoint { get; init; }

    public static Fraction? ParseGap(string text) =>
        NumberParser.TryParse(Encoding.UTF8.GetBytes(text is [.. var number, '%'] ? number : text), new(), out Fraction value)
            is null
        && value.Sign >= 0
            ? value / (text.EndsWith('%') ? 100 : 1)
            : default(Fraction?);

    /// <summary>Whether a claim leaves no more open than the gap allows.</summary>
    public bool IsSettledBy(Claim claim) =>
        claim is Claim.Infeasible
        || (
            claim is Claim.Range { Dual: { } dual, Primal: { } primal, Objective.Constant: var constant }
            && Fraction.Abs(primal - dual) <= Gap * Fraction.Abs(primal + constant)
        );

    /// <exception cref="BadInputException">Some options contradict each other.</exception>
    public void Validate()
    {
        string? fault =
            Scip is not null && Solver is (Solver.None or Solver.Highs) ? "--scip goes only with --solver scip or exact-scip"
            : ScipSettings is not null && Solver != Solver.ExactScip ? "--scip-settings goes only with --solver exact-scip"
            : Checkpoint is not null && Solver == Solver.ExactScip ? "exact SCIP keeps no --checkpoint; choose another --solver"
            : null;
        _ = fault is null ? 0 : throw new BadInputException(fault);
    }
}
