using System.CommandLine;
using ProofRecompiler.Jobs;
using ProofRecompiler.Saving;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Cli.Commands;

/// <summary>The options of the commands that write one proof.</summary>
internal sealed class OutputOptions
{
    private readonly Option<string> path = new("--output", "-o")
    {
        Description = "Where the proof goes: .json or .vipr, either with .gz or .zst, or .lean; - for standard output",
        HelpName = "OUT",
        Required = true,
    };

    private readonly Option<OutputFormat?> format = OptionKinds.Choice(
        "--format",
        "The output's format where OUT has no extension [default for -: the input's]",
        ("json", OutputFormat.Json),
        ("vipr", OutputFormat.Vipr),
        ("lean", OutputFormat.Lean)
    );

    private readonly LeanFlags lean;

    public OutputOptions(Command command)
    {
        Array.ForEach<Option>([path, format], command.Add);
        lean = new(command);
    }

    /// <summary>Also clears away what a killed run has left of the same output.</summary>
    public Target Read(ParseResult arguments)
    {
        string file = arguments.GetRequiredValue(path);
        TemporaryFile.Sweep([RealPath.OrAsGiven(file)], []);
        return new(file) { Format = arguments.GetValue(format), Lean = lean.Read(arguments) };
    }
}
