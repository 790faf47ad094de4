using System.Globalization;
using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Lean;

/// <summary>Numbers, strings and lists as Lean source.</summary>
internal static class LeanText
{
    private const int LineWidth = 120;

    /// <summary>
    /// A string literal of one line. Whatever is not a letter, a digit or printable ASCII is escaped, so that no text can end the
    /// literal, or hide from a reader's eye.
    /// </summary>
    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (Rune rune in text.EnumerateRunes())
        {
            quoted.Append(
                rune.Value is '"' or '\\' ? $"\\{rune}"
                : rune.Value is >= ' ' and <= '~' || Rune.IsLetterOrDigit(rune) ? rune.ToString()
                : rune.IsBmp ? $"\\u{rune.Value:x4}"
                : $"\\\\U{rune.Value:x8}"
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

    /// <summary>The summands of a sum, each with its sign, where <paramref name="times"/> follows a coefficient.</summary>
    public static IEnumerable<string> Summands(IEnumerable<(string Name, Fraction Value)> terms, string times) =>
        terms.Select(
            (term, k) =>
                (
                    term.Value.Sign < 0
                        ? k == 0
                            ? "-"
                            : "- "
                        : k == 0
                            ? ""
                            : "+ "
                )
                + (Fraction.Abs(term.Value) == 1 ? "" : Number(Fraction.Abs(term.Value)) + times)
                + term.Name
        );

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

    /// <summary>
    /// The numeral that `entries` in Data.lean reads, which takes the last entry first. A base column, if any, follows the entries.
    /// </summary>
    public static string Numeral(IReadOnlyList<(string Value, int Index)> entries, int? column = null)
    {
        int valueDigits = entries.Max(entry => entry.Value.Length);
        int indexDigits = Digits(Math.Max(entries.Max(entry => entry.Index), column ?? 0));
        var text = new StringBuilder();
        foreach ((string value, int index) in entries)
        {
            text.Append('0', valueDigits - value.Length).Append(value).Append(Padded(index, indexDigits)).Append('_');
        }

        return $"{text}{(column is { } first ? $"{Padded(first, indexDigits)}_" : "")}{entries.Count:D3}{valueDigits:D7}{indexDigits}";
    }

    public static int Digits(int number) => Padded(number, 1).Length;

    public static string Padded(int number, int digits) => number.ToString(CultureInfo.InvariantCulture).PadLeft(digits, '0');

    /// <summary>Joins neighbours in halves, as `table` in Statement.lean does, so that no term is nested deeply.</summary>
    public static string Joined(ReadOnlySpan<string> parts, Func<string, string, string> both) =>
        parts.Length == 1 ? parts[0] : both(Joined(parts[..(parts.Length / 2)], both), Joined(parts[(parts.Length / 2)..], both));
}
