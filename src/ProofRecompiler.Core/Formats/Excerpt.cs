using System.Text;

namespace ProofRecompiler.Formats;

/// <summary>Pieces of an input for messages.</summary>
internal static class Excerpt
{
    private const int MaxLength = 48;

    /// <summary>The text in quotes, cut short if it is long.</summary>
    public static string Of(ReadOnlySpan<byte> text) => Of(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 4 * MaxLength)]));

    /// <inheritdoc cref="Of(ReadOnlySpan{byte})"/>
    public static string Of(string text) => $"\"{Short(text)}\"";

    /// <summary>The text, cut short if it is long.</summary>
    public static string Short(string text) => text.Length <= MaxLength ? text : $"{text[..(MaxLength - 8)]}...";

    /// <summary>The nearest of the candidates that the word could be a slip for, letter case aside; null if there is none.</summary>
    public static string? Near(string word, IEnumerable<string> candidates) =>
        candidates
            .Where(candidate => IsSlip(Comparable(word), Comparable(candidate)))
            .MinBy(candidate => EditDistance(Comparable(word), Comparable(candidate)));

    /// <summary>The end of a message about an unknown word, which asks whether a near one was meant; null if none is near.</summary>
    public static string? Suggestion(string word, IEnumerable<string> candidates) =>
        Near(word, candidates) is { } near ? $"; did you mean {Of(near)}?" : null;

    /// <summary>One edit for every three letters, up to two, or one word starts the other with three letters or more.</summary>
    private static bool IsSlip(string word, string candidate)
    {
        (string shorter, string longer) = word.Length <= candidate.Length ? (word, candidate) : (candidate, word);
        int edits = Math.Min(2, longer.Length / 3);
        return (longer.Length - shorter.Length <= edits && EditDistance(word, candidate) <= edits)
            || (shorter.Length >= 3 && longer.StartsWith(shorter, StringComparison.Ordinal));
    }

    private static string Comparable(string text) => text[..Math.Min(text.Length, MaxLength)].ToUpperInvariant();

    /// <summary>An edit adds, drops or replaces a letter, or swaps two neighbours.</summary>
    private static int EditDistance(string from, string to)
    {
        (int[] older, int[] last) = ([], [.. Enumerable.Range(0, to.Length + 1)]);
        for (int i = 1; i <= from.Length; i++)
        {
            int[] costs = new int[to.Length + 1];
            costs[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                bool isSwap = i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1];
                int replace = from[i - 1] == to[j - 1] ? last[j - 1] : 1 + (isSwap ? older[j - 2] : last[j - 1]);
                costs[j] = Math.Min(replace, Math.Min(last[j], costs[j - 1]) + 1);
            }

            (older, last) = (last, costs);
        }

        return last[^1];
    }
}
