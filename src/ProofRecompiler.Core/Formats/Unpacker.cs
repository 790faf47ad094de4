using System.IO.Compression;
using SharpCompress.Compressors.BZip2;
using SharpCompress.Compressors.Xz;

namespace ProofRecompiler.Formats;

/// <summary>Recognizes packed data by its first bytes.</summary>
internal static class Unpacker
{
    /// <summary>The name of the packing, or null for none that is read.</summary>
    public static string? Packing(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0x1f, 0x8b, ..] => "gzip",
            [0xfd, (byte)'7', (byte)'z', (byte)'X', (byte)'Z', 0, ..] => "xz",
            [0x28, 0xb5, 0x2f, 0xfd, ..] or [>= 0x50 and <= 0x5f, 0x2a, 0x4d, 0x18, ..] => "zstd",
            [(byte)'B', (byte)'Z', (byte)'h', >= (byte)'1' and <= (byte)'9', ..] => "bzip2",
            _ => null,
        };

    // GZipStream reports a cut-off file only under the UseStrictValidation switch, which Directory.Build.props sets.
    public static Stream Open(string packing, InputStream packed) =>
        packing switch
        {
            "gzip" => new GZipStream(packed, CompressionMode.Decompress),
            "xz" => new JoinedStreams(packed, () => new XZStream(packed)),
            "bzip2" => new JoinedStreams(packed, () =>
                BZip2Stream.Create(packed, SharpCompress.Compressors.CompressionMode.Decompress, false)
            ),
            _ => Zstd(packed),
        };

    private static ZstdSharp.DecompressionStream Zstd(Stream packed)
    {
        var stream = new ZstdSharp.DecompressionStream(packed);
        stream.SetParameter(ZstdSharp.Unsafe.ZSTD_dParameter.ZSTD_d_windowLogMax, 31);
        return stream;
    }
}
