using System.CommandLine;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Cli.Commands;

internal sealed class CoreCommand : ToolCommand
{
    private readonly Argument<string> input = InputArgument();
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "Write them as a model that the proof still proves: .lp or .mps; - for LP on standard output",
        HelpName = "MODEL",
    };

    private readonly Option<TimeSpan?> timeLimit = OptionKinds.Seconds(
        "--time-limit",
        "Give up on the check after this long, and exit 4"
    );

    public CoreCommand()
        : base(
            "core",
            "Check a proof, and list by name the rows, bounds and integralities that it uses.",
            "core proof.vipr",
            "core proof.vipr -o conflict.lp"
        )
    {
        Add(input);
        Add(output);
        Add(timeLimit);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        var job = new CoreJob(new(arguments.GetRequiredValue(input)), session.Limits)
        {
            Output = arguments.GetValue(output),
            TimeLimit = arguments.GetValue(timeLimit),
        };
        TemporaryFile.Sweep(job.Output is null ? [] : [RealPath.OrAsGiven(job.Output)], []);
        (Validity validity, UsedParts parts) = job.Run(session.Workers);
        (Terminal terminal, Problem problem, var core) = (session.Terminal, parts.Problem, new ProofCore(validity, parts));
        terminal.Notes(validity.Remarks.Notes);
        validity.Remarks.Warnings.ForEach(terminal.Warn);
        if (job.Output is null && Lines(core).ToArray() is [_, ..] lines)
        {
            terminal.Print(string.Join('\n', lines.Select(PlainText.Printable)));
        }

        if (!terminal.Quiet)
        {
            int bounds = Enumerable.Range(0, problem.Constraints.Length).Count(i => UsedParts.IsBound(problem, i));
            string counts =
                $"; it uses {core.Rows.Count} of {problem.Constraints.Length - bounds} rows, {core.Bounds.Count} of {bounds} bounds "
                + $"and {core.Integers.Count} of {problem.IsInteger.Count(isInteger => isInteger)} integralities";
            terminal.Valid(job.Input.Name, validity.Claim, after: counts);
        }

        return 0;
    }

    private static IEnumerable<string> Lines(ProofCore core) =>
        [
            .. core.Rows.Select(row => $"row {row.Name}: {row.Text}"),
            .. core.Bounds.Select(bound => $"bound {bound.Name}: {bound.Text}"),
            .. core.Integers.Select(name => $"integer {name}"),
            .. core.HasEllipsoid ? ["ellipsoid"] : (string[])[],
        ];
}
