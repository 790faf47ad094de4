using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Batches;

/// <summary>Making folders, and comparing real paths.</summary>
internal static class Folders
{
    /// <summary>Whether one real path is, or lies below, another.</summary>
    public static bool Holds(string folder, string path) =>
        Path.GetRelativePath(folder, path) is var way
        && !Path.IsPathRooted(way)
        && way.Split(Path.DirectorySeparatorChar)[0] != "..";

    /// <summary>Makes the folders above a file, and returns its path.</summary>
    /// <exception cref="BadInputException">They cannot be made.</exception>
    public static string MakeFor(string file)
    {
        try
        {
            if (Path.GetDirectoryName(file) is { Length: > 0 } folder)
            {
                Directory.CreateDirectory(folder);
            }

            return file;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Above(file).FirstOrDefault(File.Exists) is { } obstacle
                ? $"{obstacle} is a file"
                : FileFault.Cause(failure);
            throw new BadInputException($"the folder cannot be made: {cause}", failure) { File = Path.GetDirectoryName(file) };
        }
    }

    private static IEnumerable<string> Above(string path)
    {
        while (Path.GetDirectoryName(path) is { Length: > 0 } parent)
        {
            yield return path = parent;
        }
    }
}
