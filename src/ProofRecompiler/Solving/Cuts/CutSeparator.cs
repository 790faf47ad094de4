using System.Collections.Concurrent;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Proposes cuts that are short to state and to prove: roundings of single rows, of a few rows joined along continuous
/// variables, and of those rows of the simplex tableau whose multipliers are small fractions.
/// </summary>
internal sealed class CutSeparator(Problem problem, NodeRows bounds, Workers workers)
{
    private const double Tolerance = RoundingChooser.Tolerance;
    private const int MostJoined = 6;
    private const int MostTableauRows = 30;
    private const int LargestDenominator = 1000;
    private const int RowsInTask = 8;

    private readonly ConcurrentBag<RoundingChooser> idleChoosers = [];
    private readonly Dictionary<Inequality, SourceRow> known = [];
    private readonly double[] point = new double[problem.Dimension];
    private readonly SourceRow?[] ties = new SourceRow?[problem.Dimension];

    // By variable: how far a continuous one is from all that bounds it. A sum is better without those that have room.
    private readonly double[] room = new double[problem.Dimension];
    private long work;

    public long Work => work;

    /// <summary>Whether it looks for cover and zero-half cuts too.</summary>
    public bool IsWide { get; init; }

    /// <summary>Recipes that cut off the relaxation's point, the deepest first.</summary>
    /// <param name="relaxation">Solved, and not empty.</param>
    /// <param name="rows">The rows that they may use.</param>
    public IEnumerable<CutRecipe> Propose(IRelaxation relaxation, IEnumerable<Inequality> rows)
    {
        relaxation.Point.CopyTo(point);
        SourceRow[] sources = [.. rows.Where(row => row.Row.Count > 1).Select(SourceOf).OfType<SourceRow>()];
        Array.ForEach(sources, row => row.MoveTo(point));
        work += 10L * (sources.Sum(row => row.Columns.Length) + point.Length);
        FindTies(sources);
        SourceRow[] tight = Array.FindAll(sources, row => row.Slack <= 0.1 * row.Length && !IsTie(row));
        ILookup<int, SourceRow> through = tight
            .Where(row => !row.IsIntegral)
            .OrderBy(row => (row.Slack > Tolerance * row.Length, row.Source.Source == RowSource.Path, row.Columns.Length))
            .SelectMany(row => row.Columns.Where(j => room[j] > Tolerance), (row, column) => (row, column))
            .ToLookup(pair => pair.column, pair => pair.row);
        Weighted[][] tableau =
        [
            .. Enumerable
                .Range(0, point.Length)
                .Where(j => problem.IsInteger[j] && Fractionality(j) > 0.02)
                .OrderByDescending(Fractionality)
                .Take(MostTableauRows)
                .Select(relaxation.Tableau)
                .OfType<Weighted[]>(),
        ];

        var halves = new ZeroHalfSums(bounds, point);
        SourceRow[][] sums = IsWide ? halves.Find(sources) : [];
        SourceRow[] knapsacks = IsWide
            ? Array.FindAll(tight, row => row.IsIntegral && row.Source.Row.Values.Any(value => value.BitLength > 1))
            : [];
        work += halves.Work;

        // Each row is tried with both signs.
        int signed = 2 * (tight.Length + tableau.Length);
        var found = new (CutRecipe Recipe, double Depth)?[signed + sums.Length + knapsacks.Length];
        workers.For((found.Length + RowsInTask - 1) / RowsInTask, task =>
        {
            RoundingChooser chooser = idleChoosers.TryTake(out RoundingChooser? idle) ? idle : new(problem, bounds, point, ties);
            long before = chooser.Work;
            for (int k = task * RowsInTask; k < Math.Min(found.Length, (task + 1) * RowsInTask); k++)
            {
                (int i, int sign) = (k / 2, 1 - (2 * (k % 2)));
                chooser.Clear();
                found[k] =
                    k >= signed + sums.Length ? FromCover(chooser, knapsacks[k - signed - sums.Length])
                    : k >= signed ? FromHalves(chooser, sums[k - signed])
                    : i >= tight.Length ? FromTableau(chooser, tableau[i - tight.Length], sign)
                    : sign > 0 || tight[i].Source.IsEquality || !tight[i].IsIntegral ? Join(chooser, tight[i], sign, through)
                    : null;
            }

            Interlocked.Add(ref work, chooser.Work - before);
            idleChoosers.Add(chooser);
        });
        return found.Where(cut => cut is not null).OrderByDescending(cut => cut!.Value.Depth).Select(cut => cut!.Value.Recipe);

        double Fractionality(int j) => Math.Abs(point[j] - Math.Round(point[j]));
    }

