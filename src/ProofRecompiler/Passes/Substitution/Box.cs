using System.Collections.Concurrent;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes.Substitution;

/// <summary>
/// The exact range of each integer variable over K and the goal row, with the rows that prove it. A bound is worked out when
/// it is first needed, by any thread.
/// </summary>
internal sealed class Box
{
    /// <summary>Sums over the box round its bounds outward to this many binary places, so that they stay short.</summary>
    private const int Places = 8;

    /// <summary>After this much work on R, about a second's, stated bounds stand in for the ranges that are left.</summary>
    private const long MostWork = 1_000_000_000;

    /// <summary>How far short of a bound a floating-point LP may stop that really reaches it.</summary>
    private const double Rounding = 1e-12;

    private readonly Lazy<Refutation?> emptiness;
    private readonly ConcurrentDictionary<(int Column, int Sign), Lazy<Side?>> sides = [];
    private readonly Premises premises;
    private readonly CancellationToken cancellation;
    private readonly Lazy<Integer?> radius;
    private readonly Lazy<NodeRows> stated;

    public Box(Premises premises, CancellationToken cancellation)
    {
        (this.premises, this.cancellation) = (premises, cancellation);
        IntegerVariables = Problem.IsInteger.Count(isInteger => isInteger);
        emptiness = new(() => Relaxation.For(premises, cancellation).Decide().Refutation);
        radius = new(FindRadius);
        stated = new(() => new(premises, onlyInnermostStrict: false));
    }

    public Problem Problem => premises.Problem;

    /// <summary>The paper's n.</summary>
    public int IntegerVariables { get; }

    /// <summary>
    /// Why K and the goal row have no common point, or null if they have one. An empty body has no ranges to ask for.
    /// </summary>
    public Refutation? Emptiness => emptiness.Value;

    /// <summary>
    /// R = ⌈Σ max(|low|, |high|)⌉ over the integer variables, at least 1 and never too small. Null where one is unbounded.
    /// </summary>
    public Integer? Radius => radius.Value;

    /// <summary>R, or where there is none the same sum over the variables of a row that the box covers.</summary>
    public Integer RadiusFor(Row row) =>
        Radius
        ?? Integer.Max(
            1,
            row.Columns.Aggregate(Fraction.Zero, (sum, j) =>
                    sum + Fraction.Max(SideOf(j, 1)!.Support.Value, SideOf(j, -1)!.Support.Value)
                )
                .Ceiling()
        );

    /// <summary>Whether sign · x has an upper bound.</summary>
    public bool HasBound(int column, int sign) => SideOf(column, sign) is not null;

    /// <summary>Whether every variable of the row is bounded.</summary>
    public bool Covers(Row row) => Array.TrueForAll(row.Columns, column => HasBound(column, 1) && HasBound(column, -1));

    /// <summary>Roughly the length of a bounded variable's range.</summary>
    public double Width(int column) => Math.Min(1e300, (SideOf(column, 1)!.Scaled + SideOf(column, -1)!.Scaled).ToDouble(Places));

    /// <summary>Bounds on Σ values · x over the box, for bounded variables.</summary>
    public (Fraction Low, Fraction High) Range(int[] columns, Integer[] values)
    {
        Integer low = 0,
            high = 0;
        for (int k = 0; k < columns.Length; k++)
        {
            if (!values[k].IsZero)
            {
                high += Integer.Abs(values[k]) * SideOf(columns[k], values[k].Sign)!.Scaled;
                low -= Integer.Abs(values[k]) * SideOf(columns[k], -values[k].Sign)!.Scaled;
            }
        }

        return (Fraction.Of(low, 1 << Places), Fraction.Of(high, 1 << Places));
    }

