using ProofRecompiler.Checking;
using ProofRecompiler.Conversions;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Documents;

/// <summary>
/// A JSON enumerative proof. It carries no certificates, so it is valid when it turns into a branching proof that is.
/// </summary>
internal sealed class EnumerativeDocument(EnumerativeProof proof) : JsonDocument<EnumerativeProof>(proof)
{
    public override Verification Verify(Workers workers)
    {
        ProofChecker.Check(EnumToBranching.Convert(Proof, workers).Flatten(workers), workers);
        return new(Proof.Problem, ["an enumerative proof has no certificates; they were derived exactly, and checked"]);
    }

    public override Draft ToTree(bool mend, Workers workers) =>
        new() { Tree = EnumToBranching.Convert(Proof, workers), Stated = Proof };

    public override Draft ToCuts(bool mend, Workers workers) => ToTree(mend, workers).With(EnumToCP.Convert(Proof, workers));
}
