using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>
/// A step to be written. Rows and multipliers are held as for rows with ≤; signs are chosen when the text is made.
/// </summary>
/// <param name="Rule">asm, lin, rnd, uns or sol.</param>
/// <param name="Row">Null for an absurdity.</param>
/// <param name="Cites">Constraints by the order in which they were planned, the given ones first.</param>
/// <param name="Terms">For lin and rnd, one for each cited constraint. Only their multipliers count.</param>
/// <param name="Divisor">What those multipliers are to be divided by.</param>
internal sealed record Derivation(ViprRule Rule, Row? Row, int[] Cites, Term[] Terms, Fraction Divisor)
{
    /// <summary>1 to state the row with ≤, and −1 to state its negation with ≥.</summary>
    public int Side { get; init; }

    public bool Equals(Derivation? other)
    {
        if (
            other is null
            || Rule != other.Rule
            || Side != other.Side
            || Divisor != other.Divisor
            || !Equals(Row, other.Row)
            || !Cites.AsSpan().SequenceEqual(other.Cites)
        )
        {
            return false;
        }

        return Terms.Select(term => term.Multiplier).SequenceEqual(other.Terms.Select(term => term.Multiplier));
    }

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(Cites.AsSpan()));
        return HashCode.Combine(
            hash.ToHashCode(),
            Rule,
            Rule == ViprRule.Unsplit ? null : Row,
            Terms.Length == 0 ? default : Terms[0].Multiplier
        );
    }
}
