using ProofRecompiler.Reports;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>Rows of text, the first of which is the header. The first column is aligned left, the others right.</summary>
internal sealed class TextTable(IEnumerable<string[]> rows)
{
    public string[][] Rows { get; } = [.. rows.Select(row => Array.ConvertAll(row, PlainText.Printable))];

    /// <summary>For logs and pipes: no borders, no colour and no wrapping.</summary>
    public string ToPlainText()
    {
        int[] widths = [.. Rows[0].Select((_, column) => Rows.Max(row => row[column].Length))];
        return string.Join('\n', Rows.Select(row => string.Join("  ", row.Select(Padded)).TrimEnd()));

        string Padded(string cell, int column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]);
    }
}
