using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// a·x = b + 1/2 in the box 0 ≤ x ≤ 10, for a huge random a and b = a·(an integer point): the worst case for repair.
/// </summary>
internal static class Slab
{
    /// <summary>The upper bound of each variable.</summary>
    private const int Side = 10;

    public static BranchingProof Prove(int n, int bits, int seed)
    {
        BranchingProof proof = Between(
            Draw(n, bits, seed).Split,
            n,
            Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, 0, Side))
        );
        return proof with { Comment = $"slab, {n} variables, {bits} bits, seed {seed}" };
    }

    /// <summary>
    /// The same branch over a body with no rows: the flat ellipsoid ‖x − c‖² + 125 (a·(x − c))² ≤ 25, whose center c lies on the
    /// hyperplane, next to the integer point. It reaches less than 1/√5 to either side in a·x.
    /// </summary>
    public static BranchingProof ProveOverEllipsoid(int n, int bits, int seed)
    {
        const int radiusSquared = Side * Side / 4;
        (Row split, Fraction[] center) = Draw(n, bits, seed);
        Integer[] a = split.Values;
        center[0] += Fraction.One / (2 * a[0]);
        Fraction[][] matrix =
        [
            .. a.Select(
                (left, i) => a.Select((right, j) => (Fraction)((5 * radiusSquared * left * right) + (i == j ? 1 : 0))).ToArray()
            ),
        ];
        Node leaf = Node.Leaf([new(RowSource.Path, 0, 1)]);
        return new(
            Problem.OverIntegers(n, []) with
            {
                Ellipsoid = Ellipsoid.TryCreate(center, matrix, radiusSquared),
            },
            [Node.Branch(split), leaf, leaf]
        )
        {
            Comment = $"flat ellipsoid, {n} variables, {bits} bits, seed {seed}",
        };
    }

    /// <summary>The hyperplane halfway between the two sides of a branch, within bounds, and its proof by that branch.</summary>
    public static BranchingProof Between(Row split, int n, IEnumerable<Constraint> bounds)
    {
        var problem = Problem.OverIntegers(n, bounds.Prepend(new(split.WithRhs(split.Rhs + Fraction.Of(1, 2)), Sense.Equal)));
        return new(problem, [Node.Branch(split), Leaf(-1), Leaf(1)]);

        static Node Leaf(int sign) => Node.Leaf([new(RowSource.Constraint, 0, sign), new(RowSource.Path, 0, 1)]);
    }

    /// <summary>A branch whose left edge is tight at an integer point inside the box.</summary>
    private static (Row Split, Fraction[] Point) Draw(int n, int bits, int seed)
    {
        var random = new Random(seed);
        var direction = Row.Dense([.. Enumerable.Range(0, n).Select(_ => Draw(random, bits))], 0);
        Fraction[] point = [.. Enumerable.Range(0, n).Select(_ => (Fraction)random.Next(1, Side))];
        return (direction.WithRhs(direction.Excess(point)), point);
    }

    /// <summary>A number of exactly this bit length, with either sign.</summary>
    private static Integer Draw(Random random, int bits)
    {
        ulong[] words =
        [
            .. Enumerable
                .Range(0, (bits + 63) / 64)
                .Select(_ => ((ulong)random.NextInt64(1L << 32) << 32) | (ulong)random.NextInt64(1L << 32)),
        ];
        words[^1] = (words[^1] | (1UL << 63)) >> ((64 * words.Length) - bits);
        return Integer.FromMagnitude(random.Next(2) == 0 ? 1 : -1, words);
    }
}