    /// <summary>
    /// The terms, and the box's rows that turn their sum's direction into the target's, or into 0 where there is no target.
    /// What an ellipsoid contributes to a bound is left to the checker.
    /// </summary>
    public Refutation Complete(List<Multiple> terms, Row? target, RowSum scratch)
    {
        scratch.Clear();
        terms.ForEach(term => scratch.Add(term.Of.Row, term.Factor));
        if (target is not null)
        {
            scratch.Add(target, -1);
        }

        Row rest = scratch.ToRow();
        return Refutation.Sum(
            terms.Concat(
                Enumerable
                    .Range(0, rest.Count)
                    .SelectMany(k =>
                    {
                        Fraction size = Fraction.Abs(rest.Coefficient(k));
                        return SideOf(rest.Columns[k], -rest.Values[k].Sign)!
                            .Support.Reason.Select(term => term with { Factor = term.Factor * size });
                    })
            )
        );
    }

    private Side? SideOf(int column, int sign) =>
        sides.GetOrAdd((column, sign), static (key, box) => new(() => box.Find(key.Column, key.Sign)), this).Value;

    /// <summary>A fresh relaxation makes each answer independent of the order in which threads ask.</summary>
    private Side? Find(int column, int sign)
    {
        IRelaxation relaxation = Relaxation.For(premises, cancellation);
        double[] gains = new double[Problem.Dimension];
        gains[column] = sign;
        Support? support =
            stated.Value.BoundOf(column, sign) is { } bound && relaxation.Farthest(gains) is { } point && Reaches(point, column, sign)
                ? new(bound.Limit, [new(bound.Source, sign / bound.Source.Row.Coefficient(0))])
                : relaxation.Maximize(new([column], [sign], 0, 1));
        return support is null ? null : new(support, (support.Value * (1 << Places)).Ceiling(), relaxation.Work);
    }

    /// <summary>Whether a point of K is at a stated bound, to within rounding. That bound then needs no exact LP.</summary>
    private bool Reaches(double[] point, int column, int sign) =>
        sign * point[column] >= stated.Value.BoundOf(column, sign)!.Approximate - Rounding;

    private Integer? FindRadius()
    {
        NodeRows stated = this.stated.Value;
        int[] columns = [.. Enumerable.Range(0, Problem.Dimension).Where(j => Problem.IsInteger[j])];

        // Only the side that is farther from 0 counts.
        Dictionary<int, int> farther = columns
            .Where(j => stated.Upper[j] is not null && stated.Lower[j] is not null)
            .ToDictionary(j => j, j => stated.Upper[j]!.Limit >= stated.Lower[j]!.Limit ? 1 : -1);
        (HashSet<int> unreached, long work) = Unreached(farther, Relaxation.For(premises, cancellation));
        Fraction sum = 0;
        foreach (int j in columns)
        {
            if (farther.TryGetValue(j, out int sign) && (!unreached.Contains(j) || work >= MostWork))
            {
                sum += stated.BoundOf(j, sign)!.Limit;
            }
            else if (Emptiness is not null)
            {
                return 1;
            }
            else if (SideOf(j, 1) is { } upper && (stated.Lower[j]?.Limit.Sign <= 0 ? upper : SideOf(j, -1)) is { } lower)
            {
                (sum, work) = (sum + Fraction.Max(upper.Support.Value, lower.Support.Value), work + upper.Work + lower.Work);
            }
            else
            {
                return null;
            }
        }

        return Integer.Max(1, sum.Ceiling());
    }

    /// <summary>
    /// Pushes all variables towards their bounds at once, again and again, and returns those that never get there.
    /// </summary>
    private (HashSet<int> Columns, long Work) Unreached(Dictionary<int, int> sides, IRelaxation scout)
    {
        HashSet<int> unreached = [.. sides.Keys];
        for (bool gained = true; gained && unreached.Count > 0;)
        {
            double[] gains =
            [
                .. Enumerable
                    .Range(0, Problem.Dimension)
                    .Select(j => unreached.Contains(j) ? sides[j] * (1 + (j * 0.618 % 1)) : 0),
            ];
            gained =
                scout.Work < MostWork
                && scout.Farthest(gains) is { } point
                && unreached.RemoveWhere(j => Reaches(point, j, sides[j])) > 0;
        }

        return (unreached, scout.Work);
    }

    /// <summary>A bound on ±x, its value rounded up in units of 2^−<see cref="Places"/>, and what it took to find.</summary>
    private sealed record Side(Support Support, Integer Scaled, long Work);
}
