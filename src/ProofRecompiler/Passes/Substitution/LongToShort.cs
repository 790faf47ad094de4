using System.Numerics;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Lattices;
using Rationals;

namespace ProofRecompiler.Passes.Substitution;

/// <summary>Algorithm 1 of the paper, with its constants N = 10nR and M = N^(n+2).</summary>
/// <param name="n">The number of integer variables, at least 1.</param>
/// <param name="radius">R, a bound on ‖x‖₁ over the variables of the branches.</param>
internal sealed class LongToShort(int n, Integer radius)
{
    private readonly Integer dirichletLimit = Integer.Pow(10 * n * radius, n);

    /// <summary>N.</summary>
    public Integer Precision { get; } = 10 * n * radius;

    /// <summary>M, by which each level outweighs the next.</summary>
    public Integer LevelRatio => Integer.Pow(Precision, n + 2);

    /// <summary>
    /// A valid substitution sequence of the branch, or null where lattice reduction finds no approximation within Nⁿ.
    /// </summary>
    public SubstitutionSequence? Run(Row branch, CancellationToken cancellation)
    {
        var sequence = new SequenceBuilder(branch, n);
        while (sequence.Norm > 10 * n * dirichletLimit * sequence.Denominator)
        {
            if (
                DiophantineApproximation.Dirichlet(sequence.Direction, Precision, dirichletLimit, cancellation)
                is not { } approximation
            )
            {
                return null;
            }

            (Integer bound, bool dominates) = RightHandSide(sequence, approximation);
            if (dominates)
            {
                sequence.Dominate(approximation, bound, Range(approximation).Low, Range(approximation).High);
                return sequence.Combine(LevelWeight) with { HasPaperConstants = true };
            }

            sequence.Descend(approximation, bound);
        }

        sequence.EndInRemainder(Range);
        return sequence.Combine(LevelWeight) with { HasPaperConstants = true };
    }

    /// <summary>
    /// The lemma on right-hand sides, part (ii). With a′·x = b′, a·x is within α·R/N of α·b′. Either (b, b+1) meets one of these
    /// intervals, or it lies between two of them or beyond them all, and then (a′, b′) dominates.
    /// </summary>
    private (Integer Bound, bool Dominates) RightHandSide(SequenceBuilder remainder, Integer[] approximation)
    {
        var scale = (Rational)remainder.ScaleOf(approximation);
        var bound = new Rational((BigInteger)remainder.Bound, (BigInteger)remainder.Denominator);
        var error = new Rational((BigInteger)radius, (BigInteger)Precision);
        (Integer low, Integer high) = Range(approximation);
        if (bound >= scale * (BigInteger)high || bound + 1 <= scale * (BigInteger)low)
        {
            return (bound >= scale * (BigInteger)high ? high : low - 1, true);
        }

        Integer below = ((Fraction)((bound / scale) - error)).Floor();
        return bound + 1 <= scale * ((Rational)(BigInteger)(below + 1) - error) ? (below, true) : (below + 1, false);
    }

    private (Integer Low, Integer High) Range(Integer[] direction)
    {
        Integer reach = radius * DiophantineApproximation.Norm(direction);
        return (-reach, reach);
    }

    private Integer LevelWeight(int height, Row tail) => Integer.Pow(LevelRatio, height);
}
