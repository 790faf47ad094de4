using System.Security.Cryptography;
using System.Text;
using ProofRecompiler.Solving.Outside;

namespace ProofRecompiler.Saving.Files;

/// <summary>SHA-256, in hexadecimal.</summary>
internal static class Digest
{
    public static string OfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>Empty without a file, and for one that cannot be read, which is left for its reader to report.</summary>
    public static string OfFileIfAny(string? path)
    {
        string digest = "";
        Shutdown.Attempt(() => digest = path is null ? "" : OfFile(path));
        return digest;
    }

    public static string OfFile(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
