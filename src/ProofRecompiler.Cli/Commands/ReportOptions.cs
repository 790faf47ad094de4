using System.CommandLine;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;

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
    public int Run(ParseResult arguments, Terminal terminal, Target target, string?[] inputs, Func<Target, JobReport> job)
    {
        string[] paths = arguments.GetValue(reports) ?? [];
        if (target.Path == "-" && paths.Contains("-"))
        {
            throw new BadInputException("the report and the output are the same file; choose another name") { File = "-" };
        }

        using var files = new ReportFiles<JobReport>(
            [target.Path, .. inputs],
            (".json", JsonReport.Write),
            (".html", HtmlReport.Write)
        );
        Array.ForEach(paths, path => files.Add(path, null, [.. inputs.OfType<string>()]));
        JobReport report = job(target with { IsReported = files.HasAny });
        int exitCode = files.Write(report, terminal);
        Summary.Show(report, terminal);
        if (report.Shortfall is { } shortfall)
        {
            terminal.Error(shortfall.Message);
        }

        return exitCode == 0 ? report.Shortfall?.ExitCode ?? 0 : exitCode;
    }
}
