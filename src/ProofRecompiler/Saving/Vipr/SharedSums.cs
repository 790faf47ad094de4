using System.Numerics;
using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Leaves near each other cancel many variables with the same multiples of the same bounds, up to each leaf's scale. A further
/// step adds up such a set of bounds once, and the leaves cite that.
/// </summary>
internal sealed class SharedSums(StepList steps, bool hasCutoff)
{
    /// <summary>Sums are shared among this many steps in a row, each of which is one bit of a mask.</summary>
    private const int Window = 64;

    /// <summary>The sets of steps that are tried in a window, which bounds the time that one takes.</summary>
    private const int MostTries = 400;

    /// <summary>A step with fewer bounds than this gains too little from a sum to be looked at.</summary>
    private const int LeastTerms = 12;

    /// <summary>Stating a sum takes its bounds' multipliers and about as much again for its row.</summary>
    private const int Statings = 2;

    public void Insert(Workers workers)
    {
        Step[][] windows =
        [
            .. steps.Needed().Select(number => steps[number]).Where(step => step.Terms.Count(IsBound) >= LeastTerms).Chunk(Window),
        ];
        var found = new List<(Step User, Step Sum, Inequality Row)>[windows.Length];
        workers.For(windows.Length, i => found[i] = Share(windows[i]));
        foreach ((Step user, Step sum, Inequality row) in found.SelectMany(sums => sums))
        {
            (user.Preamble ??= []).Add(row.Index = steps.Add(sum));
        }
    }

    /// <summary>
    /// A set of steps whose common terms save many bytes, and that saving. It starts from the steps of one term, and goes on to
    /// those of each further term that keeps most of them.
    /// </summary>
    private static (ulong Steps, long Saving) BestSet(List<Shared> groups, ulong set)
    {
        (ulong Steps, long Saving) best = (0, 0);
        for (List<Shared> near = [.. groups]; set != 0;)
        {
            (long bytes, ulong next, long nextRank, int size) = (0, 0, 0, BitOperations.PopCount(set));
            near.RemoveAll(group => BitOperations.PopCount(group.Steps & set) <= Statings);
            foreach (Shared group in near)
            {
                int kept = BitOperations.PopCount(group.Steps & set);
                bytes += kept == size ? group.Bytes : 0;
                (next, nextRank) =
                    kept < size && ((long)kept << 32) + group.Bytes is var rank && rank > nextRank
                        ? (group.Steps & set, rank)
                        : (next, nextRank);
            }

            long saving = (bytes * (size - Statings)) - (size * (TextCost.Index + 4)) - (2 * TextCost.Step);
            (best, set) = (saving > best.Saving ? (set, saving) : best, next);
        }

        return best;
    }

    private bool IsBound(Multiple term) => term.Of.Row.Count == 1 && term.Of.Source != RowSource.Goal && !steps.IsFree(term.Of);

    /// <summary>Rewrites the steps of a window. Returns the sums, each with its first user and the row that its users cite.</summary>
    private List<(Step User, Step Sum, Inequality Row)> Share(Step[] window)
    {
        var scales = new Fraction[window.Length];
        List<Multiple>[] reasons = Array.ConvertAll(window, step => (List<Multiple>)[.. steps.TermsOf(step)]);
        List<Shared> groups = Groups(reasons, scales);
        List<(Step, Step, Inequality)> sums = [];
        for (int tries = 0; tries < MostTries && groups.MaxBy(group => group.Gain) is { } seed; tries++)
        {
            if (BestSet(groups, seed.Steps) is not (var set, > 0))
            {
                groups.Remove(seed);
                continue;
            }

            List<Shared> members = groups.FindAll(group => (group.Steps & set) == set);
            Multiple[] bounds = [.. members.SelectMany(group => group.Terms)];
            (Fraction divisor, var sum) = (TextCost.BestScale(bounds), new RowSum(steps.Problem.Dimension));
            Array.ForEach(bounds, bound => sum.Add(bound.Of.Row, bound.Factor / divisor));
            (var row, HashSet<int> summed) = (new Inequality(sum.ToRow()), [.. bounds.Select(bound => bound.Of.Index)]);
            sums.Add((window[BitOperations.TrailingZeroCount(set)], new(ViprRule.Linear, row.Row, -1) { Terms = bounds, Divisor = divisor }, row));
            foreach (int i in Enumerable.Range(0, window.Length).Where(i => (set & (1UL << i)) != 0))
            {
                reasons[i].RemoveAll(term => summed.Contains(steps.NumberOf(term.Of)));
                reasons[i].Add(new(row, scales[i] * divisor));
                (window[i].Terms, window[i].Divisor) = ([.. reasons[i]], 1);
            }

            members.ForEach(group => group.Steps &= ~set);
            groups.RemoveAll(group => group.Gain <= 0);
        }

        return sums;
    }

    /// <summary>Sorts the multiples of bounds by the steps that have them, and sets each step's scale: its multiple of the cutoff.</summary>
    private List<Shared> Groups(List<Multiple>[] reasons, Fraction[] scales)
    {
        Dictionary<(int Bound, Fraction Factor), (Inequality Of, ulong Steps, int Bytes)> terms = [];
        foreach ((int i, List<Multiple> reason) in reasons.Index())
        {
            Multiple onCutoff = reason.Find(term => hasCutoff && steps.NumberOf(term.Of) == steps.Given);
            scales[i] = onCutoff.Factor.IsZero ? 1 : onCutoff.Factor;
            foreach ((Inequality bound, Fraction factor) in reason.Where(IsBound))
            {
                var key = (bound.Index, scales[i] == 1 ? factor : factor / scales[i]);
                ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(terms, key, out bool isKnown);
                seen = (bound, seen.Steps | (1UL << i), isKnown ? seen.Bytes : TextCost.Digits(bound.Index) + TextCost.Of(factor) + 2);
            }
        }

        return
        [
            .. terms
                .Where(term => BitOperations.PopCount(term.Value.Steps) > Statings)
                .GroupBy(term => term.Value.Steps, term => (Term: new Multiple(term.Value.Of, term.Key.Factor), term.Value.Bytes))
                .Select(group => new Shared([.. group.Select(entry => entry.Term)], group.Sum(entry => entry.Bytes)) { Steps = group.Key }),
        ];
    }

    /// <summary>Terms that the same steps of a window have, and the bytes that they take in each.</summary>
    private sealed class Shared(Multiple[] terms, long bytes)
    {
        public Multiple[] Terms => terms;

        public long Bytes => bytes;

        public ulong Steps { get; set; }

        public long Gain => bytes * (BitOperations.PopCount(Steps) - Statings);
    }
}
