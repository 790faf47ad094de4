using System.CommandLine;
using ProofRecompiler.Cli.Commands;
using ProofRecompiler.Formats;

namespace ProofRecompiler.Cli;

/// <summary>What the help says beyond the lists of commands and options.</summary>
internal static class Help
{
    private const string Conventions = """
        Files:
          Input is recognized by content, output by extension: .json or .vipr, either with .gz or .zst, or .lean.
          - is standard input or output. Progress, warnings and errors go to standard error.

        Exit codes:
          0  Done; the proof is valid
          1  The file is well formed, but the proof is not valid, or does not prove what was asked
          2  Wrong usage, or a file that is unreadable, unwritable, malformed or past a limit
          3  The proof is valid, but --max-bits or --time-limit was not met
          4  --time-limit ran out before a proof was checked, so nothing is known
        """;

    public static string Footer(Command command)
    {
        IEnumerable<string> examples = command is ToolCommand { Examples: [_, ..] own }
            ? own
            : command.Subcommands.OfType<ToolCommand>().SelectMany(child => child.Examples.Take(1));
        string lines = string.Concat(examples.Select(example => $"  {CommandLine.Name} {example}\n"));
        return (lines.Length == 0 ? "" : $"Examples:\n{lines}\n") + Conventions;
    }

    /// <summary>The line after a usage error.</summary>
    public static string Hint(ParseResult parsed, string? word)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<Symbol> known = word is ['-', ..]
            ? command.Options.Concat(parsed.RootCommandResult.Command.Options.Where(option => option.Recursive))
            : command.Subcommands;
        string? nearest = word is null ? null : Excerpt.Near(word, known.Select(symbol => symbol.Name));
        return $"{(nearest is null ? "" : $"Did you mean {nearest}? ")}See: {PathOf(command)} --help";
    }

    private static string PathOf(Symbol command) =>
        command.Parents.FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : CommandLine.Name;
}
