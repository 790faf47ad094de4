using System.Globalization;
using System.Net;
using System.Text;

namespace ProofRecompiler.Reports;

/// <summary>Keeps names, comments and messages mere text, whatever they hold.</summary>
internal static class PlainText
{
    /// <summary>
    /// Spells out, as \u001b, what XML forbids or a terminal obeys: controls, direction overrides and non-characters.
    /// </summary>
    public static string Printable(string text)
    {
        var result = new StringBuilder(text.Length);
        foreach (Rune rune in text.EnumerateRunes())
        {
            bool isHidden =
                Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF;
            result.Append(isHidden ? "\\u" + rune.Value.ToString("x4", CultureInfo.InvariantCulture) : rune.ToString());
        }

        return result.ToString();
    }

    public static string Html(string text) => WebUtility.HtmlEncode(Printable(text));

    /// <summary>"1,234,567", or a dash for no value.</summary>
    public static string Count(long? value) => value?.ToString("N0", CultureInfo.InvariantCulture) ?? "-";

    public static string Seconds(double seconds) => seconds.ToString("F2", CultureInfo.InvariantCulture);
}
