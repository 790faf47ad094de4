using System.Text;

namespace ProofRecompiler.Formats.Json;

/// <summary>The keys that one kind of object may have. Letter case and padding do not matter.</summary>
internal sealed class JsonKeys(params string[] names)
{
    private readonly byte[][] spellings = Array.ConvertAll(names, Encoding.ASCII.GetBytes);

    public string[] Names => names;

    public static bool IsComment(ReadOnlySpan<byte> key) => Matches(key, "comment"u8) || Matches(key, "$schema"u8);

    /// <summary>The key's position in <see cref="Names"/>, or −1.</summary>
    public int IndexOf(ReadOnlySpan<byte> key)
    {
        for (int i = 0; i < spellings.Length; i++)
        {
            if (key.SequenceEqual(spellings[i]))
            {
                return i;
            }
        }

        int index = spellings.Length - 1;
        while (index >= 0 && !Matches(key, spellings[index]))
        {
            index--;
        }

        return index;
    }

    /// <summary>The message for a key that is not among these.</summary>
    public string Unknown(ReadOnlySpan<byte> key) =>
        $"unknown key {Excerpt.Of(key)}"
        + (
            Excerpt.Suggestion(Encoding.UTF8.GetString(key), [.. names, "comment"])
            ?? $"; the keys here are {string.Join(", ", names)} and comment"
        );

    private static bool Matches(ReadOnlySpan<byte> key, ReadOnlySpan<byte> name) =>
        Ascii.EqualsIgnoreCase(key[Ascii.Trim(key)], name);
}
