using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Substitution;

/// <summary>
/// <see cref="LongToShort"/> with exact ranges over the box in place of R, N and M. It takes the smallest approximation that is
/// good enough there, and weighs each level just enough to outweigh the ones below.
/// </summary>
internal static class TightSequence
{
    /// <summary>A candidate's error is a floating-point estimate, which may be too large by this factor.</summary>
    private const double Tolerance = 1.001;

    /// <summary>A valid substitution sequence of a branch whose variables the box covers.</summary>
    /// <param name="branch">Its left edge.</param>
    /// <param name="box">The variables' ranges.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <param name="mostBits">Where no approximation of so many bits will do, the sequence ends at once, in the remainder.</param>
    public static SubstitutionSequence Run(Row branch, Box box, CancellationToken cancellation, int mostBits = int.MaxValue)
    {
        int n = Math.Max(1, box.IntegerVariables);
        return Run(branch, box, leastScale: 10 * n, mostError: Fraction.Of(1, 5 * n), mostBits, cancellation);
    }

    /// <summary>
    /// Levels that are only good for unrolling, and about half as long. Off a level by a whole unit, a point is on a known side
    /// of the branch as soon as the error and 1/α add up to at most 1. They leave no margin for repair cuts.
    /// </summary>
    public static SubstitutionSequence Coarse(Row branch, Box box, CancellationToken cancellation) =>
        Run(branch, box, leastScale: 10, mostError: Fraction.Of(9, 10), int.MaxValue, cancellation);

    private static SubstitutionSequence Run(
        Row branch,
        Box box,
        int leastScale,
        Fraction mostError,
        int mostBits,
        CancellationToken cancellation
    )
    {
        int n = Math.Max(1, box.IntegerVariables);
        double[] widths = Array.ConvertAll(branch.Columns, box.Width);
        var sequence = new SequenceBuilder(branch, n);
        while (Approximate() is (Integer[] approximation, Fraction low, Fraction high))
        {
            // Here â·x / α is p·x plus an error in [low, high].
            Fraction scale = sequence.ScaleOf(approximation);
            Fraction bound = Fraction.Of(sequence.Bound, sequence.Denominator);
            Integer below = ((bound / scale) - high).Floor();
            if (scale * (low + below + 1) >= bound + 1)
            {
                sequence.Dominate(approximation, below, Range(approximation).Low, Range(approximation).High);
                return sequence.Combine(LevelWeight);
            }

            sequence.Descend(approximation, below + 1);
        }

        sequence.EndInRemainder(Range);
        return sequence.Combine(LevelWeight);

        // The smallest p whose α is large enough and whose error varies little enough.
        (Integer[], Fraction, Fraction)? Approximate()
        {
            Integer norm = sequence.Norm;
            Integer limit = norm / (leastScale * sequence.Denominator);
            limit = limit.BitLength > mostBits ? Integer.One << mostBits : limit;
            foreach (
                Candidate candidate in limit.IsZero
                    ? []
                    : DiophantineApproximation.Candidates(sequence.Direction, widths, limit, fine: false, cancellation)
            )
            {
                if (candidate.WeightedError <= Tolerance * mostError.ToDouble())
                {
                    Integer[] approximation = DiophantineApproximation.Round(sequence.Direction, candidate.Size);
                    (Fraction low, Fraction high) = box.Range(
                        branch.Columns,
                        [.. sequence.Direction.Zip(approximation, (a, p) => (a * candidate.Size) - (p * norm))]
                    );
                    if (high - low <= mostError * norm)
                    {
                        return (approximation, low / norm, high / norm);
                    }
                }
            }

            return null;
        }

        (Integer Low, Integer High) Range(Integer[] direction)
        {
            (Fraction low, Fraction high) = box.Range(branch.Columns, direction);
            return (low.Floor(), high.Ceiling());
        }

        Integer LevelWeight(int height, Row tail)
        {
            (Fraction low, Fraction high) = box.Range(tail.Columns, tail.Values);
            return (Fraction.Max(0, Fraction.Max(tail.Bound - low, high - tail.Bound - 1)) * (10 * n)).Floor() + 1;
        }
    }
}
