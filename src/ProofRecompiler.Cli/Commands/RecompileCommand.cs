using System.CommandLine;
using ProofRecompiler.Documents;
using ProofRecompiler.Files;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;

namespace ProofRecompiler.Cli.Commands;

internal sealed class RecompileCommand : ToolCommand
{
    private readonly Argument<string> input = InputArgument();
    private readonly OutputOptions output;
    private readonly RecompilingOptions recompiling;
    private readonly Option<string> report = new("--report")
    {
        Description = "Write a report: data to a .json file, a page to an .html file",
        HelpName = "FILE",
    };

    public RecompileCommand()
        : base(
            "recompile",
            "Rewrite a proof as a small certified one.",
            "recompile proof.json -o small.json",
            "recompile solver.vipr.gz -o small.vipr --mend",
            "recompile proof.json -o small.json.gz --max-bits 63 --time-limit 60 --report report.html"
        )
    {
        Add(input);
        (output, recompiling) = (new(this), new(this));
        Add(report);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        (string inputPath, string outputPath) = (arguments.GetRequiredValue(input), output.Path(arguments));
        string? reportPath = arguments.GetValue(report);
        Action<RecompileReport, Stream>? writeReport = reportPath is null ? null : ReportWriter(reportPath);
        using AtomicFile? reportFile = reportPath is null ? null : AtomicFile.Prepare(reportPath, inputPath);
        if (reportPath is not null && RealPath.AreSame(reportPath, outputPath))
        {
            throw new BadInputException($"{reportPath}: the report and the output are the same file; choose another name");
        }

        FileJob job = session.Job(inputPath) with { Mend = recompiling.Mend(arguments), OutputFormat = output.Format(arguments) };
        JobResult result = job.Recompile(outputPath, recompiling.Read(arguments), withReport: reportFile is not null);
        if (reportFile is not null)
        {
            // The bound can take long, so it is worked out before the report's temporary file exists.
            session.Workers.Stage?.Invoke("writing the report");
            _ = result.Report!.Bound?.Value;
            reportFile.Write(stream => writeReport!(result.Report, stream));
        }

        Summary.Show(result, session.Terminal);
        return 0;
    }

    private static Action<RecompileReport, Stream> ReportWriter(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => JsonReport.Write,
            ".HTML" or ".HTM" => HtmlReport.Write,
            _ when path == "-" => JsonReport.Write,
            _ => throw new BadInputException($"{path}: a report's name must end in .json or .html"),
        };
}
