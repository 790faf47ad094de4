namespace ProofRecompiler.LinearProgramming;

internal enum Guess
{
    Feasible,
    Empty,

    /// <summary>The basis broke down.</summary>
    Unknown,

    /// <summary>The work ran out, and the basis is good to go on from.</summary>
    Unfinished,
}

/// <summary>
/// A bounded dual simplex method in floating point, with a bound-flipping ratio test. It only guesses: what it finds is
/// confirmed in exact arithmetic or thrown away.
/// </summary>
internal sealed class FloatSimplex(NodeRows node, RowPricer pricer, CancellationToken cancellation)
{
    /// <summary>Where a variable rests when the objective pushes it to a side that has no bound.</summary>
    private const double Far = 1e7;

    private const double PivotTolerance = 1e-9;

    /// <summary>
    /// In a large kernel, a pivot below this share of the largest weight is rounding noise too, and would make it singular. In a
    /// small one it is more often real, and a breakdown costs little.
    /// </summary>
    private const double PivotShare = 1e-10;

    private readonly int dimension = node.Dimension;
    private readonly double[] weights = new double[node.Dimension];
    private readonly double[] rest = new double[node.Dimension];
    private readonly Breakpoint[] breakpoints = new Breakpoint[node.Dimension];

    public double[] Point { get; } = new double[node.Dimension];

    /// <summary>After <see cref="Guess.Empty"/>: the weights of the general rows in a certificate that bounds complete.</summary>
    public List<(FloatRow Row, double Weight)> Ray { get; } = [];

    /// <summary>After <see cref="Guess.Empty"/>: the variables on which the ray's rows cancel.</summary>
    public List<int> Cancelled { get; } = [];

    /// <summary>Roughly the floating-point operations so far: a clock that does not depend on the machine.</summary>
    public long Work { get; private set; }

    /// <summary>Makes the basis the best corner of the box for a cost to minimize.</summary>
    /// <param name="basis">The basis to overwrite.</param>
    /// <param name="costs">One for each variable.</param>
    /// <param name="onlyGuides">Whether a cost that pushes towards a missing bound may be dropped.</param>
    public void Reset(FloatBasis basis, ReadOnlySpan<double> costs, bool onlyGuides)
    {
        basis.Clear();
        for (int j = 0; j < dimension; j++)
        {
            int side =
                costs[j] > 0 ? -1
                : costs[j] < 0 ? 1
                : 0;
            bool dropped = onlyGuides && node.BoundOf(j, side) is null;
            (basis.Sides[j], basis.ReducedCosts[j]) = dropped ? ((sbyte)0, 0) : ((sbyte)side, costs[j]);
        }
    }

    /// <param name="basis">Dual feasible.</param>
    /// <param name="thorough">Whether every row is priced.</param>
    /// <param name="deadline">The <see cref="Work"/> at which to stop.</param>
    public Guess Solve(FloatBasis basis, bool thorough, long deadline)
    {
        Ray.Clear();
        Cancelled.Clear();
        for (int j = 0; j < dimension; j++)
        {
            if (node.Low[j] - node.High[j] > FloatRow.Noise)
            {
                return Guess.Empty;
            }

            if (basis.Sides[j] == 0)
            {
                basis.Sides[j] = (sbyte)(
                    node.Lower[j] is not null ? -1
                    : node.Upper[j] is not null ? 1
                    : 0
                );
            }
        }

        bool isNear = false;
        for (int turns = 100 + (5 * Math.Min(dimension, node.General.Count)) + dimension; turns > 0; turns--)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Work > deadline)
            {
                return Guess.Unfinished;
            }

            isNear = Locate(basis, isNear);
            Violation worst = Price(basis, thorough);
            if (worst.Sign == 0)
            {
                return double.IsFinite(Simd.Dot(Point, Point)) ? Guess.Feasible : Guess.Unknown;
            }

            Express(basis, worst);
            if (!Pivot(basis, worst))
            {
                RecordRay(basis, worst);
                return Guess.Empty;
            }

