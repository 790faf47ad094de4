using System.Globalization;

namespace ProofRecompiler.Reports;

/// <summary>The cells of a CSV file.</summary>
internal static class Csv
{
    public static string? Number(long? value) => value?.ToString(CultureInfo.InvariantCulture);

    /// <summary>Quoted as in RFC 4180, and with an apostrophe before what a spreadsheet would run as a formula.</summary>
    public static string Text(string? text)
    {
        text = PlainText.Printable(text ?? "");
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny("\",;") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
