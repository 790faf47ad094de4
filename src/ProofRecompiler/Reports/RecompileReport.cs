using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Reports;

/// <summary>One side of a recompilation.</summary>
/// <param name="File">The name as the user gave it.</param>
/// <param name="Figures">The proof's size.</param>
/// <param name="Bytes">The file's length, or null where it is not known.</param>
internal sealed record ReportedFile(string File, Figures Figures, long? Bytes)
{
    /// <summary>The proof itself. Only the HTML page reads it, and leaves out its pictures without it.</summary>
    public Outline? Outline { get; init; }

    /// <summary>Of the file as it stands, packed or not.</summary>
    public string? Sha256 { get; init; }
}

/// <summary>What one recompilation did.</summary>
internal sealed record RecompileReport(ReportedFile Input, ReportedFile Output, Strategy Strategy)
{
    /// <summary>
    /// Null where the theorem does not apply, as for a cutting-plane proof. Worked out when a report is written.
    /// </summary>
    public Lazy<TheoremBound>? Bound { get; init; }

    /// <summary>What the output proves.</summary>
    public VerifiedClaim? Claim { get; init; }

    public IReadOnlyList<PassReport> Passes { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The steps or leaves that were derived afresh.</summary>
    public IReadOnlyList<string> Mended { get; init; } = [];

    public double Seconds { get; init; }

    /// <summary>The recompiled tree, whose nodes tell the HTML page how they changed. Null for a cutting-plane proof.</summary>
    public ProofTree? Tree { get; init; }

    /// <summary>The strategy as the command line spells it.</summary>
    /// <summary>The user's own list of passes, which takes the strategy's place, or null.</summary>
    public string? PassList { get; init; }

    public string StrategyName => PassList ?? Strategy.ToString().ToLowerInvariant();
}
