using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// Branching on a direction in which the node is thin, as in Lenstra's algorithm. The chords between the node's extreme points
/// give a norm that is near its width, and lattice reduction in that norm gives directions that take few integer values there.
/// </summary>
internal sealed class ThinDirections
{
    /// <summary>Floating point cannot tell apart the values of a direction that is longer than this.</summary>
    private const double LongestDirection = 1 << 20;

    private readonly int[] columns;
    private readonly int[] binaries;
    private readonly int dimension;
    private readonly int[] missingBounds;
    private readonly bool hasWide;

    private ThinDirections(int[] columns, int[] binaries, NodeRows bounds)
    {
        this.columns = columns;
        this.binaries = binaries;
        dimension = bounds.Dimension;
        hasWide = columns.Count(j => bounds.High[j] - bounds.Low[j] > 1) > 1;
        missingBounds =
        [
            .. columns
                .SelectMany(j => (int[])[2 * j, (2 * j) + 1])
                .Where(literal => bounds.BoundOf(literal >> 1, Fact.SideOf(literal)) is null),
        ];
    }

    /// <summary>Whether the directions that are reduced at the top of a search serve all its nodes.</summary>
    public bool KeepsBasis => columns.Length > Tuning.Lattice.MostRemeasured;

    /// <summary>Whether the problem has few enough integer variables.</summary>
    public static bool Suit(Problem problem) =>
        problem.IsInteger.AsSpan().Count(true) is > 1 and <= Tuning.Lattice.MostVariables
        && problem.Dimension <= Tuning.Lattice.MostColumns;

    /// <summary>
    /// For the search of a model, where they may pay: it has wide integer variables, or an equation with long coefficients on
    /// integers.
    /// </summary>
    public static ThinDirections? ForModel(Premises premises, IEnumerable<Inequality> path) =>
        For(premises, path, Tuning.Lattice.MostOfModel) is { } directions
        && (
            directions.hasWide
            || premises.Constraints.Any(row =>
                row is { IsEquality: true, Row.Count: > 1 } && row.Row.Values.Count(value => value.BitLength > 2) > 1
            )
        )
            ? directions
            : null;

    /// <summary>For the node below these edges. Null where too many of its integer variables are free.</summary>
    public static ThinDirections? For(
        Premises premises,
        IEnumerable<Inequality> path,
        int mostVariables = Tuning.Lattice.MostVariables
    )
    {
        Problem problem = premises.Problem;
        if (problem.Dimension > Tuning.Lattice.MostColumns)
        {
            return null;
        }

        var bounds = new NodeRows(premises, onlyInnermostStrict: false);
        foreach (Inequality edge in path.Where(NodeRows.IsBound))
        {
            bounds.Push(edge);
        }

        int[] free =
        [
            .. Enumerable.Range(0, problem.Dimension).Where(j => problem.IsInteger[j] && bounds.Low[j] < bounds.High[j]),
        ];
        int[] columns = free.Length <= mostVariables ? free : Array.FindAll(free, j => bounds.High[j] - bounds.Low[j] > 1);
        return columns.Length > 1 && columns.Length <= Math.Max(mostVariables, Tuning.Lattice.MostGeneral)
            ? new(columns, [.. free.Except(columns)], bounds)
            : null;
    }

    /// <summary>
    /// A branch on the direction with the fewest values, or null if none shrinks the node or a binary variable that it leaves out
    /// is fractional.
    /// </summary>
    /// <param name="relaxation">Set to the node.</param>
    /// <param name="basis">The parent's reduced basis, or null at the start. It becomes this node's.</param>
    /// <param name="coefficientBits">The most bits that the branch may have.</param>
    /// <param name="work">Past this it gives up.</param>
    public Row? Choose(IRelaxation relaxation, ref double[][]? basis, long coefficientBits, long work)
    {
        if (Array.Exists(binaries, j => Math.Abs(relaxation.Point[j] - Math.Round(relaxation.Point[j])) > 1e-6))
        {
            return null;
        }

        if (basis is not null && KeepsBasis)
        {
            return FirstFractional(relaxation.Point, basis);
        }

        int depth = relaxation.Path.Count;
        double[] point = [.. relaxation.Point];
        bool isBoxed = Array.Exists(missingBounds, literal => Reach(relaxation, [literal >> 1], [Fact.SideOf(literal)]) is null);
        foreach (int literal in isBoxed ? missingBounds : [])
        {
            int side = Fact.SideOf(literal);
            relaxation.Push(
                new(new([literal >> 1], [side], Integer.Round((side * point[literal >> 1]) + Tuning.Lattice.Horizon), 1))
            );
        }

        Row? branch = Thinnest(
            relaxation,
            ref basis,
            coefficientBits,
            work,
            isBoxed ? Tuning.Lattice.Horizon / 100 : double.PositiveInfinity
        );
        relaxation.PopTo(depth);
        return branch;
    }

    /// <summary>
    /// A branch on the first direction whose value at the point is no integer. A reduced basis has the thinnest first.
    /// </summary>
    private Row? FirstFractional(ReadOnlySpan<double> point, double[][] basis)
    {
        var values = new double[columns.Length];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = point[columns[k]];
        }

