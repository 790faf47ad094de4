namespace ProofRecompiler.Tests.Support;

/// <summary>A fact that builds a fresh copy of the checkout, and so runs only on request.</summary>
internal sealed class PackageFactAttribute : FactAttribute
{
    public PackageFactAttribute() => Skip = SkipReason;

    public static string? SkipReason =>
        Environment.GetEnvironmentVariable("PROOF_RECOMPILER_PACKAGE_TEST") is null
            ? "This builds everything again; set PROOF_RECOMPILER_PACKAGE_TEST=1, as .ci/run does."
            : null;
}
