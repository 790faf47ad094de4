using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Reports.Page;

/// <summary>
/// A convex polygon, which may be a segment, a point or empty. It is exact, because the shapes worth drawing are often
/// thinner than a double can tell.
/// </summary>
/// <param name="Corners">In order round the polygon, each as x and y.</param>
internal sealed record Polygon(IReadOnlyList<Fraction[]> Corners)
{
    public bool IsEmpty => Corners.Count == 0;

    public static Polygon Box(Fraction[] low, Fraction[] high) => new([low, [high[0], low[1]], high, [low[0], high[1]]]);

    /// <summary>A polygon inscribed in the ellipse, to within the rounding of square roots and angles.</summary>
    public static Polygon Inscribed(Ellipsoid ellipse)
    {
        const int Sides = 96;
        if (ellipse.RadiusSquared.Sign <= 0)
        {
            return new(ellipse.RadiusSquared.IsZero ? [ellipse.Center] : []);
        }

        // The ellipse is c + L·(unit circle), where L·Lᵀ = r²Q⁻¹ and L is lower triangular.
        Fraction[][] shape = ellipse.Inverse;
        Fraction slope = shape[0][1] / shape[0][0];
        Fraction width = SquareRoot(ellipse.RadiusSquared * shape[0][0]);
        Fraction height = SquareRoot(ellipse.RadiusSquared * (shape[1][1] - (slope * shape[0][1])));
        return new([
            .. Enumerable
                .Range(0, Sides)
                .Select(k =>
                {
                    (double sine, double cosine) = double.SinCosPi(2.0 * k / Sides);
                    Fraction x = width * Near(cosine);
                    return new[] { ellipse.Center[0] + x, ellipse.Center[1] + (slope * x) + (height * Near(sine)) };
                }),
        ]);
    }

    /// <summary>The part where the row holds, its boundary included.</summary>
    public Polygon Clip(Row row)
    {
        Fraction[] excess = [.. Corners.Select(corner => row.Excess(corner))];
        var kept = new List<Fraction[]>();
        for (int i = 0; i < excess.Length; i++)
        {
            int next = (i + 1) % excess.Length;
            if (excess[i].Sign <= 0)
            {
                Add(Corners[i]);
            }

            if (excess[i].Sign * excess[next].Sign < 0)
            {
                Fraction part = excess[i] / (excess[i] - excess[next]);
                Add([.. Corners[i].Zip(Corners[next], (from, to) => from + (part * (to - from)))]);
            }
        }

        return new(kept);

        void Add(Fraction[] corner)
        {
            if (kept.Count == 0 || !(corner.SequenceEqual(kept[^1]) || corner.SequenceEqual(kept[0])))
            {
                kept.Add(corner);
            }
        }
    }

    private static Fraction Near(double value) => Fraction.Of(Integer.Round(value * (1 << 30)), 1 << 30);

    private static Fraction SquareRoot(Fraction value)
    {
        int half = (value.Numerator.BitLength - value.Denominator.BitLength) / 2;
        Fraction scale = Fraction.Power(2, half);
        return scale * Near(Math.Sqrt((value / (scale * scale)).ToDouble()));
    }
}
