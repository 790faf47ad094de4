namespace ProofRecompiler.Proofs;

/// <summary>A failure that is the input's or the options'. Its message is made of its file, its place and its cause.</summary>
public abstract class ProofException : Exception
{
    private protected ProofException(string message, Exception? cause)
        : base(message, cause) { }

    /// <summary>The exit code that the command line gives this failure.</summary>
    public abstract int ExitCode { get; }

    /// <summary>The file, folder or program that is at fault, or null where it is not known.</summary>
    public string? File { get; internal set; }

    /// <summary>
    /// Where in the file the fault lies, such as "node 7 (line 12)"; null where that is unknown or part of the cause.
    /// </summary>
    public string? Place { get; internal init; }

    /// <summary>What is wrong.</summary>
    public string Cause => base.Message;

    /// <summary>The warnings that the job had gathered, which may explain the failure.</summary>
    public IReadOnlyList<string> Warnings { get; internal set; } = [];

    /// <inheritdoc/>
    public override string Message => string.Join(": ", new[] { File, Place, Cause }.OfType<string>());
}

/// <summary>The file is well formed, but does not prove its claim.</summary>
/// <param name="message">The place and the cause.</param>
public sealed class InvalidProofException(string message) : ProofException(message, null)
{
    /// <inheritdoc/>
    public override int ExitCode => 1;
}

/// <summary>A file is unreadable, unwritable, malformed or past a limit, or the request makes no sense for it.</summary>
/// <param name="message">The place and the cause.</param>
/// <param name="cause">The failure underneath, if any.</param>
public sealed class BadInputException(string message, Exception? cause = null) : ProofException(message, cause)
{
    /// <inheritdoc/>
    public override int ExitCode => 2;

    internal static BadInputException AtLine(long line, string cause) => new(cause) { Place = $"line {line}" };
}

/// <summary>A limit on coefficient bits or on time was not met.</summary>
/// <param name="message">The limit, and what resists it.</param>
public sealed class TargetNotMetException(string message) : ProofException(message, null)
{
    /// <inheritdoc/>
    public override int ExitCode => 3;
}

/// <summary>The time limit ended the check of the input, so nothing is known about it.</summary>
/// <param name="message">The file, and that nothing was decided.</param>
public sealed class UndecidedException(string message) : ProofException(message, null)
{
    /// <inheritdoc/>
    public override int ExitCode => 4;
}
