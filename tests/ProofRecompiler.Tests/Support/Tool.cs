using System.Text;
using ProofRecompiler.Cli;
using ProofRecompiler.Cli.Terminals;

namespace ProofRecompiler.Tests.Support;

/// <summary>Runs the command line.</summary>
internal static class Tool
{
    /// <summary>
    /// In this process, which is fast. Paths must be absolute, and "-" needs <see cref="Spawn"/> or <see cref="Processes.Bash"/>.
    /// </summary>
    public static RunResult Run(params string[] arguments)
    {
        (MemoryStream output, MemoryStream error) = (new(), new());
        int exitCode = CommandLine.Run(arguments, new Terminal(output, error));
        var result = new RunResult(exitCode, Encoding.UTF8.GetString(output.ToArray()), Encoding.UTF8.GetString(error.ToArray()));
        result.Error.Should().NotContain("is a bug in", "an exit code that comes of a crash must not pass for a refusal");
        return result;
    }

    /// <summary>In this process, and it must exit 0.</summary>
    public static void Succeed(params string[] arguments)
    {
        RunResult result = Run(arguments);
        result.ExitCode.Should().Be(0, result.Error);
    }

    /// <summary>As a process of its own.</summary>
    public static RunResult Spawn(params string[] arguments) => Processes.Run(Processes.Tool, arguments);
}
