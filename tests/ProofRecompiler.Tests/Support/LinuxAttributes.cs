namespace ProofRecompiler.Tests.Support;

/// <summary>A fact that needs bash, signals and the GNU tools, and so runs only on Linux.</summary>
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = SkipReason;

    public static string? SkipReason => OperatingSystem.IsLinux() ? null : "This test needs Linux.";
}

/// <summary>A theory that runs only on Linux.</summary>
internal sealed class LinuxTheoryAttribute : TheoryAttribute
{
    public LinuxTheoryAttribute() => Skip = LinuxFactAttribute.SkipReason;
}
