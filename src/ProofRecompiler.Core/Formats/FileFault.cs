namespace ProofRecompiler.Formats;

/// <summary>Words for a failure of the file system.</summary>
internal static class FileFault
{
    /// <summary>The cause without the path, which may be that of a temporary file.</summary>
    public static string Cause(Exception failure) =>
        failure switch
        {
            FileNotFoundException => "no such file",
            DirectoryNotFoundException => "no such folder",
            UnauthorizedAccessException => "permission denied",
            PathTooLongException => "the name is too long",
            ArgumentException => "that is not a file name",
            _ => failure.Message.Split(" : ")[0].TrimEnd('.').ToLowerInvariant(),
        };
}
