using System.CommandLine;
using ProofRecompiler.Formats;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The options of the commands that write one proof.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> path = new("--output", "-o")
    {
        Description = "Where the proof goes: .json or .vipr, either with .gz; - for standard output",
        HelpName = "OUT",
        Required = true,
    };

    private readonly Option<FileFormat?> format = OptionKinds.Choice(
        "--format",
        "The output's format where OUT has no extension [default for -: the input's]",
        ("json", FileFormat.Json),
        ("vipr", FileFormat.Vipr)
    );

    public OutputOptions(Command command)
    {
        command.Add(path);
        command.Add(format);
    }

    public string Path(ParseResult arguments) => arguments.GetRequiredValue(path);

    public FileFormat? Format(ParseResult arguments) => arguments.GetValue(format);
}
