using System.Globalization;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>Rows of text under a header. The first column is aligned left, the others right.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> rows = [Array.ConvertAll(header, PlainText.Printable)];

    /// <summary>The header, then the rows.</summary>
    public IReadOnlyList<string[]> Rows => rows;

    public static string Number(long? value) => value?.ToString("N0", CultureInfo.InvariantCulture) ?? "-";

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, PlainText.Printable));

    public TextTable Transposed()
    {
        var table = new TextTable([.. rows.Select(row => row[0])]);
        for (int column = 1; column < header.Length; column++)
        {
            table.Add([.. rows.Select(row => row[column])]);
        }

        return table;
    }

    /// <summary>For logs and pipes: no borders, no colour and no wrapping.</summary>
    public string ToPlainText()
    {
        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        return string.Join(
            '\n',
            rows.Select(row =>
                string.Join(
                        "  ",
                        row.Select((cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column]))
                    )
                    .TrimEnd()
            )
        );
    }
}
