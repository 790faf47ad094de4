namespace ProofRecompiler.Checking;

internal enum ViprRule : byte
{
    /// <summary>A row of the CON section.</summary>
    Given,
    Assume,
    Linear,
    Weak,
    Incomplete,
    Round,
    Unsplit,
    Solution,
}

/// <summary>What checking found out about a step.</summary>
[Flags]
internal enum ViprFindings : byte
{
    None = 0,

    /// <summary>The combination is an absurdity, whatever the step states.</summary>
    Absurd = 1,

    /// <summary>The row needs its rounding, which is allowed; or the disjunction of an uns step is an integer one.</summary>
    Splits = 2,

    /// <summary>The row does not follow by its reason.</summary>
    Faulty = 4,

    /// <summary>The step is faulty, or rests on one that is.</summary>
    Tainted = 8,
}

/// <summary>One constraint of a certificate, given or derived.</summary>
internal sealed class ViprStep(ViprRow row, ViprRule rule)
{
    private readonly ViprRow row = row;

    public ref readonly ViprRow Row => ref row;

    public ViprRule Rule { get; } = rule;

    public ViprFindings Findings { get; set; }

    public int Line { get; set; }

    /// <summary>Null for none.</summary>
    public ViprAssumptions? Assumptions { get; set; }

    /// <summary>
    /// The constraints that the reason cites, with those that complete it; i₁, l₁, i₂, l₂ for uns. Kept only on request.
    /// </summary>
    public int[] Cites { get; set; } = [];

    /// <summary>Where the inside of the reason starts in the text that was kept, if any was.</summary>
    public long TextOffset { get; set; }

    public int TextLength { get; set; }

    public bool Is(ViprFindings finding) => (Findings & finding) != 0;
}
