using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Relaxations;

/// <summary>value + slope · ε for an infinitesimal ε &gt; 0. A strict row a·x &lt; b is read as a·x ≤ b − ε.</summary>
internal readonly record struct Perturbed(Integer Value, Integer Slope)
{
    public int Sign => Value.IsZero ? Slope.Sign : Value.Sign;

    public static Perturbed operator -(Perturbed left, Perturbed right) =>
        new(left.Value - right.Value, left.Slope - right.Slope);

    public static Perturbed operator *(Perturbed left, Integer right) => new(left.Value * right, left.Slope * right);
}

/// <summary>
/// An ellipsoid in integers. In the coordinates y = scale · (x − c) it reads yᵀH⁻¹y ≤ <see cref="RadiusSquared"/>,
/// where the scale clears the denominators of c, and H is Q⁻¹ with its own cleared.
/// </summary>
internal sealed class EllipsoidMetric
{
    private readonly Integer scale;
    private readonly Integer[] center;
    private readonly Integer[][] shape;

    public EllipsoidMetric(Ellipsoid ellipsoid)
    {
        scale = CommonDenominator(ellipsoid.Center);
        center = Array.ConvertAll(ellipsoid.Center, value => (value * scale).Numerator);
        Integer shapeScale = CommonDenominator(ellipsoid.Inverse.SelectMany(row => row));
        shape = Array.ConvertAll(ellipsoid.Inverse, row => Array.ConvertAll(row, value => (value * shapeScale).Numerator));
        RadiusSquared = ellipsoid.RadiusSquared * (scale * scale) / shapeScale;
    }

    public Fraction RadiusSquared { get; }

    public int Dimension => center.Length;

    /// <summary>The row, or the other half of an equality, in the coordinates y.</summary>
    public Wall WallOf(Inequality source, bool reversed = false)
    {
        Row row = reversed ? source.Row.Reversed() : source.Row;
        var offset = new Perturbed((row.Bound * scale) - Dot(row, center), row.IsStrict ? -1 : 0);
        return new(this, source, row, reversed ? -row.Denominator : row.Denominator, offset);
    }

    /// <summary>Coordinate j of x, from that of y.</summary>
    public Fraction Unshift(int j, Fraction y) => (y + center[j]) / scale;

    /// <summary>A short number a little above the greatest a·x over the ellipsoid, which is a·c + √(r² aᵀQ⁻¹a).</summary>
    public Fraction Reach(Row direction)
    {
        Fraction square = RadiusSquared * Dot(direction, Image(direction)) / (scale * scale);
        Fraction middle = Fraction.Of(Dot(direction, center), scale);
        return SquareRoots.Above(middle, square, fractionBits: 16) / direction.Denominator;
    }

    private static Integer CommonDenominator(IEnumerable<Fraction> values) =>
        values.Aggregate(Integer.One, (lcm, value) => Integer.Lcm(lcm, value.Denominator));

    private static Integer Dot(Row row, Integer[] vector)
    {
        Integer sum = 0;
        for (int k = 0; k < row.Count; k++)
        {
            sum += row.Values[k] * vector[row.Columns[k]];
        }

        return sum;
    }

    private Integer[] Image(Row row) => Array.ConvertAll(shape, line => Dot(row, line));

    /// <summary>
    /// The half-space a·y ≤ <see cref="Offset"/>, which is <see cref="Scale"/> times the row <see cref="Source"/>.
    /// </summary>
    internal sealed class Wall(EllipsoidMetric metric, Inequality source, Row row, Integer scale, Perturbed offset)
    {
        public Inequality Source { get; } = source;

        public Row Row { get; } = row;

        public Integer Scale { get; } = scale;

        public Perturbed Offset { get; } = offset;

        /// <summary>H·a.</summary>
        public Integer[] Image => field ??= metric.Image(Row);

        public Integer Dot(Integer[] vector) => EllipsoidMetric.Dot(Row, vector);
    }
}
