using System.Text;
using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Fuzzing;

/// <summary>Makes small random changes to a file. Most keep it well formed, so that they reach the checker.</summary>
/// <param name="random">Decides everything.</param>
/// <param name="words">The format's own words.</param>
internal sealed partial class Mutator(Random random, string[] words)
{
    private static readonly string[] EdgeNumbers =
    [
        "-0",
        "1/2",
        "-1/2",
        "7/3",
        "0.5",
        "1/0",
        "0/5",
        "1e3",
        "1e-30",
        "1e400",
        "1e99999999999",
        "+1",
        "007",
        "1,5",
        "2147483647",
        "2147483648",
        "-2147483648",
        "4294967296",
        "4294967297",
        "4611686018427387904",
        "9223372036854775807",
        "9223372036854775808",
        "-9223372036854775808",
        "18446744073709551616",
        "18446744073709551617",
        "170141183460469231731687303715884105728",
        "1/9223372036854775807",
        "1/18446744073709551616",
    ];

    public byte[] Mutate(byte[] input, byte[] other)
    {
        // Latin-1 maps each byte to one character and back.
        string text = Encoding.Latin1.GetString(input);
        for (
            int changes = 1 + random.Next(2) + (random.Next(8) == 0 ? random.Next(6) : 0);
            changes > 0 && text.Length < 20_000;
            changes--
        )
        {
            text = Change(text, Encoding.Latin1.GetString(other));
        }

        return Encoding.Latin1.GetBytes(text);
    }

    /// <summary>Now and then, the bytes packed or in UTF-16, and perhaps damaged after that.</summary>
    public byte[] Wrap(byte[] bytes)
    {
        if (random.Next(32) > 0)
        {
            return bytes;
        }

        byte[] wrapped = random.Next(2) == 0 ? ProofText.Gzip(bytes) : Encoding.Convert(Encoding.UTF8, Encoding.Unicode, bytes);
        if (wrapped.Length > 0 && random.Next(2) == 0)
        {
            wrapped[random.Next(wrapped.Length)] = (byte)random.Next(256);
        }

        return wrapped;
    }

    private string Change(string text, string other)
    {
        int at = random.Next(text.Length + 1);
        return random.Next(16) switch
        {
            < 5 => Replace(text, Number(), _ => FormattableString.Invariant($"{random.Next(-2, 6)}")),
            5 or 6 => Replace(text, Number(), _ => Pick(EdgeNumbers)),
            7 => Replace(text, Token(), _ => Pick(words)),
            8 => Replace(text, Token(), _ => random.Next(2) == 0 ? "" : Find(other, Token())),
            9 => Replace(text, Line(), line => random.Next(2) == 0 ? "" : line + line),
            10 => Replace(text, Line(), line => Find(other, Line()) + (random.Next(2) == 0 ? "" : line)),
            11 => Replace(text, Group(), _ => Find(other, Group())),
            12 => text.Insert(at, Pick(words)),
            13 => text.Insert(at, $"{(char)random.Next(256)}"),
            14 => text.Remove(at, Math.Min(text.Length - at, 1 << random.Next(10))),
            _ => Replace(text, Token(), token =>
                string.Concat(Enumerable.Repeat(token, token.Length > 100 ? 2 : 1 << random.Next(1, 12)))
            ),
        };
    }

    private string Pick(string[] choices) => choices[random.Next(choices.Length)];

    private Match? AnyMatch(string text, Regex pattern) =>
        pattern.Matches(text) is { Count: > 0 } found ? found[random.Next(found.Count)] : null;

    private string Find(string text, Regex pattern) => AnyMatch(text, pattern)?.Value ?? "";

    private string Replace(string text, Regex pattern, Func<string, string> change) =>
        AnyMatch(text, pattern) is { } match
            ? text.Remove(match.Index, match.Length).Insert(match.Index, change(match.Value))
            : text;

    [GeneratedRegex("-?[0-9]+(/[0-9]+)?")]
    private static partial Regex Number();

    [GeneratedRegex(@"""[^""\n]*""|[\w./+-]+|\S")]
    private static partial Regex Token();

    [GeneratedRegex(".*\n")]
    private static partial Regex Line();

    [GeneratedRegex(@"\{[^{}]*\}|\[[^\[\]]*\]", RegexOptions.NonBacktracking)]
    private static partial Regex Group();
}
