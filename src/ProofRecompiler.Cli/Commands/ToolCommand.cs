using System.CommandLine;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Formats;
using ProofRecompiler.Jobs;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Cli.Commands;

/// <summary>A command of the tool.</summary>
/// <param name="name">What the user types.</param>
/// <param name="description">One sentence for the help.</param>
/// <param name="examples">Arguments for the help, without the tool's name. The first also stands in the tool's own help.</param>
internal abstract class ToolCommand(string name, string description, params string[] examples) : Command(name, description)
{
    public string[] Examples => examples;

    /// <summary>Returns the exit code, or throws a <see cref="ProofException"/>.</summary>
    public abstract int Run(ParseResult arguments, Session session);

    protected static Argument<string> InputArgument() =>
        new("IN") { Description = "The proof, in JSON or VIPR; - for standard input" };

    protected static Argument<string[]> InputsArgument() =>
        new("IN") { Description = "Proofs, in JSON or VIPR; - for standard input", Arity = ArgumentArity.OneOrMore };
}

/// <summary>What every command works with, as the common options set it.</summary>
internal sealed record Session(Terminal Terminal, Limits Limits, Workers Workers)
{
    public FileJob Job(string path) => new(new(path), Limits, Workers);
}
