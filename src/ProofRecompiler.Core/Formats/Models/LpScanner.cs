using System.Buffers;
using System.Text;

namespace ProofRecompiler.Formats.Models;

internal enum LpKind
{
    Name,
    Number,
    Sign,
    Sense,
    Label,
    Keyword,
}

/// <summary>A word of an LP file. A keyword's text is its usual spelling, and a label's has no colon.</summary>
internal readonly record struct LpToken(LpKind Kind, string Text, int Line);

/// <summary>Splits a file in CPLEX's LP format into words.</summary>
internal static class LpScanner
{
    public const string EndOfFile = "the end of the file";

    private static readonly SearchValues<char> Separators = SearchValues.Create(" \t\f\v\u00a0+-*^<>=:\\");

    private static readonly Dictionary<string, string> Keywords = new (string Usual, string Spellings)[]
    {
        ("Minimize", "minimize,minimise,minimum,min"),
        ("Maximize", "maximize,maximise,maximum,max"),
        ("Subject To", "subject to,such that,st,s.t.,st."),
        ("Bounds", "bounds,bound"),
        ("Generals", "generals,general,gen,integers,integer"),
        ("Binaries", "binaries,binary,bin"),
        ("End", "end"),
        ("semi-continuous variables", "semi,semis"),
        ("SOS constraints", "sos"),
        ("lazy constraints or user cuts", "lazy constraints,user cuts"),
        ("general constraints", "general constraints,pwlobj"),
    }
        .SelectMany(entry => entry.Spellings.Split(',').Select(spelling => (spelling, entry.Usual)))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The words up to End, and then one for the end of the file.</summary>
    public static List<LpToken> Split(List<string> lines, ModelBuilder model)
    {
        List<LpToken> tokens = [];
        bool isInComment = false;
        for (model.Line = 1; model.Line <= lines.Count && tokens is not [.., { Text: "End", Kind: LpKind.Keyword }]; model.Line++)
        {
            for (ReadOnlySpan<char> rest = lines[model.Line - 1]; !(rest = rest.TrimStart()).IsEmpty;)
            {
                if (isInComment || rest[0] == '\\')
                {
                    // A comment runs to the end of its line, or from \* to *\.
                    bool isBlock = isInComment || rest.StartsWith("\\*");
                    int end = isBlock ? rest.IndexOf("*\\") : -1;
                    isInComment = end < 0 && isBlock && (isInComment || Closes(lines, model.Line));
                    rest = end < 0 ? [] : rest[(end + 2)..];
                    continue;
                }

                tokens.Add(Next(ref rest, model));
            }
        }

        tokens.Add(new(LpKind.Keyword, EndOfFile, model.Line - 1));
        return tokens;
    }

    /// <summary>A line of stars may start like a block, so a block counts only if it closes before any other comment opens.</summary>
    private static bool Closes(List<string> lines, int from) =>
        lines.Skip(from).FirstOrDefault(line => line.Contains('\\', StringComparison.Ordinal)) is { } next
        && next.IndexOf('\\', StringComparison.Ordinal) is > 0 and var at
        && next[at - 1] == '*';

    private static LpToken Next(ref ReadOnlySpan<char> rest, ModelBuilder model)
    {
        int word = WordLength(rest);
        ReadOnlySpan<char> after = rest[word..].TrimStart();
        (LpKind kind, int length, string? text) = rest switch
        {
            ['[' or '^', ..] => throw model.Unsupported("a quadratic part"),
            ['-', '>', ..] => throw model.Unsupported("indicator constraints"),
            ['+' or '-', ..] => (LpKind.Sign, 1, rest[0] == '+' ? "+" : "-"),
            ['<', '=', ..] or ['=', '<', ..] => (LpKind.Sense, 2, "<="),
            ['>', '=', ..] or ['=', '>', ..] => (LpKind.Sense, 2, ">="),
            ['=', '=', ..] => (LpKind.Sense, 2, "="),
            ['<' or '>' or '=', ..] => (LpKind.Sense, 1, null),
            _ when word == 0 => throw model.Error(
                $"{Excerpt.Of(rest.ToString())} starts with a character that has no meaning here"
            ),
            _ when after is [':', ':', ..] => throw model.Unsupported("SOS constraints"),
            _ when after is [':', ..] => (LpKind.Label, rest.Length - after.Length + 1, model.Name(rest[..word])),
            [>= '0' and <= '9' or '.', ..] => (LpKind.Number, NumberLength(rest), null),
            _ when char.IsAsciiLetter(rest[0])
                    && after is [> '9', ..]
                    && Keywords.TryGetValue($"{rest[..word]} {after[..WordLength(after)]}", out string? usual) => (
                LpKind.Keyword,
                rest.Length - after.Length + WordLength(after),
                usual
            ),
            _ when Keywords.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(rest[..word], out string? usual) => (
                LpKind.Keyword,
                rest.StartsWith("semi-continuous", StringComparison.OrdinalIgnoreCase) ? 15 : word,
                usual
            ),
            _ => (
                word is 3 or 8 && NumberParser.IsInfinite(Encoding.UTF8.GetBytes(new string(rest[..word])))
                    ? LpKind.Number
                    : LpKind.Name,
                word,
                (string?)null
            ),
        };
        var token = new LpToken(kind, text ?? new(rest[..length]), model.Line);
        rest = rest[length..];
        return token;
    }

    private static int WordLength(ReadOnlySpan<char> text) => text.IndexOfAny(Separators) is >= 0 and var end ? end : text.Length;

    /// <summary>A name may follow a number without a blank, as in 2x. A comma may not, since 1,5 may mean one and a half.</summary>
    private static int NumberLength(ReadOnlySpan<char> text)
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
}
