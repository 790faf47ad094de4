using System.Diagnostics;
using System.Globalization;
using System.Numerics;
using ProofRecompiler.Numbers;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Benchmarks;

/// <summary>
/// Lattice reduction beside fplll, on the approximation lattices that Algorithm 1 meets for n variables in [0, 10]: the rows
/// (1, θ) and (0, 2^P·eⱼ), for random P-bit θⱼ and 2^P = Nⁿ.
/// </summary>
internal static class LatticeRace
{
    private const int Lattices = 5;

    public static void Run(Bench bench)
    {
        // Starting fplll takes longer than its smallest reductions, and is taken off its time.
        File.WriteAllText(bench.Scratch("unit.txt"), "[[1 0][0 1]]");
        double startUp = Fastest(4 * Lattices, () => bench.Once("fplll", "unit.txt").Seconds);
        var random = new Random(1);
        Table.Head("Dimension", "Bits", "`fplll` ms", "Ours ms", "Time ratio");
        foreach (int dimension in (int[])[10, 20, 40])
        {
            int bits = (int)(dimension * Math.Log2(100 * dimension * dimension));
            (double theirs, double ours) = (0, 0);
            for (int i = 0; i < Lattices; i++)
            {
                BigInteger[] theta = [.. Enumerable.Range(1, dimension - 1).Select(_ => RandomBits(random, bits))];
                IEnumerable<BigInteger[]> rows = theta.Select(
                    (_, j) => Enumerable.Range(0, dimension).Select(k => k == j + 1 ? BigInteger.One << bits : 0).ToArray()
                );
                File.WriteAllText(
                    bench.Scratch("lattice.txt"),
                    $"[{string.Concat(rows.Prepend([1, .. theta]).Select(row => $"[{string.Join(' ', row)}]\n"))}]"
                );
                Confirm(Parse(bench.Once("fplll", "lattice.txt").Output, dimension), theta, bits);
                Confirm(ExactBasis(Reduce(theta, bits), theta, bits), theta, bits);
                theirs += Fastest(4, () => bench.Once("fplll", "lattice.txt").Seconds) - startUp;
                ours += Fastest(4, () =>
                {
                    long start = Stopwatch.GetTimestamp();
                    ExactBasis(Reduce(theta, bits), theta, bits);
                    return Stopwatch.GetElapsedTime(start).TotalSeconds;
                });
            }

            Table.Row(dimension, bits, 1000 * theirs / Lattices, 1000 * ours / Lattices, ours / theirs);
        }

        double Fastest(int times, Func<double> run) => Enumerable.Range(0, times * bench.Repeats).Min(_ => run());
    }

    private static ApproximationLattice Reduce(BigInteger[] theta, int bits)
    {
        var lattice = new ApproximationLattice(
            Array.ConvertAll(theta, value => (Integer)value),
            Integer.One << bits,
            Array.ConvertAll(theta, _ => 1.0)
        );
        while (lattice.Precision < bits)
        {
            Bench.Require(
                lattice.Refine(Math.Min(ApproximationLattice.LargestStep, bits - lattice.Precision)),
                "floating point broke down"
            );
        }

        return lattice;
    }

    private static BigInteger[][] ExactBasis(ApproximationLattice lattice, BigInteger[] theta, int bits) =>
        Array.ConvertAll(lattice.Multiples, multiple =>
            theta
                .Select(value => (BigInteger)multiple * value)
                .Select(product => product - (((product >> (bits - 1)) + 1) >> 1 << bits))
                .Prepend((BigInteger)multiple)
                .ToArray()
        );

    /// <summary>
    /// In exact arithmetic: the rows lie in the lattice, have its determinant, and are reduced for δ = 0.98 and η = 0.52.
    /// </summary>
    private static void Confirm(BigInteger[][] basis, BigInteger[] theta, int bits)
    {
        Bench.Require(
            basis.All(row =>
                theta.Index().All(entry => ((row[0] * entry.Item) - row[entry.Index + 1]) % (BigInteger.One << bits) == 0)
            ),
            "a row is not in the lattice"
        );

        // Integral Gram–Schmidt: minors[i] is the Gram determinant of the first i rows, and scaled[i][j] is μᵢⱼ · minors[j+1].
        BigInteger[] minors = [1, .. new BigInteger[basis.Length]];
        BigInteger[][] scaled = Array.ConvertAll(basis, _ => new BigInteger[basis.Length]);
        for (int i = 0; i < basis.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                BigInteger value = basis[i].Zip(basis[j], BigInteger.Multiply).Aggregate(BigInteger.Add);
                for (int k = 0; k < j; k++)
                {
                    value = ((minors[k + 1] * value) - (scaled[i][k] * scaled[j][k])) / minors[k];
                }

                scaled[i][j] = value;
                Bench.Require(j == i || 100 * BigInteger.Abs(value) <= 52 * minors[j + 1], "a basis is not size-reduced");
            }

            minors[i + 1] = scaled[i][i];
            Bench.Require(
                i == 0
                    || 100 * ((minors[i + 1] * minors[i - 1]) + BigInteger.Pow(scaled[i][i - 1], 2))
                        >= 98 * minors[i] * minors[i],
                "a basis fails Lovász's condition"
            );
        }

        Bench.Require(minors[^1] == BigInteger.One << (2 * bits * theta.Length), "a basis spans another lattice");
    }

    private static BigInteger[][] Parse(string text, int dimension) =>
        [
            .. text.Split(['[', ']', ' ', '\n'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => BigInteger.Parse(word, CultureInfo.InvariantCulture))
                .Chunk(dimension),
        ];

    private static BigInteger RandomBits(Random random, int bits)
    {
        var bytes = new byte[(bits / 8) + 1];
        random.NextBytes(bytes);
        return new BigInteger(bytes, isUnsigned: true) % (BigInteger.One << bits);
    }
}
