using System.Globalization;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The before-and-after table and the verdict of a command that wrote a proof.</summary>
internal static class Summary
{
    private const int MostMendedShown = 20;

    /// <summary>The figures for people, each null where the kind of proof has none.</summary>
    public static (string Label, Func<Figures, long?> Figure)[] FigureRows { get; } =
    [
        ("nodes", figures => figures.Cuts is null ? figures.Nodes : null),
        ("leaves", figures => figures.Cuts is null ? figures.Leaves : null),
        ("depth", figures => figures.Cuts is null ? figures.Depth : null),
        ("cuts", figures => figures.Cuts),
        ("coefficient bits", figures => figures.MaxCoefficientBits),
        ("branch bits", figures => figures.BranchBits),
        ("Farkas bits", figures => figures.FarkasBits),
        ("stored bits", figures => figures.StoredBits),
        ("bit-size", figures => figures.BitSize),
    ];

    public static void Show(JobReport result, Terminal terminal)
    {
        Remarks remarks = result.Remarks;
        terminal.Notes(remarks.Notes);
        foreach (string warning in remarks.Mended.Take(MostMendedShown).Select(step => $"mended {step}").Concat(remarks.Warnings))
        {
            terminal.Warn(warning);
        }

        if (remarks.Mended.Count > MostMendedShown)
        {
            terminal.Warn($"mended {remarks.Mended.Count - MostMendedShown} more; recompile --report lists them all");
        }

        if (!terminal.Quiet)
        {
            terminal.Show(Table(result.Input, result.Output), isData: false);
            terminal.Aside("Coefficient bits: the longest number in a branch. Stored bits: all branch and");
            terminal.Aside("Farkas (multiplier) bits. Bit-size: the paper's measure, with zeros counted.");
            terminal.Valid(result.Output.Name, result.Claim, $"written and checked in {PlainText.Seconds(result.Seconds)} s: ");
        }
    }

    private static TextTable Table(FileSummary input, FileSummary output)
    {
        var table = new TextTable("", "before", "after", "change");
        Add("steps", input.Steps, output.Steps);
        Add("nodes", input.Nodes, output.Nodes);
        foreach ((string label, Func<Figures, long?> figure) in FigureRows.AsSpan(1))
        {
            Add(
                label,
                input.Figures is null ? null : figure(input.Figures),
                output.Figures is null ? null : figure(output.Figures)
            );
        }

        Add("bytes", input.Bytes, output.Bytes);
        return table;

        void Add(string label, long? before, long? after)
        {
            if (before is not null || after is not null)
            {
                table.Add(label, TextTable.Number(before), TextTable.Number(after), Change(before, after));
            }
        }
    }

    private static string Change(long? before, long? after)
    {
        if (before is not (> 0 and long from) || after is not (> 0 and long to) || from == to)
        {
            return "";
        }

        double factor = (double)Math.Max(from, to) / Math.Min(from, to);
        return $"{factor.ToString(factor < 10 ? "0.00" : "#,0", CultureInfo.InvariantCulture)}x {(to < from ? "smaller" : "larger")}";
    }
}
