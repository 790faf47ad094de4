using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using ProofRecompiler.Cli.Commands;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Formats;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Cli;

/// <summary>Parses the arguments, runs a command, and turns its failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public const string Name = "proof-recompiler";
    private const int UsageError = 2;

    /// <summary>In the order of the help. Declaring them all takes a twentieth of a small job's time.</summary>
    private static readonly (string Name, Func<Command> Declare)[] Commands =
    [
        ("recompile", () => new RecompileCommand()),
        ("verify", () => new VerifyCommand()),
        ("certify", () => new CertifyCommand()),
        ("stats", () => new StatsCommand()),
        ("batch", () => new BatchCommand()),
        ("merge-reports", () => new MergeReportsCommand()),
        ("convert", () => new ConvertCommand()),
        ("generate", () => new GenerateCommand()),
        ("explain", () => new ExplainCommand()),
        ("core", () => new CoreCommand()),
    ];

    /// <summary>The commands, and the options that all of them take.</summary>
    /// <param name="globals">Those options.</param>
    /// <param name="only">If this names a command, the others are left out.</param>
    public static RootCommand Define(out GlobalOptions globals, string? only = null)
    {
        var root = new RootCommand("Recompiles integer-programming proofs, in JSON or VIPR, into small certified ones.");
        bool isNamed = Array.Exists(Commands, command => command.Name == only);
        foreach ((_, Func<Command> declare) in Array.FindAll(Commands, command => !isNamed || command.Name == only))
        {
            root.Add(declare());
        }

        globals = new GlobalOptions(root);
        root.Directives.Clear();
        return root;
    }

    /// <param name="arguments">The words after the program's name.</param>
    /// <param name="terminal">Where data and messages go.</param>
    /// <param name="onStart">Hears of a command and its number of jobs, before it starts.</param>
    public static int Run(string[] arguments, Terminal terminal, Action<Command, int>? onStart = null)
    {
        if (arguments.Contains(""))
        {
            terminal.Error("an argument is empty; a shell variable may be unset");
            return UsageError;
        }

        arguments = arguments is ["help", .. var topic] ? [.. topic, "--help"] : arguments;

        // A file may well be called @name, so there are no response files.
        ParseResult parsed = Define(out GlobalOptions globals, arguments.FirstOrDefault())
            .Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return Dispatch(parsed, globals, terminal, onStart);
        }
        catch (Exception caught)
        {
            ProofException failure = Failures.Of(caught);
            terminal.Error(failure);
            if (caught != failure && Environment.GetEnvironmentVariable("PROOF_RECOMPILER_TRACE") is { Length: > 0 })
            {
                Array.ForEach(caught.ToString().Split('\n'), terminal.Error);
            }

            return failure.ExitCode;
        }
    }

    /// <summary>The parser takes a misspelt option for a file. A file whose name starts like an option goes after "--".</summary>
    private static string? UnknownWord(ParseResult parsed)
    {
        HashSet<Token> files = new(
            parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(result => result.Tokens),
            ReferenceEqualityComparer.Instance
        );
        Token? misspelt = parsed
            .Tokens.TakeWhile(token => token.Type != TokenType.DoubleDash)
            .FirstOrDefault(token => token.Value is ['-', not (>= '0' and <= '9'), ..] && files.Contains(token));
        return misspelt?.Value ?? (parsed.Errors.Count > 0 && parsed.UnmatchedTokens is [var first, ..] ? first : null);
    }

    private static int Dispatch(ParseResult parsed, GlobalOptions globals, Terminal terminal, Action<Command, int>? onStart)
    {
        Command command = parsed.CommandResult.Command;
        string? unknown = UnknownWord(parsed);
        if (unknown is not null || parsed.Errors.Count > 0)
        {
            bool hasCommands = command.Subcommands.Count > 0;
            string[] messages = unknown switch
            {
                ['-', ..] => [$"unknown option {Excerpt.Of(unknown)}"],
                not null => [$"unknown {(hasCommands ? "command" : "argument")} {Excerpt.Of(unknown)}"],
                _ when hasCommands => [$"expected one of: {string.Join(", ", command.Subcommands.Select(child => child.Name))}"],
                _ => [.. parsed.Errors.Select(error => error.Message).Distinct()],
            };
            Array.ForEach(messages, terminal.Error);
            terminal.Aside(Help.Hint(parsed, unknown));
            return UsageError;
        }

        if (parsed.Action is { } builtIn)
        {
            var text = new StringWriter();
            parsed.Invoke(new InvocationConfiguration { Output = text });
            terminal.Print((text + (builtIn is HelpAction ? Help.Footer(command) : "")).TrimEnd());
            return 0;
        }

        using var heap = HeapWatch.OfProcess();
        Session session = globals.Read(parsed, terminal, heap.Note);
        onStart?.Invoke(command, session.Workers.Jobs);
        try
        {
            return ((ToolCommand)command).Run(parsed, session);
        }
        finally
        {
            terminal.EndProgress();
        }
    }
}
