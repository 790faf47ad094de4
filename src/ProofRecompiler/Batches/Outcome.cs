using ProofRecompiler.Proofs;

namespace ProofRecompiler.Batches;

/// <summary>How a file of a batch can end.</summary>
/// <param name="Name">As reports spell it.</param>
/// <param name="ExitCode">What <c>recompile</c> would exit with.</param>
internal sealed record Status(string Name, int ExitCode)
{
    public static Status Recompiled { get; } = new("recompiled", 0);

    public static Status Certified { get; } = new("certified", 0);

    public static Status UpToDate { get; } = new("up-to-date", 0);

    public static Status Invalid { get; } = new("invalid", 1);

    public static Status Error { get; } = new("error", 2);

    public static Status NotMet { get; } = new("not-met", 3);

    public static Status Undecided { get; } = new("undecided", 4);

    public static IReadOnlyList<Status> All { get; } = [Recompiled, Certified, UpToDate, Invalid, Error, NotMet, Undecided];

    public static Status Of(ProofException failure) => All.First(status => status.ExitCode == failure.ExitCode);
}

/// <summary>What became of one file of a batch.</summary>
/// <param name="File">Relative to the input folder.</param>
/// <param name="Status">How it ended.</param>
internal sealed record Outcome(string File, Status Status)
{
    /// <summary>Why it failed; null if it did not.</summary>
    public string? Message { get; init; }

    /// <summary>Null if it failed.</summary>
    public FileReport? Report { get; init; }

    public bool LackedMemory { get; init; }

    public double Seconds { get; init; }

    /// <summary>The warnings that came before a failure.</summary>
    public IReadOnlyList<string> EarlyWarnings { get; init; } = [];

    public IEnumerable<string> Warnings =>
        Report is null ? EarlyWarnings
        : Report.Mended == 0 ? Report.Warnings
        : [$"mended {Report.Mended} of its steps or leaves; the JSON report lists them", .. Report.Warnings];
}