            if (!basis.Refresh())
            {
                break;
            }
        }

        return Guess.Unknown;
    }

    /// <summary>
    /// Moves the point to the basis's vertex. Most tight rows still hold at the vertex of the turn before, so a large kernel
    /// starts from there if that is near. Returns whether the next turn may.
    /// </summary>
    private bool Locate(FloatBasis basis, bool isNear)
    {
        (sbyte[] sides, double[] point, double[] high, double[] low) = (basis.Sides, Point, node.High, node.Low);
        for (int j = 0; j < point.Length; j++)
        {
            double value =
                sides[j] == 1 ? high[j]
                : sides[j] == -1 ? low[j]
                : isNear && sides[j] == FloatBasis.Basic ? point[j]
                : 0;
            point[j] = double.IsFinite(value) ? value : sides[j] * Far;
        }

        Span<double> gaps = weights.AsSpan(0, basis.Size);
        for (int r = 0; r < gaps.Length; r++)
        {
            double gap = basis.Rows[r].Limit - basis.Rows[r].Dot(point);
            gaps[r] = isNear && Math.Abs(gap) < 1e-3 * basis.Rows[r].Tolerance ? 0 : gap;
        }

        Span<double> moves = rest.AsSpan(0, basis.Size);
        Work += 50 + (4 * dimension) + basis.Apply(gaps, moves) + (gaps.Length * gaps.Length);
        bool isShort = true;
        for (int c = 0; c < moves.Length; c++)
        {
            point[basis.Columns[c]] += moves[c];
            isShort &= Math.Abs(moves[c]) < Far / 100;
        }

        return basis.IsLarge && isShort;
    }

    private Violation Price(FloatBasis basis, bool thorough)
    {
        Violation worst = default;
        for (int c = 0; c < basis.Size; c++)
        {
            int j = basis.Columns[c];
            double above = Point[j] - node.High[j];
            double excess = Math.Max(above, node.Low[j] - Point[j]);
            double tolerance = FloatRow.Noise * (1 + Math.Abs(Point[j]));
            if (excess > worst.Excess && excess > tolerance)
            {
                worst = new(null, c, above > 0 ? 1 : -1, excess, tolerance);
            }
        }

        Work += pricer.Price(Point, basis, thorough, ref worst);
        return worst;
    }

    /// <summary>
    /// Writes the violated row, or variable, as weights on the tight rows plus a rest on the resting variables.
    /// </summary>
    private void Express(FloatBasis basis, Violation violation)
    {
        Span<double> onRows = weights.AsSpan(0, basis.Size);
        Array.Clear(rest);
        if (violation.Row is { } row)
        {
            row.AddTo(rest, 1);
            onRows.Clear();
            for (int c = 0; c < onRows.Length; c++)
            {
                if (rest[basis.Columns[c]] != 0)
                {
                    Simd.AddMultiple(onRows, rest[basis.Columns[c]], basis.InverseRow(c));
                }
            }
        }
        else
        {
            basis.InverseRow(violation.Position).CopyTo(onRows);
        }

        for (int r = 0; r < onRows.Length; r++)
        {
            if (Math.Abs(onRows[r]) > 1e-14)
            {
                basis.Rows[r].AddTo(rest, -onRows[r]);
            }
        }
    }

    /// <summary>Makes the violated condition tight. Returns false if nothing can give way, so that the node is empty.</summary>
    private bool Pivot(FloatBasis basis, Violation violation)
    {
        Span<Breakpoint> open = Breakpoints(basis, violation.Sign);
        int total = open.Length;
        double excess = violation.Excess;
        while (!open.IsEmpty)
        {
            // Among near ties the largest pivot is the most stable.
            int best = 0;
            for (int i = 1; i < open.Length; i++)
            {
                double gap = open[i].Ratio - open[best].Ratio;
                best = (Math.Abs(gap) <= 1e-12 ? open[i].Size > open[best].Size : gap < 0) ? i : best;
            }

            Breakpoint next = open[best];
            excess -= next.Relief;
            if (excess <= violation.Tolerance)
            {
                foreach (Breakpoint passed in breakpoints.AsSpan(open.Length, total - open.Length))
                {
                    basis.Sides[passed.Index] *= -1;
                }

                Exchange(basis, violation, next);
                return true;
            }

            (open[best], open[^1]) = (open[^1], next);
            open = open[..^1];
        }

        return false;
    }

    private Span<Breakpoint> Breakpoints(FloatBasis basis, int sign)
    {
        double heaviest = 0;
        foreach (double weight in weights.AsSpan(0, basis.IsLarge ? basis.Size : 0))
        {
            heaviest = Math.Abs(weight) > heaviest ? Math.Abs(weight) : heaviest;
        }

        (double least, int count) = (Math.Max(PivotTolerance, PivotShare * heaviest), 0);
        for (int r = 0; r < basis.Size; r++)
        {
            double size = sign * weights[r];
            if (size > least && !basis.Rows[r].IsEquality)
            {
                breakpoints[count++] = new(~r, Math.Max(0, basis.Duals[r]) / size, size, double.PositiveInfinity);
            }
        }

        (sbyte[] sides, double[] costs) = (basis.Sides, basis.ReducedCosts);
        for (int j = 0; j < rest.Length; j++)
        {
            double size = sides[j] == 0 ? Math.Abs(rest[j]) : sign * sides[j] * rest[j];
            if (size > least && sides[j] != FloatBasis.Basic && node.High[j] > node.Low[j])
            {
                breakpoints[count++] = new(
                    j,
                    Math.Max(0, -sides[j] * costs[j]) / size,
                    size,
                    size * (node.High[j] - node.Low[j])
                );
            }
        }

        return breakpoints.AsSpan(0, count);
    }

    private void Exchange(FloatBasis basis, Violation violation, Breakpoint leaving)
    {
        double step = violation.Sign * leaving.Ratio;
        ReadOnlySpan<double> onRows = weights.AsSpan(0, basis.Size);
        Simd.AddMultiple(basis.Duals, -step, onRows);
        Simd.AddMultiple(basis.ReducedCosts, step, rest);
        if (violation.Row is { } row)
        {
            if (leaving.Index < 0)
            {
                basis.ReplaceRow(~leaving.Index, row, step, onRows);
            }
            else
            {
                basis.Grow(row, step, leaving.Index, onRows, rest[leaving.Index]);
            }
        }
        else
        {
            int column = basis.Columns[violation.Position];
            (basis.Sides[column], basis.ReducedCosts[column]) = ((sbyte)violation.Sign, -step);
            if (leaving.Index < 0)
            {
                basis.Shrink(violation.Position, ~leaving.Index);
            }
            else
            {
                basis.ReplaceColumn(violation.Position, leaving.Index);
            }
        }

        if (leaving.Index >= 0)
        {
            basis.Sides[leaving.Index] = FloatBasis.Basic;
        }
    }

    private void RecordRay(FloatBasis basis, Violation violation)
    {
        if (violation.Row is not null)
        {
            Ray.Add((violation.Row, violation.Sign));
        }

        for (int r = 0; r < basis.Size; r++)
        {
            Ray.Add((basis.Rows[r], -violation.Sign * weights[r]));
            if (r != violation.Position)
            {
                Cancelled.Add(basis.Columns[r]);
            }
        }
    }

    /// <summary>A variable, or the complement of a tight row's position, that can give way by up to its relief.</summary>
    private readonly record struct Breakpoint(int Index, double Ratio, double Size, double Relief);
}
