namespace ProofRecompiler.Trees;

/// <summary>What a job gathers for the user on its way.</summary>
internal sealed class Remarks
{
    /// <summary>What the work took beyond adding up the file's own multipliers.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Warnings { get; } = [];

    /// <summary>A line for each step, leaf or solution that was derived afresh.</summary>
    public List<string> Mended { get; } = [];
}
