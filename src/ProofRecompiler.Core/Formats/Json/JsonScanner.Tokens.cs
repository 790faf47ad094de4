using System.Buffers;
using System.Globalization;
using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats.Json;

// The window on the input, and single tokens. A returned span is valid until the next call.
internal sealed partial class JsonScanner
{
    private const int EndOfInput = -1;

    private readonly Stream? source;
    private readonly CancellationToken cancellation;
    private byte[] buffer;
    private int position;
    private int end;
    private MemoryStream? capture;
    private int captureStart;

    /// <summary>The next byte that is not white space or a comment, or −1 at the end.</summary>
    public int Peek()
    {
        if (position < end && buffer[position] is > (byte)' ' and < 0x80 and not (byte)'/')
        {
            return buffer[position];
        }

        return PeekPastBlanks();
    }

    /// <summary>A number, bare or in a string.</summary>
    public Fraction ReadNumber()
    {
        int first = Peek();
        int start = first == '-' ? position + 1 : position;
        int stop = Math.Min(end, start + Math.Min(18, Limits.MaxDigits));
        long small = 0;
        int next = start;
        for (; next < stop && (uint)(buffer[next] - '0') <= 9; next++)
        {
            small = (small * 10) + (buffer[next] - '0');
        }

        if (next > start && next < end && buffer[next] is (byte)',' or (byte)'}' or (byte)']')
        {
            position = next;
            return first == '-' ? -small : small;
        }

        ReadOnlySpan<byte> text = first == '"' ? ReadString() : ReadWord("a number");
        return NumberParser.TryParse(text, Limits, out Fraction value) is { } fault ? throw Error(fault) : value;
    }

    /// <summary>A string's UTF-8 bytes, with its escapes resolved.</summary>
    public ReadOnlySpan<byte> ReadString()
    {
        if (Peek() != '"')
        {
            throw Unexpected("text in double quotes");
        }

        bool escaped = false;
        for (int length = 1; ;)
        {
            int found = buffer.AsSpan(position + length, end - position - length).IndexOfAny((byte)'"', (byte)'\\', (byte)'\n');
            length = found < 0 ? end - position : length + found;
            if (found >= 0 && buffer[position + length] == '"')
            {
                ReadOnlySpan<byte> text = buffer.AsSpan(position + 1, length - 1);
                position += length + 1;
                return escaped ? Unescape(text) : text;
            }

            if (found >= 0 && buffer[position + length] == '\n')
            {
                throw Error("the text in quotes is not closed on its line");
            }

            if (!Has(length + (found < 0 ? 1 : 2)))
            {
                throw Error("the file ends inside text in quotes; it may be truncated");
            }

            escaped |= found >= 0;
            length += found < 0 ? 0 : 2;
        }
    }

    /// <summary>A bare number or literal.</summary>
    private ReadOnlySpan<byte> ReadWord(string expected)
    {
        Peek();
        int length = 0;
        while (
            Has(length + 1)
            && (char.IsAsciiLetterOrDigit((char)buffer[position + length]) || "+-._"u8.Contains(buffer[position + length]))
        )
        {
            length++;
        }

        if (length == 0)
        {
            throw Unexpected(expected);
        }

        position += length;
        return buffer.AsSpan(position - length, length);
    }

    private int PeekPastBlanks()
    {
        while (Has(1))
        {
            byte next = buffer[position];
            if (next is (byte)' ' or (byte)'\n' or (byte)'\r' or (byte)'\t')
            {
                Line += next == '\n' ? 1 : 0;
                if (++position < end && buffer[position] <= ' ')
                {
                    int blanks = Window.IndexOfAnyExcept(" \n\r\t"u8);
                    Pass(blanks < 0 ? Window.Length : blanks);
                }
            }
            else if (next == 0xc2 && Has(2) && buffer[position + 1] == 0xa0)
            {
                position += 2;
            }
            else if (next == '/' && Has(2) && buffer[position + 1] is (byte)'/' or (byte)'*')
            {
                PassComment(isBlock: buffer[position + 1] == '*');
            }
            else
            {
                return next;
            }
        }

        return EndOfInput;
    }

    private void PassComment(bool isBlock)
    {
        position += 2;
        int found;
        while ((found = isBlock ? Window.IndexOf("*/"u8) : Window.IndexOfAny("\r\n"u8)) < 0)
        {
            // The last byte stays, as it may be the first of "*/".
            Pass(Math.Max(0, Window.Length - 1));
            if (!Has(2))
            {
                position = isBlock ? throw Error("the file ends inside a /* comment") : end;
                return;
            }
        }

        Pass(found + (isBlock ? 2 : 0));
    }

    private void Pass(int count)
    {
        Line += Window[..count].Count((byte)'\n');
        position += count;
    }

    private bool Has(int count) => end - position >= count || Refill(count);

    private bool Refill(int count)
    {
        if (source is null)
        {
            return false;
        }

        cancellation.ThrowIfCancellationRequested();
        long longest = Math.Min(1 << 29, (2L * Limits.MaxDigits) + (16 << 20));
        if (count > longest)
        {
            throw Error($"one value is longer than {longest} bytes; raise the limit with --max-digits");
        }

        capture?.Write(buffer, captureStart, position - captureStart);
        byte[] target = count > buffer.Length ? GC.AllocateUninitializedArray<byte>(Math.Max(count, 2 * buffer.Length)) : buffer;
        Window.CopyTo(target);
        (buffer, end, position, captureStart) = (target, end - position, 0, 0);
        end += source.ReadAtLeast(buffer.AsSpan(end), buffer.Length - end, throwOnEndOfStream: false);
        return end >= count;
    }

    private ReadOnlySpan<byte> Unescape(ReadOnlySpan<byte> text)
    {
        // In Shift-JIS and GBK a backslash may be half of a letter.
        RequireUtf8(text);
        var plain = new ArrayBufferWriter<byte>(text.Length);
        for (int mark; (mark = text.IndexOf((byte)'\\')) >= 0;)
        {
            plain.Write(text[..mark]);
            text = text[mark..];
            int simple = "\"\\/bfnrt"u8.IndexOf(text[1]);
            if (simple >= 0)
            {
                plain.Write("\"\\/\b\f\n\r\t"u8.Slice(simple, 1));
                text = text[2..];
                continue;
            }

            char unit = TakeCodeUnit(ref text);
            if (
                !(
                    char.IsHighSurrogate(unit)
                        ? Rune.TryCreate(unit, TakeCodeUnit(ref text), out Rune rune)
                        : Rune.TryCreate(unit, out rune)
                )
            )
            {
                throw Error("a \\u escape is half of a surrogate pair");
            }

            plain.Advance(rune.EncodeToUtf8(plain.GetSpan(4)));
        }

        plain.Write(text);
        return plain.WrittenSpan;
    }

    private char TakeCodeUnit(ref ReadOnlySpan<byte> text)
    {
        if (
            text.Length < 6
            || !text.StartsWith("\\u"u8)
            || !ushort.TryParse(text[2..6], NumberStyles.AllowHexSpecifier, null, out ushort unit)
        )
        {
            throw Error($"{Excerpt.Of(text[..Math.Min(6, text.Length)])} is no valid escape; write a backslash as \\\\");
        }

        text = text[6..];
        return (char)unit;
    }
}
