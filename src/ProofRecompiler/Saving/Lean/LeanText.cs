using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Saving.Lean;

/// <summary>Numbers, strings and lists as Lean source.</summary>
internal static class LeanText
{
    private const int LineWidth = 120;

    /// <summary>
    /// A string literal of one line. Whatever is not a letter, a digit or printable ASCII is escaped, so that no text can end the
    /// literal, or hide from a reader's eye. Lean has no escape for a character above U+FFFF.
    /// </summary>
    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (Rune rune in text.EnumerateRunes())
        {
            quoted.Append(
                rune.Value is '"' or '\\' ? $"\\{rune}"
                : rune.Value is >= ' ' and <= '~' || Rune.IsLetterOrDigit(rune) || !rune.IsBmp ? rune.ToString()
                : $"\\u{rune.Value:x4}"
            );
        }

        return quoted.Append('"').ToString();
    }

    /// <summary>A term for the number, as a model would state it: 3, -0.25 or -(1/3).</summary>
    public static string Number(Fraction value)
    {
        if (value.IsInteger || value.Sign < 0)
        {
            return value.IsInteger ? value.ToString() : $"-{Number(-value)}";
        }

        // A denominator that divides any power of ten divides the one of its own bit length.
        int places = value.Denominator.BitLength;
        if (places > 80 || value * Integer.Pow(10, places) is not { IsInteger: true } shifted)
        {
            return $"({value})";
        }

        string digits = shifted.ToString().PadLeft(places + 1, '0');
        return $"{digits[..^places]}.{digits[^places..].TrimEnd('0')}";
    }

    /// <summary>The number as a function's argument.</summary>
    public static string Argument(Fraction value) => value.Sign < 0 ? $"({Number(value)})" : Number(value);

    /// <summary>The words with spaces between them, broken into lines of which the later ones are indented further.</summary>
    public static string Wrapped(int indent, IEnumerable<string> words)
    {
        var text = new StringBuilder().Append(' ', indent);
        int lineStart = 0;
        foreach ((int k, string word) in words.Index())
        {
            if (k > 0 && text.Length - lineStart + word.Length >= LineWidth)
            {
                lineStart = text.Append('\n').Length;
                text.Append(' ', indent + 1);
            }

            text.Append(k > 0 ? " " : "").Append(word);
        }

        return text.ToString();
    }

    /// <summary>An integer as `Data.integer` reads it.</summary>
    public static Integer Coded(Integer value) => (Integer.Abs(value) << 1) + (value.Sign < 0 ? 1 : 0);

    /// <summary>Joins neighbours in halves, as `table` in Statement.lean does, so that no term is nested deeply.</summary>
    public static string Joined(ReadOnlySpan<string> parts, Func<string, string, string> both) =>
        parts.Length == 1 ? parts[0] : both(Joined(parts[..(parts.Length / 2)], both), Joined(parts[(parts.Length / 2)..], both));
}
