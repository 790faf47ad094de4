using System.Reflection;

namespace ProofRecompiler.Reports;

/// <summary>Which release of the tool this is.</summary>
internal static class Release
{
    /// <summary>With the commit after a plus sign, where the build knew it.</summary>
    public static string Version { get; } =
        typeof(Release).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Tool => $"proof-recompiler {Version}";
}
