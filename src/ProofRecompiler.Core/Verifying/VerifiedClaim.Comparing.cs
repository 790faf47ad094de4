using ProofRecompiler.Checking;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Verifying;

// Each method throws an InvalidProofException that says how the claim falls short.
internal sealed partial class VerifiedClaim
{
    /// <summary>Demands the same problem, and a claim that implies the original's.</summary>
    public void MustProve(Problem original) =>
        Demand(ProblemComparison.Difference(Problem, original) ?? ProblemComparison.Shortfall(Problem, original.Claim, original));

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

    /// <summary>Demands infeasibility, or an optimum with both sides, of this value if one is given.</summary>
    public void MustShow(bool infeasibility, Fraction? optimum)
    {
        bool isShown = infeasibility
            ? Problem.Claim.Implies(new Claim.Infeasible())
            : Problem.Claim.Optimum is { } value && value == (optimum ?? value);
        string wanted =
            infeasibility ? "infeasibility"
            : optimum is null ? "an optimum"
            : $"the optimum {optimum}";
        Demand(isShown ? null : $"it shows that {Text}, and not {wanted}");
    }

    /// <summary>The claim that follows for a model, in its sense and units.</summary>
    /// <param name="model">With its objective.</param>
    /// <param name="columns">For each of the proof's variables, the model's. It is not trusted.</param>
    /// <param name="explain">Words a refusal.</param>
    public VerifiedClaim In(Problem model, int[] columns, Func<Mismatch, string> explain)
    {
        var image = new ModelImage(Problem, model, columns);
        Demand(image.FirstMismatch(reliance()) is { } mismatch ? explain(mismatch) : null);
        return new(image.Claimed(), () => throw new InvalidOperationException("The claim is about a model already."));
    }

    private static void Demand(string? difference) => _ = difference is null ? 0 : throw new InvalidProofException(difference);
}
