namespace ProofRecompiler.Saving.Files;

/// <summary>
/// A hidden file ".NAME.random.tmp" that is deleted unless it is renamed, also when the process is told to stop.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private const int LongestStem = 48;

    private static readonly HashSet<string> Live = [];
    private static readonly HashSet<Cleanup> Cleanups = [];
    private static bool abandoned;

    private readonly string path;

    private TemporaryFile(string path) =>
        (this.path, Stream) = (
            path,
            new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0)
        );

    /// <summary>Unbuffered, so that a full disk shows at a write and never at disposal.</summary>
    public FileStream Stream { get; }

    public static TemporaryFile Beside(string target)
    {
        string path = Path.Combine(
            Path.GetDirectoryName(target)!,
            $".{Stem(target)}.{Random.Shared.NextInt64(1L << 48):x12}.tmp"
        );
        lock (Live)
        {
            TemporaryFile file = abandoned ? throw new OperationCanceledException() : new(path);
            Live.Add(path);
            return file;
        }
    }

    /// <summary>Whether the file is one that a killed run left behind on its way to the target.</summary>
    public static bool IsLeftover(string file, string target) =>
        Path.GetFileName(file) is var name
        && name.Length == Stem(target).Length + 18
        && name.StartsWith($".{Stem(target)}.", StringComparison.Ordinal)
        && name.EndsWith(".tmp", StringComparison.Ordinal);

    /// <summary>
    /// Deletes every temporary file, and lets none be made or renamed after. For a process that is about to end.
    /// </summary>
    public static void AbandonAll()
    {
        lock (Live)
        {
            abandoned = true;
            foreach (string path in Live)
            {
                File.Delete(path);
            }

            foreach (Cleanup cleanup in Cleanups)
            {
                cleanup.Run();
            }
        }
    }

    /// <summary>Has <see cref="AbandonAll"/> clean up something else too, until the result is disposed.</summary>
    public static IDisposable OnAbandon(Action action)
    {
        var cleanup = new Cleanup(action);
        UnlessAbandoned(() => Cleanups.Add(cleanup));
        return cleanup;
    }

    /// <summary>Makes something that a cleanup must see, either wholly before <see cref="AbandonAll"/> or not at all.</summary>
    public static void UnlessAbandoned(Action make)
    {
        lock (Live)
        {
            (abandoned ? throw new OperationCanceledException() : make)();
        }
    }

    public Stream OpenToRead() =>
        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Takes the target's place, and the permissions of what stood there.</summary>
    public void Rename(string target)
    {
        if (
            !OperatingSystem.IsWindows()
            && File.Exists(target)
            && File.GetUnixFileMode(target) is var mode
            && mode != File.GetUnixFileMode(path)
        )
        {
            File.SetUnixFileMode(path, mode);
        }

        // A power cut must not leave an empty file where a whole one stood.
        Stream.Flush(flushToDisk: File.Exists(target));
        Stream.Dispose();
        lock (Live)
        {
            File.Move(abandoned ? throw new OperationCanceledException() : path, target, overwrite: true);
            Live.Remove(path);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        lock (Live)
        {
            if (Live.Remove(path))
            {
                File.Delete(path);
            }
        }
    }

    // A name that only just fits its file system must still have a temporary twin that fits.
    private static string Stem(string target) =>
        Path.GetFileName(target) is var name && name.Length > LongestStem ? name[..LongestStem] : name;

    private sealed class Cleanup(Action action) : IDisposable
    {
        public void Run() => action();

        public void Dispose()
        {
            lock (Live)
            {
                Cleanups.Remove(this);
            }
        }
    }
}
