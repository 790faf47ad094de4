using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>A stretch of a file in memory. Its text never ends within a word, and ends with a line where it holds one.</summary>
internal sealed class ViprWindow
{
    /// <summary>The most that a step, or the sections before DER, can take whatever the limits.</summary>
    public const int MostBytes = 1 << 30;

    private readonly int filled;
    private readonly int length;

    /// <summary>Fills the buffer, whose first bytes are carried over from the window before.</summary>
    public ViprWindow(Stream source, byte[] buffer, int carried, int firstLine)
    {
        (Buffer, FirstLine) = (buffer, firstLine);
        filled = carried + source.ReadAtLeast(buffer.AsSpan(carried), buffer.Length - carried, throwOnEndOfStream: false);
        IsLast = filled < buffer.Length;
        length =
            IsLast ? filled
            : buffer.AsSpan(carried).LastIndexOf((byte)'\n') is >= 0 and var found ? carried + found + 1
            : buffer.AsSpan().LastIndexOfAnyInRange((byte)0, (byte)' ') + 1;
    }

    public byte[] Buffer { get; }

    public ReadOnlySpan<byte> Text => Buffer.AsSpan(0, length);

    public int FirstLine { get; }

    /// <summary>Whether the file ends with this window.</summary>
    public bool IsLast { get; }

    public static string TooLong(string subject, long most) =>
        $"{subject} more than {most} bytes{(most < MostBytes ? "; raise the limit with --max-step-bytes" : "")}";

    /// <summary>The window from an offset on, which grows as far as a step of the most bytes needs.</summary>
    public ViprWindow Next(Stream source, int from, int size, long most, byte[]? spare)
    {
        (int carried, most) = (filled - from, Math.Min(most, MostBytes));
        if (carried > most + size)
        {
            string subject = from == 0 && FirstLine == 1 ? "the sections before DER take" : "a single step takes";
            throw BadInputException.AtLine(LineAt(from), TooLong(subject, most));
        }

        size = (int)Math.Max(size, Math.Min(4L * carried, most + size + 1));
        byte[] buffer = spare?.Length == size ? spare : GC.AllocateUninitializedArray<byte>(size);
        Buffer.AsSpan(from, carried).CopyTo(buffer);
        return new(source, buffer, carried, LineAt(from));
    }

    public int LineAt(int offset) => FirstLine + Text[..offset].Count((byte)'\n');

    public BadInputException Malformed(ViprSyntaxException fault) =>
        BadInputException.AtLine(
            LineAt(fault.Position),
            Text.IndexOf("# ... aborted printing"u8) < 0
                ? fault.Message
                : "SCIP cut the file short at its setting certificate/maxfilesize; raise that, and solve again"
        );
}
