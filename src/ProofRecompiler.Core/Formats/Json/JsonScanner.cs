using System.Text;
using System.Text.Unicode;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Json;

/// <summary>
/// Pulls JSON from a stream at any depth, and knows its line and place for messages. Utf8JsonReader does not serve:
/// it refuses +1 and 007, and cannot start in the middle of a list, which reading on several cores needs.
/// </summary>
internal sealed partial class JsonScanner
{
    private Frame[] frames = new Frame[8];
    private int depth;

    public JsonScanner(Stream source, Limits limits, CancellationToken cancellation) =>
        (this.source, Limits, this.cancellation, buffer) = (source, limits, cancellation, new byte[1 << 16]);

    private JsonScanner(byte[] buffer, int start, int end, Limits limits) =>
        (this.buffer, position, this.end, Limits) = (buffer, start, end, limits);

    public Limits Limits { get; }

    public int Line { get; private set; } = 1;

    /// <summary>The unread bytes that are in memory.</summary>
    public ReadOnlySpan<byte> Window => buffer.AsSpan(position, end - position);

    public void BeginObject() => Begin('{', "an object in { }");

    public void BeginList() => Begin('[', "a list in [ ]");

    /// <summary>Moves to the list's next item, or past its end.</summary>
    public bool NextItem() => Next(']');

    /// <summary>Moves to the value of the object's next member, or past its end.</summary>
    public bool NextMember(out ReadOnlySpan<byte> key)
    {
        key = default;
        if (!Next('}'))
        {
            return false;
        }

        if (Peek() != '"')
        {
            throw Unexpected(
                Peek() is >= '0' and <= '9'
                    ? "a key in double quotes (a number takes a decimal point, not a comma)"
                    : "a key in double quotes"
            );
        }

        key = ReadString();
        if (position == end || buffer[position] != ':')
        {
            key = key.ToArray();
            if (Peek() != ':')
            {
                throw Unexpected("\":\"");
            }
        }

        position++;
        return true;
    }

    /// <summary>
    /// Moves to the value of the next member with one of these keys. Comments, and members that are null, are passed over.
    /// </summary>
    public bool NextKey(JsonKeys keys, out string key)
    {
        while (NextMember(out ReadOnlySpan<byte> text))
        {
            int index = keys.IndexOf(text);
            if (index < 0)
            {
                SkipComment(text, keys);
                continue;
            }

            key = keys.Names[index];
            ref Frame frame = ref frames[depth - 1];
            if ((frame.Seen & (1 << index)) != 0)
            {
                throw Error($"duplicate key \"{key}\"");
            }

            frame.Seen |= 1 << index;
            frame.Key = key;
            if (Peek() != 'n' || !Has(4) || !Window.StartsWith("null"u8))
            {
                return true;
            }

            position += 4;
        }

        key = "";
        return false;
    }

    /// <summary>Names the current member in messages.</summary>
    public void Label(string key) => frames[depth - 1].Key = key;

    public string ReadText()
    {
        ReadOnlySpan<byte> text = ReadString();
        RequireUtf8(text);
        return Encoding.UTF8.GetString(text);
    }

    public bool ReadBoolean()
    {
        ReadOnlySpan<byte> word = Peek() == '"' ? ReadString() : ReadWord("true or false");
        return Ascii.EqualsIgnoreCase(word, "true"u8)
            || (
                Ascii.EqualsIgnoreCase(word, "false"u8)
                    ? false
                    : throw Error($"expected true or false, but found {Excerpt.Of(word)}")
            );
    }

    public void SkipValue()
    {
        int outer = depth;
        do
        {
            int next = Peek();
            if (next == '{' && depth > outer && frames[depth - 1] is { IsList: true } list && list.Count > Limits.MaxNodes)
            {
                throw TooMany("items");
            }

            if (next is '{' or '[')
            {
                Begin((char)next, "");
            }
            else
            {
                _ = next == '"' ? ReadString() : ReadWord("a value");
            }

            while (depth > outer && !(frames[depth - 1].IsList ? NextItem() : NextMember(out _))) { }
        } while (depth > outer);
    }

    /// <summary>Passes over the current value, and returns a scanner that reads it later.</summary>
    public JsonScanner Postpone()
    {
        Peek();
        (capture, captureStart) = (new MemoryStream(), position);
        (int line, Frame[] place) = (Line, frames[..depth]);
        try
        {
            SkipValue();
            capture.Write(buffer, captureStart, position - captureStart);
        }
        catch (IOException)
        {
            throw Error("a value of over 2 GB must come after \"format\" and \"variables\"");
        }

        var later = new JsonScanner(capture.GetBuffer(), 0, (int)capture.Length, Limits)
        {
            Line = line,
            frames = place,
            depth = place.Length,
        };
        capture = null;
        return later;
    }

