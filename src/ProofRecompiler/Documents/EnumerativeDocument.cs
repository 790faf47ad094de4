using ProofRecompiler.Checking;
using ProofRecompiler.Conversions;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Documents;

/// <summary>
/// A JSON enumerative proof. It carries no certificates, so it is valid when it turns into a branching proof that is.
/// </summary>
internal sealed class EnumerativeDocument(EnumerativeProof proof) : JsonDocument<EnumerativeProof>(proof)
{
    public override Verification Verify(Workload workload)
    {
        ProofChecker.Check(EnumToBranching.Convert(Proof, workload).Flatten(workload), workload);
        return new(Proof.Problem, ["an enumerative proof has no certificates; they were derived exactly, and checked"]);
    }

    public override Draft ToTree(bool mend, Workload workload) =>
        new() { Tree = EnumToBranching.Convert(Proof, workload), Stated = Proof };

    public override Draft ToCuts(bool mend, Workload workload) => ToTree(mend, workload).With(EnumToCP.Convert(Proof, workload));
}
