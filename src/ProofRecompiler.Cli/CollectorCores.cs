using System.Collections;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ProofRecompiler.Cli;

/// <summary>
/// Holds the garbage collector to --jobs. The runtime fixes its number of threads before any argument is read, so the process
/// replaces itself by one whose environment has that number. On Windows, or where that fails, it goes on as it is.
/// </summary>
internal static class CollectorCores
{
    private const string Setting = "DOTNET_GCHeapCount";

    /// <summary>As in the project file.</summary>
    private const int DefaultCount = 8;

    public static void Limit(int jobs, string[] arguments)
    {
        if (
            OperatingSystem.IsWindows()
            || jobs >= Math.Min(DefaultCount, Environment.ProcessorCount)
            || Environment.GetEnvironmentVariable(Setting) is not null
            || Environment.ProcessPath is not { } program
        )
        {
            return;
        }

        string[] assembly = Path.GetFileName(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        IEnumerable<string> inherited = Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Select(entry => $"{entry.Key}={entry.Value}");
        string[] settings = [$"{Setting}={jobs.ToString(CultureInfo.InvariantCulture)}", $"DOTNET_gcServer={(jobs > 1 ? 1 : 0)}"];
        nint[] words = Native([program, .. assembly, .. arguments]);
        _ = Replace(words[0], words, Native([.. settings, .. inherited]));

        static nint[] Native(string[] texts) => [.. texts.Select(Marshal.StringToCoTaskMemUTF8), 0];
    }

    [DllImport("libc", EntryPoint = "execve")]
    private static extern int Replace(nint program, nint[] arguments, nint[] environment);
}
