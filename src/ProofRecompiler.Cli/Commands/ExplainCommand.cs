using System.CommandLine;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Reports;

namespace ProofRecompiler.Cli.Commands;

internal sealed class ExplainCommand : ToolCommand
{
    private readonly Argument<string> input = InputArgument();
    private readonly Option<int?> node = OptionKinds.Count(
        "--node",
        "K",
        "The node's place in pre-order [default: 0, the root]",
        least: 0
    );
    private readonly Option<Strategy?> strategy = OptionKinds.Choice(
        "--strategy",
        "Whose constants to use [default: tight]",
        ("tight", Strategy.Tight),
        ("paper", Strategy.Paper)
    );
    private readonly Option<bool> json = OptionKinds.Flag("--json", "Print one JSON object, with every number in full");

    public ExplainCommand()
        : base(
            "explain",
            "Show a branch's substitution sequence, level by level, and the repair cuts under its leaves.",
            "explain proof.json --node 0",
            "explain proof.json --node 12 --strategy paper --json"
        )
    {
        Add(input);
        Add(node);
        Add(strategy);
        Add(json);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        Explanation explanation = session
            .Job(arguments.GetRequiredValue(input))
            .WithTree(tree =>
                Explanation.Of(
                    tree,
                    arguments.GetValue(node) ?? 0,
                    arguments.GetValue(strategy) == Strategy.Paper,
                    session.Workers
                )
            );
        session.Terminal.Print(
            arguments.GetValue(json)
                ? ExplanationJson.Line(explanation)
                : string.Join('\n', ExplanationText.Lines(explanation).Select(PlainText.Printable))
        );
        return 0;
    }
}
