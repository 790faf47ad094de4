using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// Arithmetic on positive integers that are mostly powers of two, as the denominators of a solver's doubles are.
/// </summary>
internal static class Denominators
{
    /// <summary>The least common multiple.</summary>
    public static Integer CommonMultiple(Integer common, Integer divisor) =>
        divisor.IsOne || divisor == common ? common
        : IsPowerOfTwo(common) && IsPowerOfTwo(divisor) ? Integer.Max(common, divisor)
        : Integer.Lcm(common, divisor);

    /// <summary>An exact quotient.</summary>
    public static Integer Quotient(Integer multiple, Integer divisor) =>
        divisor.IsOne ? multiple
        : !multiple.IsSmall && IsPowerOfTwo(divisor) ? multiple >> (divisor.BitLength - 1)
        : multiple / divisor;

    public static bool IsPowerOfTwo(Integer value)
    {
        if (value.IsSmall)
        {
            return long.IsPow2(value.Small);
        }

        ReadOnlySpan<ulong> words = value.Magnitude(out _);
        return ulong.IsPow2(words[^1]) && Limbs.Length(words[..^1]) == 0;
    }
}
