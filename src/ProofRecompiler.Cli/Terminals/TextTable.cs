using System.Globalization;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>Rows of text under a header. The first column is aligned left, the others right.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> rows = [Array.ConvertAll(header, PlainText.Printable)];

    /// <summary>The header, then the rows.</summary>
    public IReadOnlyList<string[]> Rows => rows;

    public static string Number(long? value) => value?.ToString("N0", CultureInfo.InvariantCulture) ?? "-";

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, PlainText.Printable));

    /// <summary>
    /// The table in as many parts as it takes to fit a width, borders included. Each repeats the first column, and a header that
    /// is too long loses its start.
    /// </summary>
    public IEnumerable<TextTable> Fitted(int width)
    {
        int room = width - rows.Max(row => row[0].Length) - 5;
        int most = (room / Math.Min(2, header.Length - 1)) - 3;
        string[][] cells =
        [
            [.. rows[0].Select(title => title.Length <= most ? title : $"...{title[^(most - 3)..]}")],
            .. rows.Skip(1),
        ];
        for (int start = 1, end; start < header.Length; start = end)
        {
            end = start + 1;
            while (
                end < header.Length
                && Enumerable.Range(start, end + 1 - start).Sum(column => cells.Max(row => row[column].Length) + 3) <= room
            )
            {
                end++;
            }

            var part = new TextTable([cells[0][0], .. cells[0][start..end]]);
            part.rows.AddRange(cells.Skip(1).Select(row => (string[])[row[0], .. row[start..end]]));
            yield return part;
        }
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
