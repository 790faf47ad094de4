using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>
/// A fault in a stretch of VIPR text. The reader, which knows where that stretch lies, turns it into a message.
/// </summary>
/// <param name="position">The offset of the word at fault.</param>
/// <param name="isAtEnd">Whether no word follows in the stretch, so that more text may cure the fault.</param>
/// <param name="cause">What is wrong.</param>
internal sealed class ViprSyntaxException(int position, bool isAtEnd, string cause) : Exception(cause)
{
    public int Position { get; } = position;

    public bool IsAtEnd { get; } = isAtEnd;
}

/// <summary>
/// Reads the words and numbers of VIPR text that does not end within a word. Any control character is a blank, and
/// a comment runs from % to the end of its line. Braces and comments need no blank before them, except after a name.
/// </summary>
internal ref struct ViprScanner(ReadOnlySpan<byte> text, int position, Limits limits)
{
    private readonly ReadOnlySpan<byte> text = text;
    private int wordStart = position;

    public int Position { get; private set; } = position;

    /// <summary>Whether an infinite number is read as 0 and noted in <see cref="MetInfinity"/>, and not refused.</summary>
    public bool AllowsInfinity { get; init; }

    public bool MetInfinity { get; private set; }

    /// <summary>Skips blanks and comments, and tells whether that was all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AtEnd()
    {
        int next = Position + 1;
        if ((uint)next < (uint)text.Length && text[next - 1] == ' ' && text[next] > '%')
        {
            Position = next;
            return false;
        }

        return SkipBlanks();
    }

    /// <summary>Everything up to the next blank.</summary>
    public ReadOnlySpan<byte> Name(string what)
    {
        Begin(what);
        int length = text[Position..].IndexOfAnyInRange((byte)0, (byte)' ');
        Position = length < 0 ? text.Length : Position + length;
        return text[wordStart..Position];
    }

    public ReadOnlySpan<byte> Word(string what)
    {
        Begin(what);
        Position = WordEnd();
        return text[wordStart..Position];
    }

    /// <summary>Reads the keyword, in any letter case, if it comes next.</summary>
    public bool Accept(ReadOnlySpan<byte> keyword)
    {
        if (
            AtEnd()
            || (text[Position] | 0x20) != (keyword[0] | 0x20)
            || !Ascii.EqualsIgnoreCase(text[Position..WordEnd()], keyword)
        )
        {
            return false;
        }

        (wordStart, Position) = (Position, Position + keyword.Length);
        return true;
    }

    public void Expect(ReadOnlySpan<byte> keyword)
    {
        if (!Accept(keyword))
        {
            throw Unexpected($"\"{Encoding.ASCII.GetString(keyword)}\"");
        }
    }

    /// <summary>A count or an index, which is not negative.</summary>
    public int Whole(string what)
    {
        Begin(what);
        int end = Position;
        long value = 0;
        for (uint digit; (uint)end < (uint)text.Length && (digit = (uint)(text[end] - '0')) <= 9 && value <= int.MaxValue; end++)
        {
            value = (value * 10) + digit;
        }

        if (end == Position || value > int.MaxValue || !IsWordEnd(end))
        {
            return UnusualWhole(what);
        }

        Position = end;
        return (int)value;
    }

    /// <summary>A number as it is written, perhaps not in lowest terms. The denominator is positive.</summary>
    public Integer Ratio(string what, out Integer denominator)
    {
        Begin(what);
        bool isNegative = text[Position] == '-';
        int end = Position + (isNegative ? 1 : 0);
        denominator = Integer.One;
        bool isPlain = Digits(ref end, out Integer numerator);
        if (isPlain && (uint)end < (uint)text.Length && text[end] == '/')
        {
            end++;
            isPlain = Digits(ref end, out denominator) && !denominator.IsZero;
        }

        if (!isPlain || !IsWordEnd(end))
        {
            return UnusualRatio(what, out denominator);
        }

        Position = end;
        return isNegative ? -numerator : numerator;
    }

    public Fraction Number(string what) => Fraction.Of(Ratio(what, out Integer denominator), denominator);

    /// <summary>Moves past the next brace outside comments, and returns whether it is an opening one.</summary>
    public bool SkipToBrace()
    {
        for (int offset; (offset = text[Position..].IndexOfAny((byte)'{', (byte)'}', (byte)'%')) >= 0; SkipBlanks())
        {
            if (text[Position += offset] != '%')
            {
                return text[Position++] == '{';
            }
        }

        Position = text.Length;
        throw Fault("the file ends before this step's reason is closed with \"}\"");
    }

    /// <summary>A fault of the word read last.</summary>
    public ViprSyntaxException Fault(string cause) => new(wordStart, AtEnd(), cause);

    /// <summary>A fault of the word that comes next.</summary>
    public ViprSyntaxException Unexpected(string what)
    {
        string found = Excerpt.Of(Word(what));
        return Fault($"expected {what}, but found {found}");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Begin(string what)
    {
        if (AtEnd())
        {
            throw EndsEarly(what);
        }

        wordStart = Position;
    }

    private ViprSyntaxException EndsEarly(string what) => Fault($"the file ends where {what} should come");

    private bool SkipBlanks()
    {
        while (Position < text.Length && text[Position] is <= (byte)' ' or (byte)'%')
        {
            int length = text[Position] == '%' ? text[Position..].IndexOfAny((byte)'\n', (byte)'\r') : 1;
            Position = length < 0 ? text.Length : Position + length;
        }

        return Position == text.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool IsWordEnd(int at) =>
        (uint)at >= (uint)text.Length || text[at] is <= (byte)' ' or (byte)'{' or (byte)'}' or (byte)'%';

    private readonly int WordEnd()
    {
        int end = Position + 1;
        while (!IsWordEnd(Position) && !IsWordEnd(end))
        {
            end++;
        }

        return end;
    }

    /// <summary>Reads a run of digits, unless it is empty or past the limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly bool Digits(ref int at, out Integer value)
    {
        ReadOnlySpan<byte> rest = text[at..];
        int length = rest.Length < 32 ? 32 : int.TrailingZeroCount(NonDigits(rest) | (NonDigits(rest[16..]) << 16));
        if (length == 32)
        {
            length = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9') is >= 0 and var end ? end : rest.Length;
        }

        at += length;
        bool isNumber = length > 0 && length <= limits.MaxDigits;
        value = isNumber ? Integer.FromDigits(rest[..length]) : default;
        return isNumber;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int NonDigits(ReadOnlySpan<byte> bytes) =>
            (int)
                Vector128
                    .GreaterThan(Vector128.Create(bytes) - Vector128.Create((byte)'0'), Vector128.Create((byte)9))
                    .ExtractMostSignificantBits();
    }

    private Integer UnusualRatio(string what, out Integer denominator)
    {
        ReadOnlySpan<byte> word = Word(what);
        bool isInfinite = AllowsInfinity && NumberParser.IsInfinite(word);
        MetInfinity |= isInfinite;
        if (NumberParser.TryParse(word, limits, out Fraction value) is { } fault && !isInfinite)
        {
            throw Fault($"expected {what}, but {fault}");
        }

        denominator = value.Denominator;
        return value.Numerator;
    }

    private int UnusualWhole(string what)
    {
        ReadOnlySpan<byte> word = Word(what);
        if (NumberParser.TryParse(word, limits, out Fraction value) is not null || !value.IsInteger || value.Sign < 0)
        {
            throw Fault($"expected {what}, but found {Excerpt.Of(word)}");
        }

        return value <= int.MaxValue ? (int)value.Numerator.Small : throw Fault($"{Excerpt.Of(word)} is too large for {what}");
    }
}
