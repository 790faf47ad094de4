namespace ProofRecompiler.Solving.Outside;

/// <summary>How a run of an outside program ended.</summary>
/// <param name="ExitCode">As a shell gives it: 128 and the number of the signal, where one ended the run.</param>
/// <param name="Overrun">The limit for which we killed it, in words; or null.</param>
/// <param name="Complaint">The first line of its standard error, or null.</param>
internal sealed record ProgramEnd(int ExitCode, string? Overrun, string? Complaint)
{
    public bool IsClean => ExitCode == 0 && Overrun is null;

    /// <summary>
    /// Whether it died of a fault of its own, and not of its input or surroundings. Windows has negative codes for those.
    /// </summary>
    public bool IsCrash => Overrun is null && (Signal is not (null or "SIGXFSZ") || ExitCode < -1);

    private string? Signal =>
        (ExitCode - 128) switch
        {
            4 => "SIGILL",
            6 => "SIGABRT",
            7 => "SIGBUS",
            8 => "SIGFPE",
            9 => "SIGKILL",
            11 => "SIGSEGV",
            25 => "SIGXFSZ",
            _ => null,
        };

    /// <summary>What follows the program's name in a sentence.</summary>
    public override string ToString() =>
        Overrun is not null
            ? $"was stopped, because it passed {Overrun}"
            : $"{(IsCrash ? "crashed" : "ended")} with exit code {ExitCode}"
                + (Signal is null ? "" : $" ({Signal}{(IsCrash ? "" : ": a file passed the limit on file size")})")
                + (Complaint is null ? "" : $", and said: {Complaint}");
}
