using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.LinearProgramming;

/// <summary>What a leaf's certificate costs in the form that will be written, and so what counts as a short one.</summary>
internal sealed class LeafCost
{
    /// <summary>The bytes of a term besides its multiplier: an index and two blanks.</summary>
    private const int TermBytes = 5;

    private LeafCost() { }

    /// <summary>The stored bits of the multipliers.</summary>
    public static LeafCost Json { get; } = new();

    /// <summary>The text of a full VIPR step.</summary>
    public static LeafCost Vipr { get; } = new() { IsVipr = true };

    /// <summary>The text of a weak VIPR step, which leaves out the multipliers on stated bounds.</summary>
    public static LeafCost WeakVipr { get; } = new() { IsVipr = true, AreStatedBoundsFree = true };

    /// <summary>Any certificate will do, since none is written.</summary>
    public static LeafCost Bare { get; } = new() { IsFree = true };

    /// <summary>Whether a leaf may cite only the innermost strict row, and any number of rows.</summary>
    public bool IsVipr { get; private init; }

    public bool AreStatedBoundsFree { get; private init; }

    public bool IsFree { get; private init; }

    /// <summary>In bits, at eight to a byte of text. VIPR writes a leaf divided by the multiplier of its strict row.</summary>
    public long Of(Refutation refutation)
    {
        if (!IsVipr)
        {
            return IsFree ? 0 : refutation.StoredBits;
        }

        Fraction divisor = Array.Find(refutation.Terms, term => term.Of.Row.IsStrict).Factor;
        long bytes = 0;
        foreach ((Inequality row, Fraction factor) in refutation.Terms)
        {
            if (!(AreStatedBoundsFree && row.Source == RowSource.Constraint && row.Row.Count == 1))
            {
                Fraction value = divisor.IsZero || divisor == 1 ? factor : factor / divisor;
                bytes += TermBytes + Digits(value.Numerator) + (value.IsInteger ? 0 : 1 + Digits(value.Denominator));
            }
        }

        return 8 * bytes;
    }

    private static int Digits(Integer value) => 1 + (value.BitLength * 77 / 256);
}
