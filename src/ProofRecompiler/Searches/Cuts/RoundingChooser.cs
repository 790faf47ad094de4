using System.Runtime.InteropServices;
using ProofRecompiler.LinearProgramming;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Searches.Cuts;

/// <summary>
/// Holds a sum of rows in floating point, and looks for the bounds and the divisor with which its rounding cuts a point off
/// best, as Marchand and Wolsey's heuristic does.
/// </summary>
internal sealed class RoundingChooser(Problem problem, NodeRows bounds)
{
    public const double Tolerance = 1e-6;

    private const int MostDivisors = 6;
    private const int MostFlips = 12;

    private readonly double[] sum = new double[problem.Dimension];
    private readonly bool[] isTouched = new bool[problem.Dimension];
    private readonly List<int> touched = [];
    private readonly List<Slack> slacks = [];
    private double rhs;

    public double[] Point { get; set; } = [];

    /// <summary>For each continuous variable, a row that ties it to one integer variable and is as near as its bounds, if any.</summary>
    public SourceRow?[] Ties { get; } = new SourceRow?[problem.Dimension];

    public List<(SourceRow Row, Fraction Factor)> Terms { get; } = [];

    /// <summary>Roughly the floating-point operations so far.</summary>
    public long Work { get; private set; }

    /// <summary>The variables of the sum.</summary>
    public IEnumerable<int> Support => touched.Where(j => sum[j] != 0);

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

    public double DistanceToBound(int column) =>
        Math.Min(Point[column] - bounds.Low[column], bounds.High[column] - Point[column]);

    /// <summary>The best recipe and how far its cut lies from the point, or null if none cuts the point off.</summary>
    /// <param name="isScaled">Whether the sum is already at the scale at which it is to be rounded.</param>
    public (CutRecipe Recipe, double Depth)? Choose(bool isScaled)
    {
        slacks.Clear();
        Terms.ForEach(term => AddSlack(term.Row, term.Factor.ToDouble()));
        List<(SourceRow Row, int Column, double Factor)> ties = [];
        for (int k = 0, count = isScaled ? 0 : touched.Count; k < count; k++)
        {
            if (touched[k] is var j && sum[j] != 0 && Ties[j] is { } tie)
            {
                ties.Add((tie, j, -sum[j] / tie.Values[tie.Columns[0] == j ? 0 : 1]));
                Add(tie, ties[^1].Factor);
                AddSlack(tie, ties[^1].Factor);
            }
        }

        double beta = MeasureFromBounds();
        ties.ForEach(tie => Add(tie.Row, -tie.Factor));
        if (!double.IsFinite(beta) || Search(beta, isScaled) is not var (column, factor, roundsDown, depth))
        {
            return null;
        }

        HashSet<int> atUpper = [.. slacks.Where(slack => slack.IsUpper).Select(slack => slack.Column)];
        return (new([.. Terms], [.. ties.Select(tie => (tie.Row, tie.Column))], atUpper, column, factor, roundsDown), depth);
    }

    private (int Column, int Factor, bool RoundsDown, double Depth)? Search(double beta, bool isScaled)
    {
        int[] inside =
        [
            .. Enumerable
                .Range(0, slacks.Count)
                .Where(k => slacks[k] is { IsInteger: true, Column: >= 0, Value: > Tolerance })
                .OrderByDescending(k => slacks[k].Value),
        ];
        IEnumerable<(int Column, double Size)> divisors = isScaled
            ? [(-1, 1)]
            : slacks
                .Where(slack => slack is { IsInteger: true, Column: >= 0 } && (slack.Value > Tolerance || slack.IsUpper))
                .OrderByDescending(slack => slack.Value)
                .Select(slack => (slack.Column, Size: Math.Abs(slack.Weight)))
                .DistinctBy(divisor => divisor.Size)
                .Take(MostDivisors);
        (int Column, double Scale, double Depth) best = (-1, 0, 0);
        foreach ((int column, double size) in inside.Length == 0 ? [] : divisors)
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

        foreach (int k in inside.Take(isScaled ? 0 : MostFlips))
        {
            Slack was = slacks[k];
            double range = bounds.High[was.Column] - bounds.Low[was.Column];
            slacks[k] = was with { Weight = -was.Weight, Value = range - was.Value, IsUpper = !was.IsUpper };
            if (
                double.IsFinite(range)
                && Depth(beta - (was.Weight * range), factor * best.Scale, roundsDown: false) is var depth
                && depth > 1.001 * best.Depth
            )
            {
                (beta, best.Depth) = (beta - (was.Weight * range), depth);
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
                bool isUpper = bounds.High[j] - Point[j] < Point[j] - bounds.Low[j];
                double bound = isUpper ? bounds.High[j] : bounds.Low[j];
                slacks.Add(new(isUpper ? -sum[j] : sum[j], Math.Abs(Point[j] - bound), 1, problem.IsInteger[j], j, isUpper));
                beta -= sum[j] * bound;
            }
        }

        Work += 300 + (30 * touched.Count);
        return beta;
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
