using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Reports.Page;

/// <summary>A box of the plane that a picture shows.</summary>
/// <param name="Name">What the page calls this view.</param>
/// <param name="Low">The least x and y.</param>
/// <param name="High">The greatest x and y.</param>
internal sealed record PlaneWindow(string Name, Fraction[] Low, Fraction[] High)
{
    public Polygon Box => Polygon.Box(Low, High);

    /// <summary>K, as far as it lies in a polygon; an ellipse needs no such frame.</summary>
    public static Polygon Body(Problem problem, Polygon frame) =>
        problem.Constraints.Aggregate(problem.Ellipsoid is { } ellipse ? Polygon.Inscribed(ellipse) : frame, (body, row) =>
            row.Sense == Sense.Equal ? body.Clip(row.Row).Clip(row.Row.Reversed()) : body.Clip(row.Row)
        );

    /// <summary>
    /// A square round K and its nearest integer points, and a box stretched to fit K where K is a sliver of that square.
    /// </summary>
    public static PlaneWindow[] Around(Problem problem)
    {
        // By Cramer's rule no vertex lies this far out, so a corner on the frame means that K is unbounded.
        Fraction far = Integer.One << ((2 * problem.Constraints.Select(row => row.Row.MaxBits).DefaultIfEmpty().Max()) + 3);
        Polygon body = Body(problem, Polygon.Box([-far, -far], [far, far]));
        List<Fraction[]> marks =
        [
            .. body.Corners.Where(corner => problem.Ellipsoid is not null || corner.All(value => Fraction.Abs(value) < far)),
        ];
        bool isBounded = !body.IsEmpty && marks.Count == body.Corners.Count;
        if (marks.Count == 0)
        {
            marks.AddRange(
                problem.Constraints.Where(row => row.Row.Count > 0).Select(row => NearestToOrigin(row.Row)).DefaultIfEmpty([0, 0])
            );
        }

        Fraction[] low = Both(axis => marks.Min(mark => mark[axis])),
            high = Both(axis => marks.Max(mark => mark[axis]));
        Fraction[] from = Both(axis => low[axis].Floor()),
            to = Both(axis => high[axis].Ceiling());
        Fraction span = Fraction.Max(1, Fraction.Max(to[0] - from[0], to[1] - from[1]));
        Fraction side = isBounded ? span + Fraction.Max(1, span / 5) : (span * 2) + 3;
        var square = new PlaneWindow(
            "True to scale",
            Both(axis => (from[axis] + to[axis] - side) / 2),
            Both(axis => (from[axis] + to[axis] + side) / 2)
        );
        Fraction[] extent = Both(axis => high[axis] - low[axis]);
        if (!isBounded || !extent.Any(length => !length.IsZero && length * 8 < side))
        {
            return [square];
        }

        Fraction[] margin = Both(axis => extent[axis].IsZero ? 1 : extent[axis] / 4);
        return
        [
            square,
            new("Stretched to fit K", Both(axis => low[axis] - margin[axis]), Both(axis => high[axis] + margin[axis])),
        ];
    }

    /// <summary>Where a value lies along an axis, from 0 to 1.</summary>
    public double Place(int axis, Fraction value) => Math.Round(((value - Low[axis]) / (High[axis] - Low[axis])).ToDouble(), 5);

    /// <summary>Round values to label an axis with: every integer where those are few.</summary>
    public IEnumerable<Integer> Ticks(int axis, int most)
    {
        Integer step = 1;
        Fraction length = High[axis] - Low[axis];
        for (int k = 0; length > step * most; k++)
        {
            step = k % 3 == 1 ? step / 2 * 5 : step * 2;
        }

        for (Integer tick = (Low[axis] / step).Ceiling() * step; tick <= High[axis]; tick += step)
        {
            yield return tick;
        }
    }

    private static Fraction[] Both(Func<int, Fraction> ofAxis) => [ofAxis(0), ofAxis(1)];

    private static Fraction[] NearestToOrigin(Row line)
    {
        Fraction[] normal = line.Direction().ToDense(2);
        Fraction scale = line.Rhs / line.Direction().Dot(normal);
        return Both(axis => normal[axis] * scale);
    }
}