    /// <summary>Brings this many bytes into the <see cref="Window"/>, or all that are left.</summary>
    public void Prefetch(int count) => Has(count);

    /// <summary>A scanner over a part of the window, as if that were a list's items. It counts lines from 1.</summary>
    public JsonScanner Slice(int start, int stop) => new(buffer, position + start, position + stop, Limits) { depth = 1 };

    /// <summary>Passes over items of the current list that a <see cref="Slice"/> has read, each with its comma.</summary>
    public void PassItems(int items, int bytes, int lines)
    {
        frames[depth - 1].Count += items;
        position += bytes;
        Line += lines;
    }

    /// <summary>Takes the comma after an item, if there is one.</summary>
    public bool TakeComma()
    {
        if (Peek() != ',')
        {
            return false;
        }

        position++;
        return frames[depth - 1].AfterComma = true;
    }

    public void ExpectEnd()
    {
        if (Peek() != EndOfInput)
        {
            throw Unexpected("the end of the file");
        }
    }

    public BadInputException Error(string cause) => Error(cause, Line);

    public BadInputException Error(string cause, int line)
    {
        var place = new StringBuilder();
        for (int i = 0; i < depth; i++)
        {
            if (i == 3 && depth > 12)
            {
                i = depth - 6;
                place.Append(FormattableString.Invariant($".({i - 3} levels)"));
            }

            Frame frame = frames[i];
            place.Append(
                frame.IsList ? (frame.Count > 0 ? $"[{frame.Count - 1}]" : "")
                : frame.Key is null ? ""
                : i == 0 ? frame.Key
                : $".{frame.Key}"
            );
        }

        return new(cause) { Place = $"line {line}{(place.Length == 0 ? "" : ", at ")}{place}" };
    }

    public BadInputException Missing(string key) => Error($"the key \"{key}\" is missing");

    public BadInputException TooMany(string noun) =>
        Error($"there are more than {Limits.MaxNodes} {noun}; raise the limit with --max-nodes");

    public BadInputException Unexpected(string expected)
    {
        if (Peek() == EndOfInput)
        {
            return Error($"expected {expected}, but the file ends here; it may be truncated");
        }

        Has(64);
        int stop = Window[1..].IndexOfAny(" \r\n,:"u8);
        string hint = Window is [(byte)'/', >= (byte)'0' and <= (byte)'9', ..]
            ? "; a fraction goes in quotes, as in \"1/2\""
            : "";
        return Error($"expected {expected}, but found {Excerpt.Of(stop < 0 ? Window : Window[..(stop + 1)])}{hint}");
    }

    private void RequireUtf8(ReadOnlySpan<byte> text)
    {
        if (!Utf8.IsValid(text))
        {
            throw Error($"{Excerpt.Of(text)} is not valid UTF-8; save the file as UTF-8");
        }
    }

    private void SkipComment(ReadOnlySpan<byte> key, JsonKeys keys)
    {
        if (!JsonKeys.IsComment(key))
        {
            throw Error(keys.Unknown(key));
        }

        SkipValue();
    }

    private void Begin(char opening, string expected)
    {
        if (Peek() != opening)
        {
            throw Unexpected(expected);
        }

        position++;
        if (depth == frames.Length)
        {
            if (depth > (2L * Limits.MaxNodes) + 8)
            {
                throw Error($"the nesting is deeper than {Limits.MaxNodes} nodes; raise the limit with --max-nodes");
            }

            Array.Resize(ref frames, 2 * depth);
        }

        frames[depth++] = new Frame { IsList = opening == '[', AfterComma = true };
    }

    private bool Next(char closing)
    {
        ref Frame frame = ref frames[depth - 1];
        bool separated = frame.AfterComma || TakeComma();
        if (Peek() == closing)
        {
            position++;
            depth--;
            return false;
        }

        if (!separated)
        {
            throw Unexpected($"\",\" or \"{closing}\"");
        }

        frame.Key = null;
        frame.AfterComma = false;
        frame.Count++;
        return true;
    }

    /// <summary>An open object or list.</summary>
    private struct Frame
    {
        public string? Key;
        public int Count;
        public int Seen;
        public bool IsList;
        public bool AfterComma;
    }
}
