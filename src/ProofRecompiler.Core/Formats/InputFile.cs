using System.IO.Compression;
using System.Text;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats;

internal enum FileFormat
{
    Json,
    Vipr,
    Dimacs,
}

/// <summary>An opened input, unpacked and decoded to UTF-8 without a byte-order mark, and recognized by its content.</summary>
internal sealed class InputFile : IDisposable
{
    private readonly InputStream text;

    private InputFile(InputStream text, FileFormat format) => (this.text, Format) = (text, format);

    public FileFormat Format { get; }

    /// <summary>Reads forward only, and throws <see cref="BadInputException"/> for any fault of the file.</summary>
    public Stream Stream => text;

    /// <summary>The bytes of text that the file has given so far.</summary>
    public long BytesRead => text.Position;

    /// <summary>Opens a file, or standard input for "-".</summary>
    public static InputFile Open(string path, Limits limits)
    {
        try
        {
            return Open(
                path == "-"
                    ? Console.OpenStandardInput()
                    : new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 0),
                limits
            );
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException(
                $"cannot be read: {(Directory.Exists(path) ? "it is a folder" : FileFault.Cause(failure))}",
                failure
            );
        }
    }

    /// <summary>Takes over the stream.</summary>
    public static InputFile Open(Stream source, Limits limits)
    {
        try
        {
            var text = new InputStream(source, limits.MaxBytes);
            if (text.Head is [0x1f, 0x8b, ..])
            {
                text = new InputStream(Unpack(text), limits.MaxBytes);
            }

            if (WideEncoding(text.Head) is { } wide)
            {
                text = new InputStream(Encoding.CreateTranscodingStream(text, wide, Encoding.UTF8), long.MaxValue);
            }

            while (text.Head is [0xef, 0xbb, 0xbf, ..])
            {
                text.ReadExactly(new byte[3]);
            }

            return new(text, Recognize(text.Head));
        }
        catch
        {
            source.Dispose();
            throw;
        }
    }

    /// <summary>Reads what a parser left, because a gzip file's checksum comes last.</summary>
    public void Finish() => text.CopyTo(Stream.Null);

    public void Dispose() => text.Dispose();

    // GZipStream reports a cut-off file only under the UseStrictValidation switch, which Directory.Build.props sets.
    private static GZipStream Unpack(Stream packed) => new(new BufferedStream(packed, 1 << 16), CompressionMode.Decompress);

    /// <summary>
    /// UTF-16 or UTF-32, by its byte-order mark or by the zero bytes around the ASCII character that every format starts with.
    /// </summary>
    private static Encoding? WideEncoding(ReadOnlySpan<byte> head) =>
        head switch
        {
            [0xff, 0xfe, 0, 0, ..] or [not 0, 0, 0, 0, ..] => new UTF32Encoding(
                bigEndian: false,
                false,
                throwOnInvalidCharacters: true
            ),
            [0, 0, 0xfe, 0xff, ..] or [0, 0, 0, not 0, ..] => new UTF32Encoding(
                bigEndian: true,
                false,
                throwOnInvalidCharacters: true
            ),
            [0xff, 0xfe, ..] or [not 0, 0, ..] => new UnicodeEncoding(bigEndian: false, false, throwOnInvalidBytes: true),
            [0xfe, 0xff, ..] or [0, not 0, ..] => new UnicodeEncoding(bigEndian: true, false, throwOnInvalidBytes: true),
            _ => null,
        };

    private static ReadOnlySpan<byte> FirstLine(ReadOnlySpan<byte> text) =>
        text.IndexOfAny("\r\n"u8) is >= 0 and var end ? text[..end] : text;

    private static FileFormat Recognize(ReadOnlySpan<byte> head) =>
        head.TrimStart(" \t\r\n\f\v\u00a0"u8) switch
        {
            [] when head.Length < InputStream.HeadSize / 2 => throw new BadInputException("line 1: the file is empty"),
            [] or [(byte)'{' or (byte)'[' or (byte)'/', ..] => FileFormat.Json,
            [(byte)'%', ..] or [(byte)'V' or (byte)'v', (byte)'E' or (byte)'e', (byte)'R' or (byte)'r', ..] => FileFormat.Vipr,
            [(byte)'P', (byte)'K', 3, 4, ..]
            or [(byte)'B', (byte)'Z', (byte)'h', ..]
            or [0xfd, (byte)'7', ..]
            or [0x28, 0xb5, ..]
            or [0x1f, 0x8b, ..] => throw new BadInputException("the file is an archive other than plain gzip; unpack it first"),
            [(byte)'c' or (byte)'p' or (byte)'C' or (byte)'P', ..] => FileFormat.Dimacs,
            var start => throw new BadInputException(
                $"line {head[..^start.Length].Count((byte)'\n') + 1}: the file starts with {Excerpt.Of(FirstLine(start))}, "
                    + "which is neither JSON (\"{\"), VIPR (\"VER\") nor DIMACS (\"p cnf\")"
            ),
        };
}
