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
        "Write the proof on this MPS or LP model, which it must be about"
    );

    private readonly Option<ProofKind?> kind = OptionKinds.Choice(
        "--to",
        "The kind of proof [default: cuts stay cuts, all else is branching]",
        ("branching", ProofKind.Branching),
        ("cutting-planes", ProofKind.CuttingPlanes)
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
        Array.ForEach<Option>([kind, form, model, mend], Add);
    }

    public override int Run(ParseResult arguments, Session session)
    {
        FileJob job = session.Job(arguments.GetRequiredValue(input)) with
        {
            Mend = arguments.GetValue(mend),
            Model = arguments.GetValue(model),
        };
        Summary.Show(
            job.Convert(
                output.Read(arguments) with
                {
                    Form = arguments.GetValue(form) ?? ProofForm.Full,
                },
                arguments.GetValue(kind)
            ),
            session.Terminal
        );
        return 0;
    }
}