    private static (CutRecipe, double)? FromCover(RoundingChooser chooser, SourceRow knapsack)
    {
        chooser.Add(knapsack, 1);
        return chooser.Choose(isScaled: false, isCover: true);
    }

    private static (CutRecipe, double)? FromHalves(RoundingChooser chooser, SourceRow[] rows)
    {
        Array.ForEach(rows, row => chooser.Add(row, Fraction.Of(1, 2)));
        return chooser.Choose(isScaled: true);
    }

    /// <summary>
    /// The least denominator of a fraction that is nearly this number, by its continued fraction; or one past the limit.
    /// </summary>
    private static long DenominatorOf(double value)
    {
        (long before, long denominator) = (0, 1);
        for (
            double rest = value;
            denominator <= LargestDenominator && Math.Abs((value * denominator) - Math.Round(value * denominator)) > 1e-7;

        )
        {
            rest = 1 / (rest - Math.Floor(rest));
            (before, denominator) = (denominator, before + ((long)Math.Min(rest, LargestDenominator + 1) * denominator));
        }

        return denominator;
    }

    private SourceRow? SourceOf(Inequality row) =>
        known.GetValueOrDefault(row)
        ?? (row.Row.IsStrict || row.Row.MaxBits > SourceRow.MostBits ? null : known[row] = new(row, problem));

    private bool IsTie(SourceRow row) =>
        row.Columns is [int first, int second] && problem.IsInteger[first] != problem.IsInteger[second];

    private static double Gap(SourceRow tie, int column) => tie.Slack / Math.Abs(tie.Values[tie.Columns[0] == column ? 0 : 1]);

    private void FindTies(SourceRow[] sources)
    {
        Array.Clear(ties);
        for (int j = 0; j < room.Length; j++)
        {
            room[j] = problem.IsInteger[j] ? 0 : Math.Min(point[j] - bounds.Low[j], bounds.High[j] - point[j]);
        }

        foreach (SourceRow row in sources.Where(IsTie))
        {
            int column = row.Columns[problem.IsInteger[row.Columns[0]] ? 1 : 0];
            if (Gap(row, column) is var gap && gap <= room[column] + 1e-9)
            {
                (ties[column], room[column]) = (row, gap);
            }
        }
    }

    /// <summary>Adds rows to a first one, each to cancel the loosest variable, until the sum gives a cut.</summary>
    private (CutRecipe, double)? Join(RoundingChooser chooser, SourceRow first, int sign, ILookup<int, SourceRow> through)
    {
        chooser.Add(first, sign);
        while (true)
        {
            if (chooser.Choose(isScaled: false) is var cut && (cut is not null || chooser.Terms.Count == MostJoined))
            {
                return cut;
            }

            (SourceRow? next, int column) = chooser.Loosest(room, through);
            if (next is null)
            {
                return null;
            }

            Fraction entry = chooser.Terms.Aggregate(Fraction.Zero, (sum, term) =>
                sum + (term.Factor * term.Row.ExactAt(column))
            );
            chooser.Add(next, -entry / next.ExactAt(column));
        }
    }

    private (CutRecipe, double)? FromTableau(RoundingChooser chooser, Weighted[] weights, int sign)
    {
        long common = 1;
        foreach ((Inequality of, double weight) in weights.Where(term => term.Of.Row.Count > 1))
        {
            double factor = sign * weight / of.Row.Denominator.ToDouble();
            if (!known.TryGetValue(of, out SourceRow? row) || !double.IsFinite(factor))
            {
                return null;
            }

            // A whole multiple of an integral row changes nothing in the cut but its size.
            factor -= row.IsIntegral ? Math.Round(factor) : 0;
            if ((common *= DenominatorOf(factor * common)) > LargestDenominator)
            {
                return null;
            }

            if (Integer.Round(factor * common) is { IsZero: false } numerator)
            {
                chooser.Add(row, Fraction.Of(numerator, common));
            }
        }

        return chooser.Choose(isScaled: true);
    }
}
