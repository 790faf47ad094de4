namespace ProofRecompiler.Formats;

/// <summary>How much input the readers accept. The defaults are well above real use.</summary>
public sealed record Limits
{
    /// <summary>The most digits in one number.</summary>
    public int MaxDigits { get; init; } = 1_000_000;

    /// <summary>The largest absolute value of a decimal exponent.</summary>
    public int MaxExponent { get; init; } = 100_000;

    /// <summary>The most variables.</summary>
    public int MaxVariables { get; init; } = 1_000_000;

    /// <summary>The most nodes, cuts, constraints, clauses or steps.</summary>
    public int MaxNodes { get; init; } = 100_000_000;

    /// <summary>The most bytes of one input, once unpacked.</summary>
    public long MaxBytes { get; init; } = 16L << 30;

    /// <summary>For text that this program wrote itself.</summary>
    internal static Limits None { get; } =
        new()
        {
            MaxDigits = int.MaxValue,
            MaxVariables = int.MaxValue,
            MaxNodes = int.MaxValue,
            MaxBytes = long.MaxValue,
        };
}
