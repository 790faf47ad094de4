using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>What the kernel does for a part of the tree. It keeps every value that it computes until the theorem ends.</summary>
/// <param name="Steps">The work, in units of one multiplier.</param>
/// <param name="Digits">How many digits the products and sums have in all.</param>
/// <param name="DigitBits">The least width of a digit that rules out carries.</param>
/// <param name="WeightBits">How much wider the header's digits must be.</param>
internal readonly record struct Effort(long Steps, long Digits = 0, int DigitBits = 0, int WeightBits = 0)
{
    /// <summary>The size of all products and sums.</summary>
    public long Bytes => Digits * DigitBits / 8;

    public static Effort operator +(Effort left, Effort right) =>
        new(
            left.Steps + right.Steps,
            left.Digits + right.Digits,
            Math.Max(left.DigitBits, right.DigitBits),
            Math.Max(left.WeightBits, right.WeightBits)
        );

    /// <summary>What it takes to find and pack a row. Each of its first terms costs some numbers as long as the row.</summary>
    public static Effort Packing(Row row) =>
        new(30 + (6L * row.Count), Math.Min(2L * row.Count, 64) * (row.Columns.LastOrDefault() - row.Columns.FirstOrDefault()));
}
