using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Documents;

/// <summary>Writes the proof that a family gives, once it has passed the checker.</summary>
internal static class Generation
{
    /// <param name="prove">Builds a certified branching proof, or an enumerative proof.</param>
    /// <param name="output">Where it goes. VIPR has no enumerative proofs, so it gets the branching form.</param>
    /// <param name="workers">How the work runs.</param>
    public static FileSummary Write(Func<Proof> prove, ProofOutput output, Workers workers)
    {
        output.Format ??= FileFormat.Json;
        workers.Stage?.Invoke("generating");
        try
        {
            return Write(prove(), output, workers);
        }
        catch (Exception failure) when (failure.GetBaseException() is OutOfMemoryException)
        {
            throw new BadInputException("there is not enough memory for a proof of this size", failure);
        }
    }

    private static FileSummary Write(Proof proof, ProofOutput output, Workers workers)
    {
        if (output.Format == FileFormat.Vipr)
        {
            return output.Write(Document.Of(proof).ToTree(mend: false, workers), workers);
        }

        if (proof is not EnumerativeProof)
        {
            return output.Write(new() { Certified = proof }, workers);
        }

        workers.Stage?.Invoke("checking the output");
        Document.Of(proof).Verify(workers);
        return output.WriteJson(proof, workers);
    }
}
