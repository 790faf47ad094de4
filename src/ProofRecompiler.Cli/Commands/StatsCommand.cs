using System.CommandLine;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Cli.Commands;

internal sealed class StatsCommand : ToolCommand
{
    private const int Width = 80;

    private readonly Argument<string[]> inputs = InputsArgument();
    private readonly Option<bool> json = OptionKinds.Flag("--json", "Print one JSON object a line");

    public StatsCommand()
        : base(
            "stats",
            "Print the size of proofs in nodes and bits.",
            "stats proof.json small.json",
            "stats proofs/*.json --json"
        )
    {
        Add(inputs);
        Add(json);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        int exitCode = 0;
        List<(string File, Figures Figures)> measured = [];
        foreach (string path in arguments.GetRequiredValue(inputs))
        {
            try
            {
                measured.Add((path, session.Job(path).Measure()));
            }
            catch (ProofException failure)
            {
                session.Terminal.Error(failure.Message);
                exitCode = Math.Max(exitCode, failure.ExitCode);
                continue;
            }

            if (arguments.GetValue(json))
            {
                session.Terminal.Print(FiguresJson.Line(path, measured[^1].Figures));
            }
        }

        foreach (TextTable part in measured.Count > 0 && !arguments.GetValue(json) ? Table(measured).Fitted(Width) : [])
        {
            session.Terminal.Show(part, isData: true);
        }

        return exitCode;
    }

    /// <summary>A column for each file.</summary>
    private static TextTable Table(List<(string File, Figures Figures)> measured)
    {
        var table = new TextTable(["file", .. measured.Select(entry => entry.File)]);
        foreach (
            (string label, Func<Figures, long?> figure) in Summary.FigureRows.Concat(
                FiguresJson.ByteParts.Select(part => ($"bytes of {part.Label}", part.Of))
            )
        )
        {
            if (measured.Exists(entry => figure(entry.Figures) is not null))
            {
                table.Add([label, .. measured.Select(entry => TextTable.Number(figure(entry.Figures)))]);
            }
        }

        table.Add(["certified", .. measured.Select(entry => entry.Figures.IsCertified ? "yes" : "no")]);
        return table;
    }
}
