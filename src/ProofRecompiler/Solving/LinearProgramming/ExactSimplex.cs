using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.LinearProgramming;

/// <summary>
/// The simplex method in exact arithmetic over a list of rows, from any starting basis. Bland's least-index rule keeps it
/// from cycling. A strict row is read as a·x ≤ b − δ for a δ that is positive but smaller than anything else.
/// </summary>
internal sealed class ExactSimplex
{
    private readonly IReadOnlyList<Inequality> rows;
    private readonly Dictionary<Inequality, int> order = [];
    private readonly ExactBasis basis;
    private readonly CancellationToken cancellation;
    private readonly bool hasStrictRows;
    private readonly int dimension;
    private ScaledVector vertex;
    private ScaledVector? drift;

    public ExactSimplex(
        int dimension,
        IReadOnlyList<Inequality> rows,
        ExactBasis? start = null,
        CancellationToken cancellation = default
    )
    {
        (this.dimension, this.rows, this.cancellation) = (dimension, rows, cancellation);
        foreach (Inequality row in rows)
        {
            order.TryAdd(row, order.Count);
            hasStrictRows |= row.Row.IsStrict;
        }

        start?.Cancellation = cancellation;
        basis =
            start is not null && start.Rows.TrueForAll(order.ContainsKey) && start.IsRegular()
                ? start
                : ExactBasis.Origin(dimension);
        basis.Cancellation = cancellation;
    }

    /// <summary>The basic certificate, once <see cref="Solve"/> has found the rows to have no common point.</summary>
    public Refutation? Refutation { get; private set; }

    /// <summary>Roughly the word multiplications so far.</summary>
    public double Work => basis.Work;

    /// <summary>Finds a point or a certificate. Returns false if that takes more work than the budget.</summary>
    public bool Solve(double budget = double.PositiveInfinity)
    {
        for (int pivots = 0; basis.Work + ExactBasis.Cost(basis.Rows) <= budget; pivots++)
        {
            cancellation.ThrowIfCancellationRequested();
            vertex = basis.Solve(row => row.Row.Bound)!.Value;
            drift = basis.Rows.Exists(row => row.Row.IsStrict) ? basis.Solve(row => row.Row.IsStrict ? -1 : 0) : null;

            // The greedy choice is quicker but can cycle, so it only has the first few turns.
            if (Violated(greedy: pivots < 2 * dimension) is not (Inequality entering, int sign))
            {
                return true;
            }

            (Fraction[] multipliers, Integer[] rest, Integer scale) = basis.Express(entering.Row);
            int freed = basis.Pinned.FindIndex(column => !rest[column].IsZero);
            if (freed >= 0)
            {
                basis.Pinned.RemoveAt(freed);
                basis.Rows.Add(entering);
            }
            else if (LeastIndex(multipliers, sign) is >= 0 and var leaving)
            {
                basis.Rows[leaving] = entering;
            }
            else
            {
                Refutation = new Refutation([
                    new(entering, sign * scale * entering.Row.Denominator),
                    .. Multiples(multipliers, -sign),
                ]).Coprime();
                return true;
            }
        }

        return false;
    }

    /// <summary>A point that satisfies every row, once <see cref="Solve"/> has found no certificate.</summary>
    public Fraction[] Point()
    {
        Fraction delta = 1;
        foreach (Row row in rows.Select(inequality => inequality.Row).Where(_ => hasStrictRows))
        {
            Integer approach = Approach(row);
            if (approach.Sign > 0)
            {
                Fraction slack = Fraction.Of((row.Bound * vertex.Denominator) - vertex.Dot(row), vertex.Denominator);
                delta = Fraction.Min(delta, slack / Fraction.Of(approach, drift?.Denominator ?? 1));
            }
        }

        return
        [
            .. vertex.Values.Select(
                (value, j) =>
                    Fraction.Of(value, vertex.Denominator)
                    + (drift is { } d ? delta * Fraction.Of(d.Values[j], d.Denominator) : 0)
            ),
        ];
    }

