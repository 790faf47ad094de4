using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// A step to be written. Rows and multipliers are held as for rows with ≤; signs are chosen when the text is made.
/// </summary>
/// <param name="Rule">asm, lin, rnd or uns.</param>
/// <param name="Row">Null for an absurdity.</param>
/// <param name="Side">1 to state the row with ≤, and −1 to state its negation with ≥.</param>
/// <param name="Cites">Constraints by the order in which they were planned, the given ones first.</param>
internal sealed record PlannedStep(ViprRule Rule, Row? Row, int Side, int[] Cites)
{
    /// <summary>What the multipliers are to be divided by.</summary>
    public Fraction Divisor { get; private init; } = 1;

    /// <summary>The certificate of the leaf behind a lin or rnd, which is shared and not copied.</summary>
    private Term[] Terms { get; init; } = [];

    /// <summary>For each cited constraint, the position of its term.</summary>
    private int[] Positions { get; init; } = [];

    /// <summary>A lin or rnd from some of a leaf's terms. Each key holds a constraint above the position of its term.</summary>
    public static PlannedStep Combination(ViprRule rule, Row? row, int side, Span<long> keys, Term[] terms, Fraction divisor)
    {
        keys.Sort();
        (int[] cites, int[] positions, int count) = (new int[keys.Length], new int[keys.Length], 0);
        Term[]? merged = null;
        foreach (long key in keys)
        {
            (int cite, int position) = ((int)(key >> 32), (int)key);
            if (count > 0 && cites[count - 1] == cite)
            {
                // Two edges of a path can be one step, and a reason may cite it only once.
                ref Term first = ref (merged ??= [.. terms])[positions[count - 1]];
                first = first with { Multiplier = first.Multiplier + terms[position].Multiplier };
            }
            else
            {
                (cites[count], positions[count]) = (cite, position);
                count++;
            }
        }

        return new(rule, row, side, merged is null ? cites : cites[..count])
        {
            Terms = merged ?? terms,
            Positions = merged is null ? positions : positions[..count],
            Divisor = divisor,
        };
    }

    /// <summary>The multiplier of the k-th cited constraint.</summary>
    public Fraction MultiplierAt(int k) => Terms[Positions[k]].Multiplier;

    public bool Equals(PlannedStep? other)
    {
        bool isSame =
            other is not null
            && Rule == other.Rule
            && Side == other.Side
            && Divisor == other.Divisor
            && Equals(Row, other.Row)
            && Cites.AsSpan().SequenceEqual(other.Cites);
        for (int k = 0; isSame && k < Positions.Length; k++)
        {
            isSame = MultiplierAt(k) == other!.MultiplierAt(k);
        }

        return isSame;
    }

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.AddBytes(MemoryMarshal.AsBytes(Cites.AsSpan()));
        return HashCode.Combine(
            hash.ToHashCode(),
            Rule,
            Rule == ViprRule.Unsplit ? null : Row,
            Positions.Length == 0 ? default : MultiplierAt(0)
        );
    }
}
