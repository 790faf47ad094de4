using ProofRecompiler.Proofs;

namespace ProofRecompiler.Jobs;

/// <summary>What a user is told of an exception.</summary>
internal static class Failures
{
    /// <summary>Whatever no part of the program has foreseen is its own fault, and never a verdict.</summary>
    public static ProofException Of(Exception failure) =>
        failure as ProofException
        ?? new BadInputException(
            failure.GetBaseException() is OutOfMemoryException
                ? "there is not enough memory for a proof of this size"
                : $"this is a bug in proof-recompiler, and says nothing about the proof: {failure.GetType().Name}: {failure.Message}",
            failure
        );
}
