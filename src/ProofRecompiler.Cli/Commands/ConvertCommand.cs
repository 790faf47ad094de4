using System.CommandLine;
using ProofRecompiler.Documents;
using ProofRecompiler.Jobs;
using ProofRecompiler.Recompiling;

namespace ProofRecompiler.Cli.Commands;

internal sealed class ConvertCommand : ToolCommand
{
    private readonly Argument<string> input = InputArgument();
    private readonly OutputOptions output;
    private readonly Option<bool> mend = RecompilingOptions.MendOption();
    private readonly Option<ProofForm?> form = RecompilingOptions.FormOption();
    private readonly Option<string> model = RecompilingOptions.ModelOption(
        "Write the proof on this MPS, LP or OPB model, which it must be about"
    );

    private readonly Option<ProofKind?> kind = OptionKinds.Choice(
        "--to",
        "The kind of proof [default: cuts stay cuts, all else is branching]",
        ("branching", ProofKind.Branching),
        ("cutting-planes", ProofKind.CuttingPlanes)
    );

    private readonly Option<TimeSpan?> timeLimit = OptionKinds.Seconds(
        "--time-limit",
        "Give up after this long: exit 3 if the input was found valid by then, and 4 if not"
    );

    public ConvertCommand()
        : base(
            "convert",
            "Write a proof, certified, in another format or as another kind, without shrinking it.",
            "convert proof.json -o proof.vipr",
            "convert enumerative.json -o cuts.json --to cutting-planes"
        )
    {
        Add(input);
        output = new(this);
        Array.ForEach<Option>([kind, form, model, mend, timeLimit], Add);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        FileJob job = session.Job(arguments.GetRequiredValue(input)) with
        {
            Mend = arguments.GetValue(mend),
            Model = arguments.GetValue(model),
        };
        Target target = output.Read(arguments) with { Form = arguments.GetValue(form) ?? ProofForm.Full };
        Summary.Show(job.Convert(target, arguments.GetValue(kind), arguments.GetValue(timeLimit)), session.Terminal);
        return 0;
    }
}
