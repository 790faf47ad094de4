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

    public ExplainCommand()
        : base(
            "explain",
            "Show a branch's substitution sequence, level by level, and the repair cuts under its leaves.",
            "explain proof.json --node 0",
            "explain proof.json --node 12 --strategy paper"
        )
    {
        Add(input);
        Add(node);
        Add(strategy);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        IReadOnlyList<string> lines = session
            .Job(arguments.GetRequiredValue(input))
            .WithTree(tree =>
                Explanation.Of(
                    tree,
                    arguments.GetValue(node) ?? 0,
                    arguments.GetValue(strategy) == Strategy.Paper,
                    session.Workers
                )
            );
        session.Terminal.Print(string.Join('\n', lines.Select(PlainText.Printable)));
        return 0;
    }
}
