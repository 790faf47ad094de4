using System.CommandLine;
using ProofRecompiler.Batches;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The reports, the table and the verdict that batch and merge-reports share.</summary>
internal sealed class BatchReporting
{
    private readonly Option<string[]> reports = new("--report")
    {
        Description = "Write a report to a .json, .csv or .html file; may be repeated",
        HelpName = "FILE",
    };

    private readonly Option<string> junit = new("--junit")
    {
        Description = "Write JUnit XML, with a test case for each file",
        HelpName = "FILE",
    };

    public BatchReporting(Command command)
    {
        command.Add(reports);
        command.Add(junit);
    }

    /// <summary>Tells of a file's failure or warnings.</summary>
    public static void Mention(Outcome outcome, Terminal terminal)
    {
        if (outcome.Message is { } message)
        {
            terminal.Error(message);
        }

        foreach (string warning in outcome.Warnings)
        {
            terminal.Warn($"{outcome.File}: {warning}");
        }
    }

    /// <summary>Makes sure that the reports can be written, does the work, reports it, and returns the exit code.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="terminal">Where the table goes.</param>
    /// <param name="taken">The real paths that no report may replace.</param>
    /// <param name="work">The batch or the merge.</param>
    public int Run(ParseResult arguments, Terminal terminal, IEnumerable<string> taken, Func<BatchResult> work)
    {
        List<(string Path, Action<BatchResult, Stream> Write)> wanted =
        [
            .. (arguments.GetValue(reports) ?? []).Select(path => (path, WriterOf(path))),
        ];
        if (arguments.GetValue(junit) is { } junitPath)
        {
            wanted.Add((junitPath, BatchJUnit.Write));
        }

        List<AtomicFile> files = [];
        try
        {
            HashSet<string> used = new(wanted.Count == 0 ? [] : taken, RealPath.Comparer);
            wanted.ForEach(report => files.Add(Prepare(report.Path, used)));
            BatchResult result = work();

            // The reports come first, since a closed pipe ends the run at the table.
            bool[] written =
            [
                .. files.Zip(wanted, (file, report) => TryWrite(file, stream => report.Write(result, stream), terminal)),
            ];
            Show(result, terminal, isData: !wanted.Exists(report => report.Path == "-"));
            return Math.Max(result.ExitCode, written.Contains(false) ? Status.Error.ExitCode : 0);
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    private static Action<BatchResult, Stream> WriterOf(string path) =>
        Path.GetExtension(path).ToUpperInvariant() switch
        {
            ".JSON" => BatchJson.Write,
            ".CSV" => BatchCsv.Write,
            ".HTML" or ".HTM" => BatchPage.Write,
            _ when path == "-" => BatchJson.Write,
            _ => throw new BadInputException($"{path}: a report's name must end in .json, .csv or .html"),
        };

    private static AtomicFile Prepare(string path, HashSet<string> used)
    {
        if (path.Length > 0 && !used.Add(BatchPlan.Resolved(path)))
        {
            throw new BadInputException($"{path}: this is also an input, an output or another report; choose another name");
        }

        Folders.MakeFor(path);
        return AtomicFile.Prepare(path);
    }

    private static bool TryWrite(AtomicFile file, Action<Stream> write, Terminal terminal)
    {
        try
        {
            file.Write(write);
            return true;
        }
        catch (BadInputException failure)
        {
            terminal.Error(failure.Message);
            return false;
        }
    }

    private static void Show(BatchResult result, Terminal terminal, bool isData)
    {
        if (!terminal.Quiet)
        {
            string[][] rows = [.. result.Table()];
            var table = new TextTable(rows[0]);
            Array.ForEach(rows[1..], table.Add);
            terminal.Show(table, isData);
            terminal.Conclude(result, isData);
        }
    }
}
