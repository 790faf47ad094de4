using System.CommandLine;
using ProofRecompiler.Batches;
using ProofRecompiler.Saving.Lean;

namespace ProofRecompiler.Cli.Commands;

internal sealed class BatchCommand : ToolCommand
{
    private readonly Argument<string> input = new("DIR") { Description = "The folder of proofs, searched at every depth" };
    private readonly Option<string> output = new("--output", "-o")
    {
        Description = "The folder that gets the same structure",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string[]> include = Globs(
        "--include",
        "Take only the files that match [default: *.json, *.vipr, packed or not]"
    );
    private readonly Option<string[]> exclude = Globs("--exclude", "Leave out the files or folders that match");
    private static readonly string[] Endings = ["json", "vipr", "json.gz", "vipr.gz", "json.zst", "vipr.zst", "lean"];

    private readonly Option<int?> format = OptionKinds.Choice(
        "--format",
        "The format and ending of every output [default: the input's]",
        [.. Endings.Select((ending, i) => (ending, i))]
    );

    private readonly Option<string> models = new("--models")
    {
        Description = "Write each proof on the MPS, LP or OPB model of its name in this folder",
        HelpName = "DIR",
    };

    private readonly Option<bool> native = OutputOptions.NativeOption();

    private readonly Option<Shard?> shard = OptionKinds.Parsed(
        "--shard",
        "K/N",
        "Do only part K of N, balanced by size; merge-reports joins the parts",
        "K/N with K from 1 to N, such as 2/4",
        Shard.Parse
    );

    private readonly Option<bool> force = OptionKinds.Flag("--force", "Make outputs again that are up to date");
    private readonly Option<long?> memory = OptionKinds.Size(
        "--memory",
        "Run fewer files at once to stay within this [default: half of the memory]"
    );
    private readonly RecompilingOptions recompiling;
    private readonly BatchReporting reporting;

    public BatchCommand()
        : base(
            "batch",
            "Recompile a folder, going on past bad files and skipping outputs that are up to date.",
            "batch proofs -o small --junit junit.xml",
            "batch proofs -o small --include '*.vipr.gz' --exclude drafts --report sizes.csv",
            "batch proofs -o small --shard 2/4 --report shard-2.json"
        )
    {
        Add(input);
        Array.ForEach<Option>([output, include, exclude, format, models, native, shard, force, memory], Add);
        (recompiling, reporting) = (new(this), new(this));
    }

    public override int Run(ParseResult arguments, Session session)
    {
        var options = new BatchOptions(arguments.GetRequiredValue(input), arguments.GetRequiredValue(output))
        {
            Recompile = recompiling.Read(arguments),
            Mend = recompiling.Mend(arguments),
            Ending = arguments.GetValue(format) is { } ending ? $".{Endings[ending]}" : null,
            ModelFolder = arguments.GetValue(models),
            IsNative = arguments.GetValue(native),
            Include = arguments.GetValue(include) ?? [],
            Exclude = arguments.GetValue(exclude) ?? [],
            Shard = arguments.GetValue(shard) ?? Shard.Whole,
            Force = arguments.GetValue(force),
            Memory = arguments.GetValue(memory),
        };
        session.Workers.Stage?.Invoke("listing the files");
        var plan = new BatchPlan(options);
        Array.ForEach([.. plan.Warnings], session.Terminal.Warn);
        if (plan.PassedOver.Count > 0)
        {
            string names =
                string.Join(", ", plan.PassedOver.Order(StringComparer.Ordinal).Take(3))
                + (plan.PassedOver.Count > 3 ? ", ..." : "");
            session.Terminal.Notes([$"passed over {plan.PassedOver.Count} that do not end in {ProofNames.Endings}: {names}"]);
        }

        session.Terminal.Notes(options.Ending == ".lean" ? [CheckCost.Trust(options.IsNative)] : []);
        var runner = new BatchRunner(plan, session.Limits, session.Workers, outcome =>
            BatchReporting.Mention(outcome, session.Terminal)
        );
        return reporting.Run(arguments, session.Terminal, plan.Files(), runner.Run);
    }

    private static Option<string[]> Globs(string name, string description) =>
        new(name) { Description = $"{description}; may be repeated", HelpName = "GLOB" };
}
