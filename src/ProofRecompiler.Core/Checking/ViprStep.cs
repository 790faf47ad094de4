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

    /// <summary>The step has an infinite number, which was read as 0. Such a step is faulty.</summary>
    Infinite = 16,
}

/// <summary>One constraint of a certificate, given or derived.</summary>
internal sealed class ViprStep(ViprRow row, ViprRule rule, int line = 0)
{
    private readonly ViprRow row = row;

    public ref readonly ViprRow Row => ref row;

    public ViprRule Rule => rule;

    public int Line => line;

    public ViprFindings Findings { get; set; }

    /// <summary>Null for none.</summary>
    public ViprAssumptions? Assumptions { get; set; }

    public bool Is(ViprFindings finding) => (Findings & finding) != 0;
}
