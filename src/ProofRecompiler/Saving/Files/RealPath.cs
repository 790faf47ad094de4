namespace ProofRecompiler.Saving.Files;

/// <summary>Paths with every symbolic link followed.</summary>
internal static class RealPath
{
    private const int MaxLinks = 40;

    /// <summary>As the system's usual file systems compare names.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;

    /// <summary>The file need not exist.</summary>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Of(string path)
    {
        path = Path.GetFullPath(path);
        string resolved = Path.GetPathRoot(path)!;
        var rest = new Stack<string>();
        PushParts(path);
        for (int links = 0; rest.TryPop(out string? part);)
        {
            string next = Path.GetFullPath(Path.Combine(resolved, part));
            if (new FileInfo(next).LinkTarget is not { } link)
            {
                resolved = next;
                continue;
            }

            resolved =
                ++links > MaxLinks ? throw new IOException("Too many levels of symbolic links.")
                : Path.IsPathRooted(link) ? Path.GetPathRoot(link)!
                : resolved;
            PushParts(link);
        }

        return resolved;

        void PushParts(string text)
        {
            string[] parts = text[Path.GetPathRoot(text.AsSpan()).Length..]
                .Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries);
            Array.Reverse(parts);
            Array.ForEach(parts, rest.Push);
        }
    }

    /// <summary>The same, but a loop of links is left for whoever opens it to report.</summary>
    public static string OrAsGiven(string path)
    {
        try
        {
            return Of(path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return Path.GetFullPath(path);
        }
    }

    /// <summary>Whether writing to one path would replace the other.</summary>
    public static bool AreSame(string first, string second) =>
        first.Length > 0 && second.Length > 0 && Comparer.Equals(Of(first), Of(second));
}
