using System.Numerics;
using ProofRecompiler.Solving.LinearProgramming;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Finds the rows for zero-half cuts: nearly tight integer rows whose sum has an odd right-hand side, and even entries on nearly
/// all variables that are off their bounds. Half of such a sum, rounded down, cuts the point off. It uses Gaussian elimination
/// modulo 2.
/// </summary>
internal sealed class ZeroHalfSums(NodeRows bounds, double[] point)
{
    private const int MostRows = 512;
    private const int MostColumns = 512;
    private const int MostSums = 60;

    /// <summary>A sum's cut is violated by half of what its slack and its odd entries leave of 1.</summary>
    private const double MostLoss = 0.9;

    /// <summary>Roughly the operations so far.</summary>
    public long Work { get; private set; }

    public SourceRow[][] Find(SourceRow[] sources)
    {
        SourceRow[] rows =
        [
            .. sources
                .Where(row =>
                    row.IsIntegral && row.Slack < MostLoss && row.Columns.Any(j => Distance(j) > RoundingChooser.Tolerance)
                )
                .OrderBy(row => row.Slack + (1e-4 * row.Columns.Length))
                .Take(MostRows),
        ];
        int[] columns =
        [
            .. rows.SelectMany(row => row.Columns)
                .Distinct()
                .Where(j => Distance(j) > RoundingChooser.Tolerance)
                .OrderByDescending(Distance),
        ];
        if (columns.Length > MostColumns || !Array.TrueForAll(columns, j => double.IsFinite(Distance(j))))
        {
            return [];
        }

        Dictionary<int, int> places = columns.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        List<Sum> open = [.. rows.Select((row, i) => Alone(row, i, places))];
        List<(double Loss, SourceRow[] Rows)> found = [];
        for (int place = 0; place < columns.Length && found.Count < 4 * MostSums; place++)
        {
            List<Sum> odd = open.FindAll(sum => (sum.Odd[place >> 6] >> place & 1) == 1);
            Sum? pivot = odd.MinBy(sum => sum.Slack + (1e-3 * sum.Count));
            open.Remove(pivot!);
            foreach (Sum sum in odd.Where(sum => sum != pivot))
            {
                sum.Add(pivot!);
                if (sum.IsOdd && sum.Slack + Members(sum.Odd).Take(20).Sum(k => Distance(columns[k])) is < MostLoss and var loss)
                {
                    found.Add((loss + (0.01 * sum.Count), [.. Members(sum.Rows).Select(i => rows[i])]));
                }
            }

            open.RemoveAll(sum => sum.Slack >= MostLoss);
            Work += (10 * open.Count) + (150 * odd.Count);
        }

        return [.. found.OrderBy(sum => sum.Loss).Take(MostSums).Select(sum => sum.Rows)];
    }

    private static IEnumerable<int> Members(ulong[] set)
    {
        for (int word = 0; word < set.Length; word++)
        {
            for (ulong bits = set[word]; bits != 0; bits &= bits - 1)
            {
                yield return (64 * word) + BitOperations.TrailingZeroCount(bits);
            }
        }
    }

    private double Nearest(int j) => bounds.High[j] - point[j] < point[j] - bounds.Low[j] ? bounds.High[j] : bounds.Low[j];

    private double Distance(int j) => Math.Abs(point[j] - Nearest(j));

    private Sum Alone(SourceRow row, int index, Dictionary<int, int> places)
    {
        var sum = new Sum { Slack = Math.Max(0, row.Slack), IsOdd = double.IsOddInteger(row.Rhs) };
        sum.Rows[index >> 6] = 1UL << index;
        for (int k = 0; k < row.Columns.Length; k++)
        {
            if (double.IsOddInteger(row.Values[k]))
            {
                sum.IsOdd ^= double.IsOddInteger(Nearest(row.Columns[k]));
                if (places.TryGetValue(row.Columns[k], out int place))
                {
                    sum.Odd[place >> 6] |= 1UL << place;
                }
            }
        }

        Work += 100 + (40 * row.Columns.Length);
        return sum;
    }

    /// <summary>A sum of rows modulo 2, with each variable measured from its nearer bound.</summary>
    private sealed class Sum
    {
        public ulong[] Rows { get; } = new ulong[MostRows / 64];

        /// <summary>The variables off their bounds whose entries are odd.</summary>
        public ulong[] Odd { get; } = new ulong[MostColumns / 64];

        /// <summary>Whether the right-hand side is odd.</summary>
        public bool IsOdd { get; set; }

        /// <summary>At least the slack of its rows.</summary>
        public double Slack { get; set; }

        public int Count { get; private set; } = 1;

        public void Add(Sum other)
        {
            (IsOdd, Slack, Count) = (IsOdd ^ other.IsOdd, Slack + other.Slack, 0);
            for (int word = 0; word < Rows.Length; word++)
            {
                Count += BitOperations.PopCount(Rows[word] ^= other.Rows[word]);
            }

            for (int word = 0; word < Odd.Length; word++)
            {
                Odd[word] ^= other.Odd[word];
            }
        }
    }
}
