using System.Security.Cryptography;
using System.Text;

namespace ProofRecompiler.Saving.Files;

/// <summary>SHA-256, in hexadecimal.</summary>
internal static class Digest
{
    public static string OfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    public static string OfFile(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16);
        return Convert.ToHexStringLower(SHA256.HashData(file));
    }
}
