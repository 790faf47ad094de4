using System.CommandLine;
using System.CommandLine.Help;
using ProofRecompiler.Cli.Commands;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Cli;

/// <summary>Parses the arguments, runs a command, and turns its failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public const string Name = "proof-recompiler";
    private const int UsageError = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        var root = new RootCommand("Recompiles integer-programming proofs, in JSON or VIPR, into small certified ones.")
        {
            new RecompileCommand(),
            new VerifyCommand(),
            new StatsCommand(),
            new BatchCommand(),
            new MergeReportsCommand(),
            new ConvertCommand(),
            new GenerateCommand(),
        };
        var common = new CommonOptions(root);
        root.Directives.Clear();

        // A file may well be called @name, so there are no response files.
        ParseResult parsed = root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        try
        {
            return Dispatch(parsed, common, terminal);
        }
        catch (ProofException failure)
        {
            terminal.Error(failure.Message);
            return failure.ExitCode;
        }
        catch (Exception failure)
        {
            terminal.Error($"this is a bug in {Name}, and says nothing about the proof: {failure.GetType().Name}: {failure.Message}");
            if (Environment.GetEnvironmentVariable("PROOF_RECOMPILER_TRACE") is { Length: > 0 })
            {
                Array.ForEach(failure.ToString().Split('\n'), terminal.Error);
            }

            return UsageError;
        }
    }

    private static int Dispatch(ParseResult parsed, CommonOptions common, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        if (parsed.Errors.Count > 0)
        {
            foreach (string message in parsed.Errors.Select(error => error.Message).Distinct())
            {
                terminal.Error(message);
            }

            terminal.Aside(Help.Hint(parsed));
            return UsageError;
        }

        if (parsed.Action is { } builtIn)
        {
            var text = new StringWriter();
            parsed.Invoke(new InvocationConfiguration { Output = text });
            terminal.Print((text + (builtIn is HelpAction ? Help.Footer(command) : "")).TrimEnd());
            return 0;
        }

        Session session = common.Read(parsed, terminal);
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
