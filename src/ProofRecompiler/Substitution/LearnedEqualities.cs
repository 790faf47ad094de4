using ProofRecompiler.LinearProgramming;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Substitution;

/// <summary>An equality that two edges state between them: a·x ≤ b and −a·x ≤ −b.</summary>
internal sealed record Equality(Inequality AtMost, Inequality AtLeast)
{
    /// <summary>The edge and non-negative factor that stand for this multiple of a·x = b.</summary>
    public Multiple Times(Fraction factor) => factor.Sign >= 0 ? new(AtMost, factor) : new(AtLeast, -factor);
}

/// <summary>
/// The affine space V of Algorithm 2: the equalities that repair cuts have shown so far, which are independent.
/// </summary>
internal sealed class LearnedEqualities
{
    public List<Equality> All { get; } = [];

    /// <summary>The multiples of the equalities whose directions add up to the row's, or null if there are none.</summary>
    public Fraction[]? Express(Row row)
    {
        if (All.Count == 0)
        {
            return row.Count == 0 ? [] : null;
        }

        var equations = new SortedDictionary<int, Integer[]>();
        foreach ((int i, Row known) in All.Select(equality => equality.AtMost.Row).Append(row).Index())
        {
            for (int k = 0; k < known.Count; k++)
            {
                equations.TryAdd(known.Columns[k], new Integer[All.Count + 1]);
                equations[known.Columns[k]][i] = known.Values[k];
            }
        }

        return LinearSystem.Solve([.. equations.Values], All.Count, out Integer denominator) is { } solution
            ? Array.ConvertAll(solution, value => Fraction.Of(value, denominator))
            : null;
    }

    /// <summary>The right-hand side that these multiples add up to.</summary>
    public Fraction ValueOf(Fraction[] multiples) =>
        multiples.Select((factor, i) => factor * All[i].AtMost.Row.Bound).Aggregate(Fraction.Zero, (sum, term) => sum + term);
}
