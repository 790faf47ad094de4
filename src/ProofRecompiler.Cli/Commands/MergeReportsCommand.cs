using System.CommandLine;
using ProofRecompiler.Batches;

namespace ProofRecompiler.Cli.Commands;

internal sealed class MergeReportsCommand : ToolCommand
{
    private readonly Argument<string[]> inputs = new("REPORT")
    {
        Description = "The JSON report of each shard",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly BatchReporting reporting;

    public MergeReportsCommand()
        : base(
            "merge-reports",
            "Join the reports of a batch's shards, and exit as the whole batch would.",
            "merge-reports shard-*.json --report all.json --junit junit.xml",
            "merge-reports all.json --report all.html"
        )
    {
        Add(inputs);
        reporting = new(this);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        string[] paths = arguments.GetRequiredValue(inputs);
        return reporting.Run(arguments, session.Terminal, paths, () =>
        {
            BatchResult result = ShardMerge.Of(paths, session.Limits);
            Array.ForEach([.. result.Outcomes], outcome => BatchReporting.Mention(outcome, session.Terminal));
            return result;
        });
    }
}