        foreach (double[] direction in basis)
        {
            double value = Simd.Dot(direction, values);
            if (new Extent(direction, value, value) is { Values: 0 } extent)
            {
                return Branch(extent);
            }
        }

        return null;
    }

    /// <summary>A direction that is wider than <paramref name="widest"/> may have no bound at all.</summary>
    private Row? Thinnest(IRelaxation relaxation, ref double[][]? basis, long coefficientBits, long work, double widest)
    {
        int rounds = basis is null ? 8 : 2;
        long end = relaxation.Work + work;
        basis ??= [.. columns.Select(i => Array.ConvertAll(columns, j => i == j ? 1.0 : 0))];
        List<double[]> chords = [];
        List<Extent> extents = [];
        double[][] fresh = basis;
        for (int round = 1; fresh.Length > 0; round++)
        {
            foreach (double[] direction in fresh)
            {
                if (relaxation.Work > end)
                {
                    return null;
                }

                if (
                    Measure(relaxation, direction, chords) is { } extent
                    && extent.High - extent.Low < widest
                    && Branch(extent).MaxBits <= coefficientBits
                )
                {
                    extents.Add(extent);
                }
            }

            if (round == rounds || extents.Exists(extent => extent.Values == 0))
            {
                break;
            }

            (basis, fresh) = Reduce(basis, chords);
        }

        return extents.Count == 0 ? null : Branch(extents.MinBy(extent => extent.Cost)!);
    }

    /// <summary>The reduced basis, and those of its vectors that are new.</summary>
    private static (double[][] Basis, double[][] Fresh) Reduce(double[][] basis, List<double[]> chords)
    {
        double[][] transform = Lll.Reduce(
            Array.ConvertAll(basis, direction =>
                (double[])
                    [
                        .. chords.Select(chord => Simd.Dot(chord, direction)),
                        .. direction.Select(value => value * Tuning.Lattice.LengthWeight),
                    ]
            )
        );
        double[][] reduced = Array.ConvertAll(transform, multiples =>
        {
            var sum = new double[basis.Length];
            for (int k = 0; k < basis.Length; k++)
            {
                Simd.AddMultiple(sum, multiples[k], basis[k]);
            }

            return sum;
        });
        return Array.TrueForAll(reduced, direction => Simd.Dot(direction, direction) < LongestDirection * LongestDirection)
            ? (reduced, [.. reduced.Where((_, i) => Simd.Dot(transform[i], transform[i]) > 1)])
            : (basis, []);
    }

    /// <summary>The direction's range over the node, or null if it is not known or is a single integer.</summary>
    private Extent? Measure(IRelaxation relaxation, double[] direction, List<double[]> chords)
    {
        if (
            Reach(relaxation, columns, direction) is not { } top
            || Reach(relaxation, columns, Array.ConvertAll(direction, value => -value)) is not { } bottom
        )
        {
            return null;
        }

        var extent = new Extent(direction, Simd.Dot(direction, bottom), Simd.Dot(direction, top));
        Simd.AddMultiple(top, -1, bottom);
        chords.Add(top);
        return extent.IsSettled ? null : extent;
    }

    /// <summary>The node's farthest point in a direction over some variables, or null if there is none.</summary>
    private double[]? Reach(IRelaxation relaxation, int[] over, double[] direction)
    {
        var gains = new double[dimension];
        for (int k = 0; k < over.Length; k++)
        {
            gains[over[k]] = direction[k];
        }

        return relaxation.Farthest(gains) is { } point ? Array.ConvertAll(columns, j => point[j]) : null;
    }

    private Row Branch(Extent extent) =>
        Row.Of(columns, Array.ConvertAll(extent.Direction, Integer.Round), Integer.Round(extent.Split));

    private sealed record Extent(double[] Direction, double Low, double High)
    {
        private double Tolerance { get; } = 1e-6 + (1e-8 * Math.Sqrt(Simd.Dot(Direction, Direction)));

        /// <summary>How many integers the range holds.</summary>
        public double Values => Math.Floor(High + Tolerance) - First + 1;

        public bool IsSettled => Values == 1 && High - Low < 4 * Tolerance;

        /// <summary>
        /// Few values come first. Where there are none the node closes, and only the branch's size is left to matter.
        /// </summary>
        public double Cost =>
            Values == 0 ? -1 / Direction.Sum(value => Math.Log2(1 + Math.Abs(value))) : Values + (0.3 * (High - Low)) + Ends;

        /// <summary>The b that halves the values, or that cuts off the longer end beside a single one.</summary>
        public double Split => Values == 1 && High - First > First - Low ? First : First + Math.Floor(Values / 2) - 1;

        private double First => Math.Ceiling(Low - Tolerance);

        /// <summary>An end that reaches past the last value takes a leaf of its own.</summary>
        private double Ends => (First - Low > Tolerance ? 0.1 : 0) + (High - First - Values + 1 > Tolerance ? 0.1 : 0);
    }
}
