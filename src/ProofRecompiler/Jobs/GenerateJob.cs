using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>Writes the proof that a family gives.</summary>
internal static class GenerateJob
{
    /// <param name="prove">Builds a certified branching proof, or an enumerative proof.</param>
    /// <param name="output">Where it goes. Only JSON has enumerative proofs, so the other formats get the branching form.</param>
    /// <param name="remarks">Hears what there is to say of the output.</param>
    /// <param name="workers">How the work runs.</param>
    public static SavedProof Write(Func<Proof> prove, ProofOutput output, Remarks remarks, Workers workers)
    {
        workers.Stage?.Invoke("generating");
        Proof proof = prove();
        if (output.Choose(OutputFormat.Json) != OutputFormat.Json && proof is EnumerativeProof enumeration)
        {
            proof = EnumToBranching.Convert(enumeration, workers).Flatten(workers) with { Comment = proof.Comment };
        }

        return output.Write(proof, new(proof.Problem), remarks, workers);
    }
}
