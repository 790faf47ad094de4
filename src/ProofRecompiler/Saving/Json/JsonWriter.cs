using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Json;

/// <summary>Writes proofs as JSON. It also takes bare and enumerative ones, which no other format can state.</summary>
internal sealed class JsonWriter : IProofWriter
{
    public string? Refusal(Problem problem) =>
        problem.Claim.NeedsProof ? null : "the input's range has no dual side, and JSON cannot state such a claim; write VIPR";

    public void Write(Proof proof, Stream target, Remarks remarks, Workers workers) =>
        JsonProofWriter.Write(proof, target, workers);
}
