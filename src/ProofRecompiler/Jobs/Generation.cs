using ProofRecompiler.Documents;
using ProofRecompiler.Loading;
using ProofRecompiler.Loading.Conversions;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>Writes the proof that a family gives.</summary>
internal static class Generation
{
    /// <param name="prove">Builds a certified branching proof, or an enumerative proof.</param>
    /// <param name="output">Where it goes. Only JSON has enumerative proofs, so the other formats get the branching form.</param>
    /// <param name="remarks">Hears what there is to say of the output.</param>
    /// <param name="workers">How the work runs.</param>
    public static FileSummary Write(Func<Proof> prove, ProofOutput output, Remarks remarks, Workers workers)
    {
        workers.Stage?.Invoke("generating");
        try
        {
            Proof proof = prove();
            CertifiedProof certified =
                output.Choose(OutputFormat.Json) != OutputFormat.Json && proof is EnumerativeProof
                    ? ProofLoader.Certify(proof, ProofKind.Branching, mend: false, remarks, workers)
                    : new CertifiedProof.Flat(proof);
            return FileSummary.Of(output.Write(certified, proof.Problem, proof.Comment, remarks, workers), null, workers);
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            throw new BadInputException("there is not enough memory for a proof of this size", failure);
        }
    }
}
