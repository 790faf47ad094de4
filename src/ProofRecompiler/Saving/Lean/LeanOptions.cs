using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>How a proof is written as Lean.</summary>
/// <param name="Namespace">Of its theorems; null for the default.</param>
/// <param name="IsProject">Whether it is a module of a Lake project, and not a file that holds the checker too.</param>
/// <param name="IsNative">Whether compiled code does the check, and not the kernel.</param>
internal sealed record LeanOptions(string? Namespace = null, bool IsProject = false, bool IsNative = false)
{
    /// <summary>The warnings for an output in another format.</summary>
    public IEnumerable<string> Unused =>
        new[] { IsNative ? "--native-decide" : null, Namespace is null ? null : "--namespace" }
            .OfType<string>()
            .Select(option => $"{option} has no effect: the output is not a Lean file");

    /// <exception cref="BadInputException">The namespace is not legal.</exception>
    public void Validate() =>
        _ = Namespace is not null && LeanNames.Fault(Namespace) is { } fault
            ? throw new BadInputException($"--namespace {Excerpt.Of(Namespace)}: {fault}")
            : 0;
}
