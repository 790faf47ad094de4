using System.CommandLine;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The reports and the summary that recompile and certify share.</summary>
internal sealed class ReportOptions
{
    private readonly Option<string[]> reports = new("--report")
    {
        Description = "Write a report: data to a .json file, a page to an .html file; may be repeated",
        HelpName = "FILE",
    };

    public ReportOptions(Command command) => command.Add(reports);

    /// <summary>Makes sure that the reports can be written, does the job, reports it, and returns the exit code.</summary>
    public int Run(ParseResult arguments, Terminal terminal, Target target, string[] inputs, Func<Target, JobReport> job)
    {
        string[] paths = arguments.GetValue(reports) ?? [];
        Action<JobReport, Stream>[] writers = Array.ConvertAll(paths, WriterOf);
        List<AtomicFile> files = [];
        try
        {
            foreach ((int i, string path) in paths.Index())
            {
                files.Add(AtomicFile.Prepare(path, inputs));
                string? twin =
                    RealPath.AreSame(path, target.Path) ? "the output"
                    : paths.Take(i).Any(other => RealPath.AreSame(path, other)) ? "another report"
                    : null;
                _ = twin is null
                    ? 0
                    : throw new BadInputException($"{path}: the report and {twin} are the same file; choose another name");
            }

            JobReport result = job(target with { IsReported = paths.Length > 0 });
            foreach ((AtomicFile file, Action<JobReport, Stream> write) in files.Zip(writers))
            {
                file.Write(stream => write(result, stream));
            }

            Summary.Show(result, terminal);
            return result.Shortfall is null ? 0 : throw result.Shortfall;
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static Action<JobReport, Stream> WriterOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => JsonReport.Write,
            ".HTML" or ".HTM" => HtmlReport.Write,
            _ when path == "-" => JsonReport.Write,
            _ => throw new BadInputException($"{path}: a report's name must end in .json or .html"),
        };
}
