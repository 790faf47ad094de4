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
            .. steps.Needed().Select(number => steps[number]).Where(step => HasManyBounds(step)).Chunk(Window),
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

    private bool IsBound(Inequality row) => row.Row.Count == 1 && !row.Row.IsStrict && !steps.IsFree(row);

    private bool HasManyBounds(Step step)
    {
        int bounds = 0;
        for (int k = 0; k < step.Terms.Length && bounds < LeastTerms; k++)
        {
            bounds += IsBound(step.Terms[k].Of) ? 1 : 0;
        }

        return bounds == LeastTerms;
    }

    /// <summary>Rewrites the steps of a window. Returns the sums in order, each with its first user.</summary>
    private List<(Step User, Step Sum, Inequality Row)> Share(Step[] window)
    {
        Dictionary<Key, Bound> bounds = [];
        Reason[] reasons = [.. window.Select((step, i) => Read(step, 1UL << i, bounds))];
        List<Shared> groups =
        [
            .. bounds
                .Values.Where(bound => BitOperations.PopCount(bound.Steps) > Statings)
                .GroupBy(bound => bound.Steps)
                .Select(group => new Shared([.. group], group.Sum(bound => bound.Bytes)) { Steps = group.Key }),
        ];
        (List<(Step, Step, Inequality)> sums, var total) = ([], new RowSum(steps.Problem.Dimension));
        for (int tries = 0; tries < MostTries && groups.MaxBy(group => group.Gain) is { } seed; tries++)
        {
            if (BestSet(groups, seed.Steps) is not (var set, > 0))
            {
                groups.Remove(seed);
                continue;
            }

            List<Shared> members = groups.FindAll(group => (group.Steps & set) == set);
            Bound[] summed = [.. members.SelectMany(group => group.Bounds)];
            Multiple[] terms = Array.ConvertAll(summed, bound => bound.Term);
            Fraction divisor = TextCost.BestScale(terms);
            total.Clear();
            Array.ForEach(terms, term => total.Add(term.Of.Row, term.Factor / divisor));
            var row = new Inequality(total.ToRow());
            Step sum = new(ViprRule.Linear, row.Row, -1) { Terms = terms, Divisor = divisor };
            sums.Add((window[BitOperations.TrailingZeroCount(set)], sum, row));
            for (ulong rest = set; rest != 0; rest &= rest - 1)
            {
                Reason user = reasons[BitOperations.TrailingZeroCount(rest)];
                user.OnSums.Add(new(row, user.Scale * divisor));
            }

            Array.ForEach(summed, bound => bound.Steps &= ~set);
            members.ForEach(group => group.Steps &= ~set);
            groups.RemoveAll(group => group.Gain <= 0);
        }

        HashSet<int> numbers = [];
        foreach ((int i, Reason reason) in reasons.Index().Where(entry => entry.Item.OnSums.Count > 0))
        {
            numbers.Clear();
            numbers.UnionWith(reason.Bounds.Where(bound => (bound.Steps & (1UL << i)) == 0).Select(bound => bound.Term.Of.Index));
            window[i].IsSummed = Array.ConvertAll(window[i].Terms, term => numbers.Contains(steps.NumberOf(term.Of)));
            window[i].OnSums = [.. reason.OnSums];
        }

        return sums;
    }

    /// <summary>Notes a step's multiples of bounds under its bit. Its multiple of the cutoff, if it has one, sets its scale.</summary>
    private Reason Read(Step step, ulong bit, Dictionary<Key, Bound> bounds)
    {
        ArraySegment<Multiple> terms = steps.TermsOf(step);
        Fraction onCutoff = hasCutoff ? terms.FirstOrDefault(term => steps.NumberOf(term.Of) == steps.Given).Factor : 0;
        var reason = new Reason(new(terms.Count), onCutoff.IsZero ? 1 : onCutoff);
        for (int k = 0; k < terms.Count; k++)
        {
            if (terms[k] is var (row, factor) && IsBound(row))
            {
                var key = new Key(row.Index, onCutoff.IsZero ? factor : factor / onCutoff);
                ref Bound? bound = ref CollectionsMarshal.GetValueRefOrAddDefault(bounds, key, out _);
                bound ??= new(new(row, key.Factor), TextCost.Digits(row.Index) + TextCost.Of(factor) + 2);
                bound.Steps |= bit;
                reason.Bounds.Add(bound);
            }
        }

        return reason;
    }

    /// <summary>A bound's number, and its multiplier at the common scale.</summary>
    private readonly record struct Key(int Number, Fraction Factor)
    {
        public override int GetHashCode() =>
            (Number * 1_000_003) + (Factor.Numerator.GetHashCode() * 8191) + Factor.Denominator.GetHashCode();
    }

    /// <summary>A multiple of a bound, the bytes that it takes, and the steps that spell it out.</summary>
    private sealed record Bound(Multiple Term, int Bytes)
    {
        public ulong Steps { get; set; }
    }

    /// <summary>A step's bounds and scale, and its multiples of the sums that replace some of those.</summary>
    private sealed record Reason(List<Bound> Bounds, Fraction Scale)
    {
        public List<Multiple> OnSums { get; } = [];
    }

    /// <summary>Bounds that the same steps of a window have, and the bytes that they take in each.</summary>
    private sealed class Shared(Bound[] bounds, long bytes)
    {
        public Bound[] Bounds => bounds;

        public long Bytes => bytes;

        public ulong Steps { get; set; }

        public long Gain => bytes * (BitOperations.PopCount(Steps) - Statings);
    }
}
