using System.Buffers;

namespace ProofRecompiler.Formats.Models;

internal enum LpKind
{
    /// <summary>A name or a keyword. Only its place tells which.</summary>
    Word,
    Number,
    Sign,
    Sense,

    /// <summary>A word before a colon. Its text leaves the colon out.</summary>
    Label,

    /// <summary>Characters that have no meaning in a linear model.</summary>
    Other,
    EndOfFile,
}

/// <summary>A piece of an LP file: the characters from a column on, in the text of a line with a number.</summary>
internal readonly record struct LpToken(LpKind Kind, string Source, int Column, int Length, int Line, bool IsFirst)
{
    public ReadOnlySpan<char> Text => Source.AsSpan(Column, Length);

    /// <summary>What stands before it on its line.</summary>
    public ReadOnlySpan<char> Before => Source.AsSpan(0, Column);

    /// <summary>What stands after it on its line.</summary>
    public ReadOnlySpan<char> After => Source.AsSpan(Column + Length);

    public bool Is(string word) => Kind == LpKind.Word && Text.Equals(word, StringComparison.OrdinalIgnoreCase);
}

/// <summary>Splits a file in CPLEX's LP format into tokens, as far ahead as its reader looks.</summary>
internal sealed class LpScanner(IEnumerator<string> lines, ModelBuilder model)
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\f\v\u00a0+-*^<>=:\\");
    private static readonly SearchValues<char> Brackets = SearchValues.Create("([{}])");
    private static readonly string[] HyphenatedKeywords = ["semi-continuous", "multi-objectives"];

    private readonly List<LpToken> tokens = [];
    private readonly Queue<string> linesAhead = [];
    private int position;
    private string line = "";
    private int column;
    private int lineNumber;
    private int lineOfLastToken;
    private bool isInComment;

    /// <summary>Gets each comment and its line. Some writers put a part of the model there.</summary>
    public Action<string, int>? OnComment { get; set; }

    public LpToken Next => Peek(0);

    /// <summary>The token that was taken last.</summary>
    public LpToken Last { get; private set; }

    public LpToken Peek(int ahead)
    {
        while (position + ahead >= tokens.Count)
        {
            tokens.Add(Scan());
        }

        return tokens[position + ahead];
    }

    public LpToken Take()
    {
        (Last, model.Line) = (Next, Next.Line);
        if (++position >= 64 && 2 * position >= tokens.Count)
        {
            tokens.RemoveRange(0, position);
            position = 0;
        }

        return Last;
    }

    /// <summary>The length of the word that the text starts with. Within its brackets anything may stand, as in flow[a-b].</summary>
    private static int WordLength(ReadOnlySpan<char> text)
    {
        int length = PlainLength(text);
        while (text[..length].ContainsAny(Brackets) && ClosingBracket(text, length) is > 0 and var closing)
        {
            length = closing + PlainLength(text[closing..]);
        }

        foreach (string keyword in text[length..] is ['-', ..] ? HyphenatedKeywords : [])
        {
            length = text.StartsWith(keyword, StringComparison.OrdinalIgnoreCase) ? Math.Max(length, keyword.Length) : length;
        }

        return length;
    }

    private static int PlainLength(ReadOnlySpan<char> text) =>
        text.IndexOfAny(Separators) is >= 0 and var end ? end : text.Length;

    /// <summary>Where the brackets close that are open after so many characters; −1 if none is open, or none closes in time.</summary>
    private static int ClosingBracket(ReadOnlySpan<char> text, int from)
    {
        const int LongestName = 255;
        for (int i = 0, depth = 0; i < Math.Min(text.Length, LongestName) && (i < from || depth > 0); i++)
        {
            depth +=
                text[i] is '(' or '[' or '{' ? 1
                : text[i] is ')' or ']' or '}' ? -1
                : 0;
            if (depth == 0 && i >= from)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>A name may follow a number without a blank, as in 2x. A comma may not, since 1,5 may mean one and a half.</summary>
    public static int NumberLength(ReadOnlySpan<char> text)
    {
        int length = 0;
        while (length < text.Length)
        {
            int step = text[length..] switch
            {
                [>= '0' and <= '9' or '.' or ',', ..] or ['e' or 'E' or '/', >= '0' and <= '9', ..] => 1,
                ['e' or 'E', '+' or '-', >= '0' and <= '9', ..] => 2,
                _ => 0,
            };
            if (step == 0)
            {
                break;
            }

            length += step;
        }

        return length;
    }

    private LpToken Scan()
    {
        while (true)
        {
            ReadOnlySpan<char> rest = line.AsSpan(column).TrimStart();
            column = line.Length - rest.Length;
            if (rest.IsEmpty)
            {
                if (!linesAhead.TryDequeue(out string? next) && !lines.MoveNext())
                {
                    return new(LpKind.EndOfFile, "", 0, 0, lineNumber, IsFirst: true);
                }

                (line, column, lineNumber) = (next ?? lines.Current, 0, lineNumber + 1);
            }
            else if (isInComment || rest[0] == '\\')
            {
                SkipComment(rest);
            }
            else
            {
                return Split(rest);
            }
        }
    }

    private LpToken Split(ReadOnlySpan<char> rest)
    {
        (LpKind kind, int length) = rest switch
        {
            ['-', '>', ..] => (LpKind.Other, 2),
            ['+' or '-', ..] => (LpKind.Sign, 1),
            ['<' or '>' or '=', '=', ..] or ['=', '<' or '>', ..] => (LpKind.Sense, 2),
            ['<' or '>' or '=', ..] => (LpKind.Sense, 1),
            ['[' or '^' or '*' or ':', ..] => (LpKind.Other, 1),
            _ => (LpKind.Word, Math.Max(1, WordLength(rest))),
        };
        int width = length;
        if (kind == LpKind.Word)
        {
            ReadOnlySpan<char> after = rest[length..].TrimStart();
            int withColon = rest.Length - after.Length + 1;
            (kind, length, width) =
                after is [':', ':', ..] ? (LpKind.Other, withColon + 1, withColon + 1)
                : after is [':', ..] ? (LpKind.Label, length, withColon)
                : NumberLength(rest) is > 0 and var digits && rest[0] is >= '0' and <= '9' or '.'
                    ? (LpKind.Number, digits, digits)
                : (kind, length, length);
        }

        var token = new LpToken(kind, line, column, length, lineNumber, IsFirst: lineOfLastToken != lineNumber);
        (column, lineOfLastToken) = (column + width, lineNumber);
        return token;
    }

    /// <summary>A comment runs to the end of its line, or from \* to *\.</summary>
    private void SkipComment(ReadOnlySpan<char> rest)
    {
        bool isBlock = isInComment || rest.StartsWith("\\*");
        int end = isBlock ? rest.IndexOf("*\\") : -1;
        int length = end < 0 ? rest.Length : end + 2;
        if (isInComment && end != 0)
        {
            model.Warn("is read as part of a comment from \\* to *\\, and not as part of the model", rest[..length], lineNumber);
        }
        else if (!isInComment && !rest[length..].IsWhiteSpace())
        {
            model.Warn("is read as part of the model, and not of the comment before it", rest[length..].Trim(), lineNumber);
        }
        else if (!isInComment && !isBlock && column > 0 && !char.IsWhiteSpace(line[column - 1]))
        {
            model.Warn("is read as a comment, and not as the rest of the word before it", rest, lineNumber);
        }

        OnComment?.Invoke(rest[..length].Trim("\\* \t").ToString(), lineNumber);
        isInComment = end < 0 && isBlock && (isInComment || BlockCloses());
        column += length;
    }

    /// <summary>A line of stars may start like a block, so a block counts only if it closes before any other comment opens.</summary>
    private bool BlockCloses()
    {
        string? next = linesAhead.FirstOrDefault(ahead => ahead.Contains('\\'));
        while (next is null && lines.MoveNext())
        {
            linesAhead.Enqueue(lines.Current);
            next = lines.Current.Contains('\\') ? lines.Current : null;
        }

        return next?.IndexOf('\\') is > 0 and int at && next[at - 1] == '*';
    }
}