    /// <summary>
    /// The supremum of the direction's a·x and the multiples that add up to that bound, or null if it is unbounded.
    /// <see cref="Solve"/> must have found a point.
    /// </summary>
    public (Fraction Value, Multiple[] Reason)? Maximize(Row direction)
    {
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            (Fraction[] multipliers, Integer[] rest, Integer scale) = basis.Express(direction);
            int freed = basis.Pinned.FindIndex(column => !rest[column].IsZero);
            int leaving = freed >= 0 ? -1 : LeastIndex(multipliers, -1);
            if (freed < 0 && leaving < 0)
            {
                Fraction value = Fraction.Of(vertex.Dot(direction), vertex.Denominator * direction.Denominator);
                return (value, Multiples(multipliers, Fraction.Of(1, scale * direction.Denominator)));
            }

            ScaledVector ray = (
                freed >= 0 ? basis.Solve(_ => 0, basis.Pinned[freed]) : basis.Solve(row => row == basis.Rows[leaving] ? -1 : 0)
            )!.Value;
            if (FirstBlocking(ray, freed >= 0 ? rest[basis.Pinned[freed]].Sign : 1) is not { } entering)
            {
                return null;
            }

            if (freed >= 0)
            {
                basis.Pinned.RemoveAt(freed);
                basis.Rows.Add(entering);
            }
            else
            {
                basis.Rows[leaving] = entering;
            }

            vertex = basis.Solve(row => row.Row.Bound)!.Value;
        }
    }

    private Inequality? FirstBlocking(ScaledVector ray, int sign)
    {
        (Inequality? Row, Integer Slack, Integer Speed) best = default;
        foreach (Inequality row in rows)
        {
            Integer speed = sign * ray.Dot(row.Row);
            if (speed.Sign > 0 || (speed.Sign < 0 && row.IsEquality))
            {
                Integer slack = (row.Row.Bound * vertex.Denominator) - vertex.Dot(row.Row);
                if (best.Row is null || slack * best.Speed < best.Slack * Integer.Abs(speed))
                {
                    best = (row, slack, Integer.Abs(speed));
                }
            }
        }

        return best.Row;
    }

    /// <summary>A violated row, and −1 if it is an equality that falls short or else 1.</summary>
    private (Inequality Row, int Sign)? Violated(bool greedy)
    {
        (Inequality Row, int Sign)? best = null;
        long bestScore = long.MinValue;
        foreach (Inequality inequality in rows)
        {
            Row row = inequality.Row;
            Integer excess = vertex.Dot(row) - (row.Bound * vertex.Denominator);
            int sign = excess.IsZero && hasStrictRows ? Approach(row).Sign : excess.Sign;
            if (sign > 0 || (sign < 0 && inequality.IsEquality))
            {
                if (!greedy)
                {
                    return (inequality, sign);
                }

                long score = excess.BitLength - (long)row.MaxBits;
                (best, bestScore) = score > bestScore ? ((inequality, sign), score) : (best, bestScore);
            }
        }

        return best;
    }

    /// <summary>How fast the row's slack shrinks as δ grows, over the drift's denominator.</summary>
    private Integer Approach(Row row) => (drift?.Dot(row) ?? 0) + (row.IsStrict ? drift?.Denominator ?? 1 : 0);

    /// <summary>The position in the basis of the first inequality whose multiplier has this sign, or −1.</summary>
    private int LeastIndex(Fraction[] multipliers, int sign)
    {
        int best = -1;
        for (int i = 0; i < multipliers.Length; i++)
        {
            if (
                multipliers[i].Sign == sign
                && !basis.Rows[i].IsEquality
                && (best < 0 || order[basis.Rows[i]] < order[basis.Rows[best]])
            )
            {
                best = i;
            }
        }

        return best;
    }

    private Multiple[] Multiples(Fraction[] multipliers, Fraction scale) =>
        [
            .. basis
                .Rows.Select((row, i) => new Multiple(row, multipliers[i] * scale * row.Row.Denominator))
                .Where(term => !term.Factor.IsZero),
        ];
}
