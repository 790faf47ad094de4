using ProofRecompiler.Solving.Outside;

namespace ProofRecompiler.Saving.Files;

/// <summary>
/// A hidden file ".NAME.random.tmp" that is deleted unless it is renamed, also when the process is told to stop. It is locked
/// from before its first byte until it has its final name, which tells it from what a killed run has left.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    /// <summary>A name that only just fits its file system must still have a temporary twin that fits.</summary>
    private const int LongestStem = 48;

    /// <summary>The length of ".0123456789ab.tmp".</summary>
    private const int EndingLength = 17;

    /// <summary>Each try fails only if another run sweeps the folder within a few microseconds.</summary>
    private const int MostTries = 50;

    private readonly IDisposable registration;

    private TemporaryFile(string path) =>
        (Stream, registration) = Shutdown.Guard(
            () => new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read | FileShare.Delete, bufferSize: 0),
            _ => File.Delete(path)
        );

    /// <summary>Unbuffered, so that a full disk shows at a write and never at disposal.</summary>
    public FileStream Stream { get; }

    /// <summary>A sweep can take a new file in the moment before it is locked, and another name is then tried.</summary>
    public static TemporaryFile Beside(string target)
    {
        for (int tries = 1; ; tries++)
        {
            try
            {
                var file = new TemporaryFile($"{Start(target)}.{Random.Shared.NextInt64(1L << 48):x12}.tmp");
                if (File.Exists(file.Stream.Name) || tries == MostTries)
                {
                    return file;
                }

                file.Dispose();
            }
            catch (IOException failure) when (failure.GetType() == typeof(IOException) && tries < MostTries)
            {
                // The sweep holds the lock, and will delete the file.
            }
        }
    }

    /// <summary>Deletes what killed runs have left on their way to some targets.</summary>
    /// <param name="targets">The files that this run will write.</param>
    /// <param name="spared">Those of other shards, which may run on machines whose locks do not reach this one.</param>
    public static void Sweep(IEnumerable<string> targets, IEnumerable<string> spared)
    {
        HashSet<string> starts = [.. targets.Select(Start).Except(spared.Select(Start))];
        foreach (string folder in starts.Select(start => Path.GetDirectoryName(start)!).Distinct())
        {
            Shutdown.Attempt(() => Array.ForEach(new DirectoryInfo(folder).GetFiles(".*.tmp"), DeleteIfDead));
        }

        void DeleteIfDead(FileInfo file) => Shutdown.Attempt(() =>
            {
                if (file.Name.Length > EndingLength && starts.Contains(file.FullName[..^EndingLength]))
                {
                    // The exclusive open fails on a file that a live run is writing.
                    File.OpenHandle(file.FullName, share: FileShare.None, options: FileOptions.DeleteOnClose).Dispose();
                }
            });
    }

    public Stream OpenToRead() =>
        new FileStream(Stream.Name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);

    /// <summary>Takes the target's place, and the permissions of what stood there.</summary>
    public void Rename(string target)
    {
        if (
            !OperatingSystem.IsWindows()
            && File.Exists(target)
            && File.GetUnixFileMode(target) is var mode
            && mode != File.GetUnixFileMode(Stream.Name)
        )
        {
            File.SetUnixFileMode(Stream.Name, mode);
        }

        // A power cut must not leave an empty file where a whole one stood.
        Stream.Flush(flushToDisk: File.Exists(target));
        File.Move(Stream.Name, target, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        Shutdown.Attempt(() => File.Delete(Stream.Name));
        registration.Dispose();
    }

    /// <summary>The full path of a target's temporary files, up to their random part.</summary>
    private static string Start(string target)
    {
        string name = Path.GetFileName(target = Path.GetFullPath(target));
        return Path.Join(Path.GetDirectoryName(target), $".{name[..Math.Min(name.Length, LongestStem)]}");
    }
}
