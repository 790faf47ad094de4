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

    /// <summary>The steps of a batch with their sums, in the order of the file.</summary>
    public IEnumerable<Step> Insert(List<Step> batch, Workers workers)
    {
        Step[][] windows = [.. batch.Where(HasManyBounds).Chunk(Window)];
        workers.For(windows.Length, i => Share(windows[i]));
        foreach (Step sum in batch.SelectMany(step => step.Preamble ?? []))
        {
            steps.Number(sum);
        }

        return batch.SelectMany(step => step.Preamble?.Append(step) ?? [step]);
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
            int size = BitOperations.PopCount(set);
            long bytes = 0;
            ulong next = 0;
            long nextRank = 0;
            near.RemoveAll(group => BitOperations.PopCount(group.Steps & set) <= Statings);
            foreach (Shared group in near)
            {
                int kept = BitOperations.PopCount(group.Steps & set);
                bytes += kept == size ? group.Bytes : 0;
                if (kept < size && ((long)kept << 32) + group.Bytes is var rank && rank > nextRank)
                {
                    next = group.Steps & set;
                    nextRank = rank;
                }
            }

            long saving = (bytes * (size - Statings)) - (size * (TextCost.Index + 4)) - (2 * TextCost.Step);
            best = saving > best.Saving ? (set, saving) : best;
            set = next;
        }

        return best;
    }

    /// <summary>
    /// Finds the multiples of bounds that several steps have. Most have none, so only repeated hashes are looked at exactly.
    /// Of two multiples with one hash, the later stays in its steps.
    /// </summary>
    private static List<Bound> Match(Reason[] reasons)
    {
        Dictionary<int, Bound> bounds = [];
        var seen = new byte[BitOperations.RoundUpToPowerOf2((uint)(4 * reasons.Sum(reason => reason.Hashes.Length)))];
        foreach (Reason reason in reasons)
        {
            Array.ForEach(reason.Hashes, hash => seen[(hash >> 1) & (seen.Length - 1)] += 1);
        }

        foreach ((int i, Reason reason) in reasons.Index())
        {
            for (int k = 0; k < reason.Hashes.Length; k++)
            {
                if (reason.Hashes[k] != 0 && seen[(reason.Hashes[k] >> 1) & (seen.Length - 1)] > Statings)
                {
                    (Inequality row, Fraction factor) = reason.Step.Terms[k];
                    int number = reason.Step.Numbers[k];
                    ref Bound? bound = ref CollectionsMarshal.GetValueRefOrAddDefault(bounds, reason.Hashes[k], out bool isKnown);
                    bound ??= new(
                        new(row, factor / reason.Scale),
                        number,
                        TextCost.Digits(number) + TextCost.Of(factor / reason.Step.Divisor!.Value) + 2
                    );
                    bool isSame = !isKnown || (bound.Number == number && bound.Term.Factor * reason.Scale == factor);

                    // Where two edges of a path give the same term, the second stays in the step.
                    if (isSame && (bound.Steps & (1UL << i)) == 0)
                    {
                        bound.Steps |= 1UL << i;
                        reason.Bounds.Add((k, bound));
                    }
                }
            }
        }

        return [.. bounds.Values];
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

    /// <summary>Rewrites the steps of a window, and puts each sum before its first user.</summary>
    private void Share(Step[] window)
    {
        Reason[] reasons = Array.ConvertAll(window, Read);
        List<Shared> groups =
        [
            .. Match(reasons)
                .Where(bound => BitOperations.PopCount(bound.Steps) > Statings)
                .GroupBy(bound => bound.Steps)
                .Select(group => new Shared([.. group], group.Sum(bound => bound.Bytes)) { Steps = group.Key }),
        ];
        var total = new RowSum(steps.Problem.Dimension);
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
            Row row = total.Of(terms.Select(term => term with { Factor = term.Factor / divisor }));
            int[] numbers = Array.ConvertAll(summed, bound => bound.Number);
            Step sum = new(ViprRule.Linear, row, -1) { Terms = terms, Numbers = numbers, Divisor = divisor };
            (window[BitOperations.TrailingZeroCount(set)].Preamble ??= []).Add(sum);
            for (ulong rest = set; rest != 0; rest &= rest - 1)
            {
                Reason user = reasons[BitOperations.TrailingZeroCount(rest)];
                user.OnSums.Add((sum, user.Scale * divisor / user.Step.Divisor!.Value));
            }

            Array.ForEach(summed, bound => bound.Steps &= ~set);
            members.ForEach(group => group.Steps &= ~set);
            groups.RemoveAll(group => group.Gain <= 0);
        }

        foreach ((int i, Reason reason) in reasons.Index().Where(entry => entry.Item.OnSums.Count > 0))
        {
            reason.Step.IsSummed = new bool[reason.Step.Terms.Length];
            reason.Step.OnSums = [.. reason.OnSums];
            reason.Bounds.ForEach(term => reason.Step.IsSummed[term.Position] = (term.Bound.Steps & (1UL << i)) == 0);
        }
    }

    /// <summary>
    /// A step's scale is its multiple of the cutoff, or else its divisor. Each multiple of a bound gets a hash of its value at
    /// that scale, in floating point, and any other term gets 0.
    /// </summary>
    private Reason Read(Step step)
    {
        Fraction divisor = steps.DivisorOf(step);
        int cutoff = hasCutoff ? Array.IndexOf(step.Numbers, steps.Given) : -1;
        var reason = new Reason(step, cutoff < 0 ? divisor : step.Terms[cutoff].Factor, new int[step.Terms.Length]);
        double scale = reason.Scale.ToDouble();
        for (int k = 0; k < step.Terms.Length; k++)
        {
            ref readonly Multiple term = ref step.Terms[k];
            if (step.Cites(k) && IsBound(term.Of))
            {
                uint value = BitConverter.SingleToUInt32Bits((float)(term.Factor.ToDouble() / scale));
                reason.Hashes[k] = (int)(BitOperations.Crc32C((uint)step.Numbers[k], value * 31UL) >> 1) | 1;
            }
        }

        return reason;
    }

    /// <summary>A multiple of a bound, its number, the bytes that it takes, and the steps that spell it out.</summary>
    private sealed record Bound(Multiple Term, int Number, int Bytes)
    {
        public ulong Steps { get; set; }
    }

    /// <summary>
    /// A step, those of its bounds that others may share, and its multiples of the sums that replace some of them.
    /// </summary>
    private sealed record Reason(Step Step, Fraction Scale, int[] Hashes)
    {
        public List<(int Position, Bound Bound)> Bounds { get; } = [];

        public List<(Step Sum, Fraction Factor)> OnSums { get; } = [];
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
