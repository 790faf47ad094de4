using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>A stretch of a file in memory. Its text never ends within a word, and ends with a line where it holds one.</summary>
internal sealed class ViprWindow
{
    private const int MaxSize = 1 << 30;
    private const int Growth = 4;
    private readonly int filled;
    private readonly int fullSize;

    private ViprWindow(Stream source, byte[] buffer, int carried, int firstLine, int fullSize)
    {
        (Buffer, FirstLine, this.fullSize) = (buffer, firstLine, fullSize);
        filled = carried + source.ReadAtLeast(buffer.AsSpan(carried), buffer.Length - carried, throwOnEndOfStream: false);
        IsLast = filled < buffer.Length;
        int lineEnd =
            IsLast ? filled - 1
            : buffer.AsSpan(carried).LastIndexOf((byte)'\n') is >= 0 and var found ? carried + found
            : -1;
        Length = 1 + (lineEnd >= 0 || IsLast ? lineEnd : buffer.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)' '));
    }

    public byte[] Buffer { get; }

    public int Length { get; }

    public ReadOnlySpan<byte> Text => Buffer.AsSpan(0, Length);

    public int FirstLine { get; }

    /// <summary>Whether the file ends with this window.</summary>
    public bool IsLast { get; }

    /// <summary>Windows grow to their full size in two steps, because all jobs wait while the first is read.</summary>
    public static ViprWindow First(Stream source, int fullSize) =>
        new(source, GC.AllocateUninitializedArray<byte>(Math.Max(1, fullSize / Growth / Growth)), 0, 1, fullSize);

    /// <summary>The window from an offset on, with at least as much new text as it carries over.</summary>
    /// <param name="source">The rest of the file.</param>
    /// <param name="from">The offset.</param>
    /// <param name="line">The line that the offset lies in.</param>
    /// <param name="spare">Another window's buffer that is no longer in use, if any.</param>
    public ViprWindow Next(Stream source, int from, int line, byte[]? spare)
    {
        int carried = filled - from;
        if (carried >= MaxSize)
        {
            throw new BadInputException(
                $"line {line}: a single step, or the sections before DER, may take at most {MaxSize} bytes"
            );
        }

        long grown = Math.Max(Buffer.Length, Math.Min(fullSize, (long)Growth * Buffer.Length));
        int size = (int)Math.Min(Math.Max(grown, 2L * carried), Array.MaxLength);
        byte[] buffer = spare?.Length == size ? spare : GC.AllocateUninitializedArray<byte>(size);
        Buffer.AsSpan(from, carried).CopyTo(buffer);
        return new(source, buffer, carried, line, fullSize);
    }

    public int LineAt(int offset) => FirstLine + Text[..offset].Count((byte)'\n');

    public BadInputException Malformed(ViprSyntaxException fault) => new($"line {LineAt(fault.Position)}: {fault.Message}");
}
