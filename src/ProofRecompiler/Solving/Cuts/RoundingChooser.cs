using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Holds a sum of rows in floating point, and looks for the bounds and the divisor with which its rounding cuts a point off
/// best, as Marchand and Wolsey's heuristic does.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="bounds">The node's bounds.</param>
/// <param name="point">The point, which its owner may change between sums.</param>
/// <param name="tiesOf">
/// For each continuous variable, a row that ties it to one integer variable and is as near as its bounds, if any.
/// </param>
internal sealed class RoundingChooser(Problem problem, NodeRows bounds, double[] point, SourceRow?[] tiesOf)
{
    public const double Tolerance = 1e-6;

    private const int MostDivisors = 6;
    private const int MostFlips = 12;

    private readonly double[] sum = new double[problem.Dimension];
    private readonly bool[] isTouched = new bool[problem.Dimension];
    private readonly List<int> touched = [];
    private readonly List<Slack> slacks = [];
    private readonly List<(double Order, int Position)> candidates = [];
    private double rhs;

    public List<(SourceRow Row, Fraction Factor)> Terms { get; } = [];

    /// <summary>Roughly the floating-point operations so far.</summary>
    public long Work { get; private set; }

    public void Clear()
    {
        touched.ForEach(j => (sum[j], isTouched[j]) = (0, false));
        touched.Clear();
        Terms.Clear();
        rhs = 0;
    }

    public void Add(SourceRow row, Fraction factor)
    {
        Terms.Add((row, factor));
        Add(row, factor.ToDouble());
    }

    /// <summary>
    /// Of the sum's variables that have a row which is not in it yet, the one with the most room, and that row.
    /// </summary>
    public (SourceRow? Row, int Column) Loosest(double[] room, ILookup<int, SourceRow> through)
    {
        (SourceRow? Row, int Column, double Room) best = (null, -1, Tolerance);
        foreach (int j in touched)
        {
            if (room[j] > best.Room && sum[j] != 0 && through[j].FirstOrDefault(IsNew) is { } row)
            {
                best = (row, j, room[j]);
            }
        }

        return (best.Row, best.Column);
    }

    /// <summary>The best recipe and how far its cut lies from the point, or null if none cuts the point off.</summary>
    /// <param name="isScaled">Whether the sum is already at the scale at which it is to be rounded.</param>
    /// <param name="isCover">Whether the variables of a cover are measured from their far bounds, for a lifted cover cut.</param>
    public (CutRecipe Recipe, double Depth)? Choose(bool isScaled, bool isCover = false)
    {
        slacks.Clear();
        Terms.ForEach(term => AddSlack(term.Row, term.Factor.ToDouble()));
        List<(SourceRow Row, int Column, double Factor)> ties = [];
        for (int k = 0, count = isScaled ? 0 : touched.Count; k < count; k++)
        {
            if (touched[k] is var j && sum[j] != 0 && tiesOf[j] is { } tie)
            {
                ties.Add((tie, j, -sum[j] / tie.Values[tie.Columns[0] == j ? 0 : 1]));
                Add(tie, ties[^1].Factor);
                AddSlack(tie, ties[^1].Factor);
            }
        }

        double beta = isCover ? Cover(MeasureFromBounds()) : MeasureFromBounds();
        ties.ForEach(tie => Add(tie.Row, -tie.Factor));
        if (!double.IsFinite(beta) || Search(beta, isScaled) is not var (column, factor, roundsDown, depth))
        {
            return null;
        }

        HashSet<int> atUpper = [.. slacks.Where(slack => slack.IsUpper).Select(slack => slack.Column)];
        return (new([.. Terms], [.. ties.Select(tie => (tie.Row, tie.Column))], atUpper, column, factor, roundsDown), depth);
    }

    private bool IsNew(SourceRow row) => !Terms.Exists(term => term.Row == row);

    private (int Column, int Factor, bool RoundsDown, double Depth)? Search(double beta, bool isScaled)
    {
        // The integer variables that are off their nearer bounds, the farthest first; and then those at an upper bound.
        candidates.Clear();
        int inside = 0;
        for (int k = 0; k < slacks.Count; k++)
        {
            if (slacks[k] is { IsInteger: true, Column: >= 0 } slack && (slack.Value > Tolerance || slack.IsUpper))
            {
                candidates.Add((-slack.Value, k));
                inside += slack.Value > Tolerance ? 1 : 0;
            }
        }

        if (inside == 0)
        {
            return null;
        }

        candidates.Sort();
        IEnumerable<(int Column, double Size)> divisors = isScaled
            ? [(-1, 1)]
            : candidates
                .Select(candidate => (slacks[candidate.Position].Column, Size: Math.Abs(slacks[candidate.Position].Weight)))
                .DistinctBy(divisor => divisor.Size)
                .Take(MostDivisors);
        (int Column, double Scale, double Depth) best = (-1, 0, 0);
        foreach ((int column, double size) in divisors)
        {
            best = Depth(beta, 1 / size, roundsDown: false) is var depth && depth > best.Depth ? (column, 1 / size, depth) : best;
        }

        if (best.Depth == 0)
        {
            return null;
        }

        int factor = 1;
        for (int times = 2; times <= 8 && !isScaled; times *= 2)
        {
            (factor, best.Depth) =
                Depth(beta, times * best.Scale, roundsDown: false) is var depth && depth > 1.001 * best.Depth
                    ? (times, depth)
                    : (factor, best.Depth);
        }

        foreach ((_, int k) in candidates.Take(isScaled ? 0 : Math.Min(inside, MostFlips)))
        {
            Slack was = slacks[k];
            double turned = Turn(k, beta);
            if (
                double.IsFinite(turned)
                && Depth(turned, factor * best.Scale, roundsDown: false) is var depth
                && depth > 1.001 * best.Depth
            )
            {
                (beta, best.Depth) = (turned, depth);
            }
            else
            {
                slacks[k] = was;
            }
        }

        // A cut that needs no lemma is several times shorter.
        double plain = slacks.Exists(slack => !slack.IsInteger && slack.Weight < 0)
            ? 0
            : Depth(beta, factor * best.Scale, roundsDown: true);
        return plain > 0.7 * best.Depth ? (best.Column, factor, true, plain) : (best.Column, factor, false, best.Depth);
    }

