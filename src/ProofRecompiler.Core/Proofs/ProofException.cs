namespace ProofRecompiler.Proofs;

/// <summary>A failure that is the input's or the options', with a message that names the place and the cause.</summary>
public abstract class ProofException : Exception
{
    private protected ProofException(string message, Exception? cause)
        : base(message, cause) { }

    /// <summary>The exit code that the command line gives this failure.</summary>
    public abstract int ExitCode { get; }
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
