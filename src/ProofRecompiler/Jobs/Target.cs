using ProofRecompiler.Recompiling;
using ProofRecompiler.Saving;
using ProofRecompiler.Saving.Lean;

namespace ProofRecompiler.Jobs;

/// <summary>Where a proof goes, and how.</summary>
/// <param name="Path">A file, or "-" for standard output.</param>
internal sealed record Target(string Path)
{
    /// <summary>The format where the name does not tell.</summary>
    public OutputFormat? Format { get; init; }

    public ProofForm Form { get; init; }

    /// <summary>For a project, the path is its folder.</summary>
    public LeanOptions Lean { get; init; } = new();

    /// <summary>
    /// Whether the result has all that a report needs, which for VIPR takes extra time. The output is the same.
    /// </summary>
    public bool IsReported { get; init; }

    /// <summary>Whether the figures serve only a summary for people, which does without those that take long.</summary>
    public bool IsBrief { get; init; }

    /// <param name="inputs">The files that it may not replace. The first one names the proof in a Lean project.</param>
    public ProofOutput Prepare(params string?[] inputs) => new(this, [.. inputs.OfType<string>()]);
}
