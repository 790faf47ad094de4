using System.Globalization;
using System.Text;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Batches;

/// <summary>The report of a batch as a table with one line a file.</summary>
internal static class BatchCsv
{
    private static readonly (string Name, Func<Outcome, string?> Cell)[] Columns =
    [
        ("file", outcome => Text(outcome.File)),
        ("claim", outcome => Text(outcome.Report?.Claim ?? "")),
        ("status", outcome => outcome.Status.Name),
        ("exitCode", outcome => Number(outcome.Status.ExitCode)),
        ("output", outcome => Text(outcome.Report?.OutputName ?? "")),
        .. Pair("Nodes", sizes => sizes.Nodes),
        .. Pair("MaxCoefficientBits", sizes => sizes.CoefficientBits),
        .. Pair("StoredBits", sizes => sizes.StoredBits),
        .. Pair("Bytes", sizes => sizes.Bytes),
        ("boundMet", outcome => outcome.Report?.IsWithinBound?.ToString().ToLowerInvariant()),
        ("seconds", outcome => outcome.Seconds.ToString("F3", CultureInfo.InvariantCulture)),
        ("message", outcome => Text(outcome.Message ?? string.Join("; ", outcome.Warnings))),
        .. FileReport.ProvenanceKeys.Select(
            (key, i) => (key, (Func<Outcome, string?>)(outcome => Text(outcome.Report?.Provenance[i] ?? "")))
        ),
    ];

    public static void Write(BatchResult result, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(string.Join(',', Columns.Select(column => column.Name)));
        foreach (Outcome outcome in result.Outcomes)
        {
            writer.WriteLine(string.Join(',', Columns.Select(column => column.Cell(outcome))));
        }
    }

    private static (string, Func<Outcome, string?>)[] Pair(string name, Func<Sizes, long> figure) =>
        [
            ($"input{name}", outcome => outcome.Report is { } report ? Number(figure(report.Before)) : null),
            ($"output{name}", outcome => outcome.Report is { } report ? Number(figure(report.After)) : null),
        ];

    private static string Number(long value) => value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Quoted as in RFC 4180, and with an apostrophe before what a spreadsheet would run as a formula.</summary>
    private static string Text(string text)
    {
        text = PlainText.Printable(text);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? $"'{text}" : text;
        return text.AsSpan().ContainsAny("\",;") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
