using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Verifying;

// Each method throws an InvalidProofException that says how the claim falls short.
internal sealed partial class VerifiedClaim
{
    /// <summary>Demands the same problem, and a claim that implies the original's and whatever its solution shows.</summary>
    public void MustProve(Problem original)
    {
        Demand(ProblemComparison.Difference(Problem, original) ?? ProblemComparison.Shortfall(Problem, original.Claim, original));
        if (original.Solution is { } point && original.ShownClaim != original.Claim && Solutions.Fault(original, point) is null)
        {
            Demand(ProblemComparison.Shortfall(Problem, original.ShownClaim, original));
        }
    }

    /// <summary>Demands a refutation of the formula.</summary>
    public void MustRefute(CnfFormula formula) =>
        Demand(
            formula.Difference(Problem)
                ?? (
                    Problem.Claim.Implies(new Claim.Infeasible())
                        ? null
                        : $"it shows that {Text}, which does not refute a formula"
                )
        );

    /// <summary>Demands infeasibility, or an optimum with both sides.</summary>
    public void MustShow(Expectation expected) =>
        Demand(expected.IsMetBy(Problem.Claim) ? null : $"it shows that {Text}, and not {expected}");

    /// <summary>A claim that this one implies, for a file that states no more than that.</summary>
    public VerifiedClaim WeakenedTo(Claim stated)
    {
        Demand(ProblemComparison.Shortfall(Problem, stated, Problem));
        return new(Problem with { Claim = stated, Solution = null }, reliance) { IsBoxed = IsBoxed };
    }

    /// <summary>Copies of the marks on the constraints and the integralities that the claim rests on.</summary>
    public (bool[] Rows, bool[] Integers) Uses() => reliance() is var used ? ([.. used.OnRow], [.. used.OnInteger]) : default;

    /// <summary>The claim that follows for a model, in its sense and units.</summary>
    /// <param name="model">With its objective.</param>
    /// <param name="columns">For each of the proof's variables, the model's. It is not trusted.</param>
    /// <param name="explain">Words a refusal.</param>
    /// <param name="isBoxed">Whether the model's last rows are not its author's, but those of --box.</param>
    public VerifiedClaim In(Problem model, int[] columns, Func<Mismatch, string> explain, bool isBoxed = false)
    {
        var image = new ModelImage(Problem, model, columns);
        Demand(image.FirstMismatch(reliance()) is { } mismatch ? explain(mismatch) : null);
        return new(image.Claimed(), () => throw new InvalidOperationException("The claim is about a model already."))
        {
            IsBoxed = isBoxed,
        };
    }

    private static void Demand(string? difference) => _ = difference is null ? 0 : throw new InvalidProofException(difference);
}
