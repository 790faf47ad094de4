using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Lean;

/// <summary>Writes proofs for Lean 4.</summary>
/// <param name="isNative">Whether compiled code does the check, and not the kernel.</param>
internal sealed class LeanWriter(bool isNative) : IProofWriter
{
    public string? Refusal(Problem problem) =>
        problem.Ellipsoid is null ? null : "The Lean checker has no ellipsoids, so this proof can be written only as JSON";

    public void Write(Proof proof, Stream target, Remarks remarks, Workers workers) =>
        remarks.Notes.AddRange(LeanExport.Write(proof.AsTree(), isNative, target, workers));
}
