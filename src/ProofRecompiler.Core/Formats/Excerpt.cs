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

    /// <summary>The candidate that the fewest edits make of the word, letter case aside; null if there is none.</summary>
    public static string? Nearest(string word, IEnumerable<string> candidates) =>
        candidates.MinBy(candidate => EditDistance(Comparable(word), Comparable(candidate)));

    /// <summary>The nearest of the candidates that the word could be a slip for; null if there is none.</summary>
    public static string? Near(string word, IEnumerable<string> candidates) =>
        Nearest(word, candidates.Where(candidate => IsSlip(Comparable(word), Comparable(candidate))));

    /// <summary>Whether one word could be a slip for the other, or the start of it.</summary>
    public static bool IsNear(string word, string candidate) =>
        EditDistance(Comparable(word), Comparable(candidate)) <= 2
        || Comparable(candidate).StartsWith(Comparable(word), StringComparison.Ordinal);

    /// <summary>One edit for every three letters, up to two, or one word starts the other with three letters or more.</summary>
    private static bool IsSlip(string word, string candidate)
    {
        (string shorter, string longer) = word.Length <= candidate.Length ? (word, candidate) : (candidate, word);
        int edits = Math.Min(2, longer.Length / 3);
        return (longer.Length - shorter.Length <= edits && EditDistance(word, candidate) <= edits)
            || (shorter.Length >= 3 && longer.StartsWith(shorter, StringComparison.Ordinal));
    }

    private static string Comparable(string text) => text[..Math.Min(text.Length, MaxLength)].ToUpperInvariant();

    private static int EditDistance(string from, string to)
    {
        int[] costs = [.. Enumerable.Range(0, to.Length + 1)];
        foreach (char letter in from)
        {
            int diagonal = costs[0]++;
            for (int j = 1; j < costs.Length; j++)
            {
                int replace = diagonal + (letter == to[j - 1] ? 0 : 1);
                diagonal = costs[j];
                costs[j] = Math.Min(replace, Math.Min(costs[j], costs[j - 1]) + 1);
            }
        }

        return costs[^1];
    }
}