    /// <summary>The cut's violation over its length, both in the space of the slacks.</summary>
    private double Depth(double beta, double scale, bool roundsDown)
    {
        double whole = Math.Floor((beta * scale) + 1e-9),
            f = (beta * scale) - whole;
        if (f is < 0.01 or > 0.99 || Math.Abs(whole) > 1e9)
        {
            return 0;
        }

        (double violation, double square) = (-(1 - f) * whole, 0);
        foreach (ref readonly Slack slack in CollectionsMarshal.AsSpan(slacks))
        {
            double weight = slack.Weight * scale,
                floor = Math.Floor(weight + 1e-9);
            double entry = slack.IsInteger
                ? ((1 - f) * floor) + (roundsDown ? 0 : Math.Max(0, weight - floor - f))
                : Math.Min(0, weight);
            violation += entry * slack.Value;
            square += entry * entry * slack.Length * slack.Length;
        }

        Work += 50 + (10 * slacks.Count);
        return violation > 1e-4 && square > 0 ? violation / Math.Sqrt(square) : 0;
    }

    /// <summary>Adds a slack for the nearer bound of each variable, and returns the right-hand side that is left.</summary>
    private double MeasureFromBounds()
    {
        double beta = rhs;
        foreach (int j in touched)
        {
            if (sum[j] != 0)
            {
                bool isUpper = bounds.High[j] - point[j] < point[j] - bounds.Low[j];
                double bound = isUpper ? bounds.High[j] : bounds.Low[j];
                slacks.Add(new(isUpper ? -sum[j] : sum[j], Math.Abs(point[j] - bound), 1, problem.IsInteger[j], j, isUpper));
                beta -= sum[j] * bound;
            }
        }

        Work += 300 + (30 * touched.Count);
        return beta;
    }

    /// <summary>
    /// Turns the slacks so that the sum reads as a knapsack, and then turns back those of a cover: variables that are nearly
    /// full, and do not fit in together. Returns the right-hand side that is left.
    /// </summary>
    private double Cover(double beta)
    {
        candidates.Clear();
        for (int k = 0; k < slacks.Count; k++)
        {
            if (
                slacks[k].Column is >= 0 and var j
                && bounds.High[j] - bounds.Low[j] is > 0 and < double.PositiveInfinity and var range
            )
            {
                beta = slacks[k].Weight < 0 ? Turn(k, beta) : beta;
                candidates.Add((slacks[k].Value > Tolerance ? (range - slacks[k].Value) / slacks[k].Weight : double.MaxValue, k));
            }
        }

        candidates.Sort();
        for (int next = 0; next < candidates.Count && beta >= 0; next++)
        {
            beta = Turn(candidates[next].Position, beta);
        }

        return beta;
    }

    /// <summary>Measures a variable from its other bound, and returns the right-hand side that is left.</summary>
    private double Turn(int k, double beta)
    {
        Slack was = slacks[k];
        double range = bounds.High[was.Column] - bounds.Low[was.Column];
        slacks[k] = was with { Weight = -was.Weight, Value = range - was.Value, IsUpper = !was.IsUpper };
        return beta - (was.Weight * range);
    }

    private void AddSlack(SourceRow row, double weight)
    {
        if (!row.Source.IsEquality)
        {
            slacks.Add(new(weight, Math.Max(0, row.Slack), row.Length, row.IsIntegral, -1, false));
        }
    }

    private void Add(SourceRow row, double factor)
    {
        for (int k = 0; k < row.Columns.Length; k++)
        {
            (int j, double change) = (row.Columns[k], factor * row.Values[k]);
            sum[j] = Math.Abs(sum[j] + change) <= 1e-10 * Math.Abs(change) ? 0 : sum[j] + change;
            if (!isTouched[j])
            {
                isTouched[j] = true;
                touched.Add(j);
            }
        }

        rhs += factor * row.Rhs;
        Work += 5 * row.Columns.Length;
    }

    /// <summary>The slack of a variable's bound, or of a row for the column −1, with its weight in the sum.</summary>
    private readonly record struct Slack(double Weight, double Value, double Length, bool IsInteger, int Column, bool IsUpper);
}
