using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>Small branches that run nearly where a given split does.</summary>
internal static class NearbyBranches
{
    /// <summary>A floating-point LP cannot tell a longer direction from the split's own.</summary>
    private const int MostBits = 30;

    /// <summary>On a wider support, lattice reduction gains next to nothing over plain rounding.</summary>
    private const int WidestLattice = 40;

    /// <summary>By size, each clearly nearer than the last. A lemma gets only its own direction, rounded down.</summary>
    /// <param name="split">The left edge, on integer variables.</param>
    /// <param name="isLemma">Whether the right edge starts at b, and not at b+1.</param>
    /// <param name="point">Where the two should meet.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static IEnumerable<Row> Of(Row split, bool isLemma, double[] point, CancellationToken cancellation)
    {
        if (split.Count == 0)
        {
            yield break;
        }

        Integer norm = DiophantineApproximation.Norm(split.Values),
            common = IntegerRows.Content(split);
        Integer limit = Integer.Min(Integer.One << MostBits, norm / common / 4);
        double nearest = double.PositiveInfinity;
        foreach (Integer size in isLemma ? [] : Sizes(split.Values, limit, cancellation))
        {
            Integer[] direction = DiophantineApproximation.Round(split.Values, size);
            double[] errors =
            [
                .. direction.Zip(split.Values, (p, a) =>
                    ((p * norm) - (a * size)).ToDouble(norm.BitLength) / norm.ToDouble(norm.BitLength)
                ),
            ];
            double error = errors.Sum(Math.Abs),
                shift = errors.Zip(split.Columns, (e, j) => e * point[j]).Sum();
            if (error / size.ToDouble() < 0.4 * nearest && double.IsFinite(shift))
            {
                // At the point, a·x = b + 1/2 means p·x = size · (b + 1/2)/‖a‖ + shift.
                nearest = error / size.ToDouble();
                Integer scaled =
                    Integer.FloorDivide((((2 * split.Bound) + 1) * size) << 19, norm) + Integer.Round(Math.ScaleB(shift, 20));
                yield return Row.Of(split.Columns, direction, Integer.FloorDivide(scaled, 1 << 20));
            }
        }

        if (isLemma || !common.IsOne)
        {
            yield return IntegerRows.Primitive(split);
        }
    }

    private static IEnumerable<Integer> Sizes(Integer[] direction, Integer limit, CancellationToken cancellation)
    {
        IEnumerable<Integer> rounded = Enumerable.Range(0, limit.BitLength).Select(bits => Integer.One << bits);
        return direction.Length > WidestLattice
            ? rounded
            : rounded
                .Take(3)
                .Concat(
                    DiophantineApproximation
                        .Candidates(direction, Array.ConvertAll(direction, _ => 1.0), limit, fine: true, cancellation)
                        .Select(candidate => candidate.Size)
                )
                .Order();
    }
}
