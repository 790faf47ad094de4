using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving;

/// <summary>Writes proofs in one format and form. No writer is trusted: what it writes is checked afterwards.</summary>
internal interface IProofWriter
{
    /// <summary>Why the format cannot state the problem and its claim, or null if it can.</summary>
    string? Refusal(Problem problem);

    /// <param name="proof">A certified tree or list of cuts. Where the claim needs no proof, the tree is not looked at.</param>
    /// <param name="target">Left open.</param>
    /// <param name="remarks">Hears what a user should know about the file.</param>
    /// <param name="workers">How the work runs.</param>
    void Write(Proof proof, Stream target, Remarks remarks, Workers workers);
}
