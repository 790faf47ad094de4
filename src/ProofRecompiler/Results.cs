using ProofRecompiler.Jobs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;
using Rationals;

namespace ProofRecompiler;

/// <summary>What a valid proof shows.</summary>
public sealed class ProvenClaim
{
    internal ProvenClaim(Validity validity)
        : this(validity.Claim, validity.Remarks) { }

    internal ProvenClaim(VerifiedClaim verified, Remarks remarks)
    {
        Claim claim = verified.Problem.Claim;
        (Fraction? lower, Fraction? upper) = ClaimJson.Sides(claim);
        (Text, IsInfeasible, Notes, Warnings) = (verified.Text, claim is Claim.Infeasible, remarks.Notes, remarks.Warnings);
        (Lower, Upper, Optimum) = ((Rational?)lower, (Rational?)upper, (Rational?)claim.Optimum);
        Bound = claim is Claim.Range { Objective.Maximize: true } ? Upper : Lower;
    }

    /// <summary>The claim as a clause, such as "the maximum of x is 3".</summary>
    public string Text { get; }

    /// <summary>Whether the claim is that there is no solution.</summary>
    public bool IsInfeasible { get; }

    /// <summary>The objective value that no solution beats, or null where no such bound is claimed.</summary>
    public Rational? Bound { get; }

    /// <summary>What the optimum is at least, or null where that side is not proved.</summary>
    public Rational? Lower { get; }

    /// <summary>What the optimum is at most, or null where that side is not proved.</summary>
    public Rational? Upper { get; }

    /// <summary>The optimum, or null unless both sides meet.</summary>
    public Rational? Optimum { get; }

    /// <summary>What the check took beyond adding up the file's own multipliers.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the user should know, such as that a step after the claim is wrong.</summary>
    public IReadOnlyList<string> Warnings { get; }
}

/// <summary>What writing a proof came to.</summary>
public sealed class WrittenProof
{
    internal WrittenProof(JobReport result)
    {
        (InputBytes, OutputBytes, Claim) = (result.Input.Bytes, result.Output.Bytes, new(result.Claim, result.Remarks));
        (Mended, Warnings) = (
            result.Remarks.Mended,
            [.. result.Remarks.Warnings, .. new[] { result.Shortfall?.Message }.OfType<string>()]
        );
    }

    /// <summary>What the output proves.</summary>
    public ProvenClaim Claim { get; }

    /// <summary>The length of the input, unpacked. Where exact SCIP has solved a model, it is that of SCIP's certificate.</summary>
    public long InputBytes { get; }

    /// <summary>The length of the output, unpacked.</summary>
    public long OutputBytes { get; }

    /// <summary>A line for each step or certificate that was derived afresh.</summary>
    public IReadOnlyList<string> Mended { get; }

    /// <summary>What the user should know, such as that an unbounded variable kept a branch large.</summary>
    public IReadOnlyList<string> Warnings { get; }
}
