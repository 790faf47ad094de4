using System.Runtime.CompilerServices;

namespace ProofRecompiler.Formats;

/// <summary>How much input the readers accept. The defaults are well above real use.</summary>
public sealed record Limits
{
    /// <summary>Exponents up to this, which a double can have, do not count towards <see cref="MaxExponentSum"/>.</summary>
    internal const int PlainExponent = 400;

    private static readonly StrongBox<long> Unopened = new(long.MinValue);

    /// <summary>The most digits in one number.</summary>
    public int MaxDigits { get; init; } = 1_000_000;

    /// <summary>The largest absolute value of a decimal exponent.</summary>
    public int MaxExponent { get; init; } = 100_000;

    /// <summary>
    /// The largest sum of a file's decimal exponents above 400. Each stands for that many digits, which the file does not spell out.
    /// </summary>
    public long MaxExponentSum { get; init; } = 5_000_000;

    /// <summary>The most bytes of one step of a VIPR certificate. More than 1 GiB is never read.</summary>
    public long MaxStepBytes { get; init; } = 256 << 20;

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
            MaxStepBytes = long.MaxValue,
        };

    /// <summary>What one file has used of <see cref="MaxExponentSum"/>. Each opened file gets its own count.</summary>
    internal StrongBox<long> ExponentSum { get; init; } = Unopened;
}
