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
internal sealed class SharedSums : IStepList
{
    /// <summary>Sums are shared among this many steps in a row, each of which is one bit of a mask.</summary>
    private const int Window = 64;
    private const int MostPerWindow = 400;
    private const int LeastTerms = 12;

    /// <summary>Stating a sum takes its bounds' multipliers and about as much again for its row.</summary>
    private const int Statings = 2;

    private readonly StepGraph graph;
    private readonly IStepList steps;
    private readonly bool[] isBound;
    private readonly bool[] isCutoff;
    private readonly List<Sum> sums = [];

    // By step, where it cites sums: all that it cites, and its multiples of the sums.
    private readonly (int[] Cites, ViprTerm[] OnSums)?[] edits;

    public SharedSums(StepGraph graph, Workers workers)
    {
        (this.graph, steps, int count) = (graph, graph.Steps, graph.Uses.Length);
        (isBound, isCutoff, edits) = (new bool[count], new bool[count], new (int[], ViprTerm[])?[count]);
        for (int i = 0; i < graph.Given; i++)
        {
            isBound[i] = graph.Problem.Constraints[i].Row.Count == 1;
        }

        foreach (int step in graph.Used.Where(step => graph.Uses[step] > Statings))
        {
            int entries = steps.RowOf(step).Left.Count;
            (isBound[step], isCutoff[step]) = (entries == 1, entries == graph.Problem.Goal?.Count);
        }

        int[][] windows =
        [
            .. graph
                .Used.Where(step =>
                    steps.RuleOf(step) is ViprRule.Linear or ViprRule.Round
                    && steps.CitesOf(step).Count(cited => isBound[cited]) >= LeastTerms
                )
                .Chunk(Window),
        ];
        var found = new List<Sum>[windows.Length];
        workers.For(windows.Length, i => found[i] = Find(windows[i]));
        foreach ((int[] window, List<Sum> shared) in windows.Zip(found))
        {
            Apply(window, shared);
        }
    }

    public int Last => steps.Last;

    public int Count => edits.Length + sums.Count;

    public ViprRule RuleOf(int step) => step < edits.Length ? steps.RuleOf(step) : ViprRule.Linear;

    public int[] CitesOf(int step) =>
        step < edits.Length ? edits[step]?.Cites ?? steps.CitesOf(step) : sums[step - edits.Length].Cites;

    public ViprRow RowOf(int step) => step < edits.Length ? steps.RowOf(step) : sums[step - edits.Length].Row;

    public ViprTerm[] TermsOf(int step) =>
        step >= edits.Length ? sums[step - edits.Length].Terms
        : edits[step] is var (cites, onSums)
            ? [.. steps.TermsOf(step).Where(term => Array.BinarySearch(cites, term.Index) >= 0), .. onSums]
        : steps.TermsOf(step);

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

    private List<Sum> Find(int[] window)
    {
        var scales = new Fraction[window.Length];
        Dictionary<(int Bound, Fraction Multiplier), (ulong Steps, int Bytes)> terms = [];
        foreach ((int i, int step) in window.Index())
        {
            // A leaf's multiple of the objective sets its scale. The sign makes every step read as one with ≥.
            ViprTerm[] own = steps.TermsOf(step);
            int cutoff = Array.FindIndex(own, term => isCutoff[term.Index]);
            scales[i] = (cutoff < 0 ? 1 : Fraction.Abs(own[cutoff].Multiplier)) * (steps.RowOf(step).Sense < 0 ? -1 : 1);
            foreach (ViprTerm term in own.Where(term => isBound[term.Index]))
            {
                Fraction multiplier = term.Multiplier;
                ref var seen = ref CollectionsMarshal.GetValueRefOrAddDefault(
                    terms,
                    (term.Index, scales[i] == 1 ? multiplier : multiplier / scales[i]),
                    out bool isKnown
                );
                seen = (
                    seen.Steps | (1UL << i),
                    isKnown ? seen.Bytes : TextCost.Digits(term.Index) + TextCost.Of(multiplier) + 2
                );
            }
        }

        List<Shared> groups =
        [
            .. terms
                .Where(term => BitOperations.PopCount(term.Value.Steps) > Statings)
                .GroupBy(term => term.Value.Steps)
                .Select(group => new Shared(
                    [.. group.Select(term => new Term(RowSource.Path, term.Key.Bound, term.Key.Multiplier))],
                    group.Sum(term => term.Value.Bytes)
                )
                {
                    Steps = group.Key,
                }),
        ];
        List<Sum> found = [];
        for (
            int round = 0;
            round < MostPerWindow
                && groups.MaxBy(group => group.Bytes * (BitOperations.PopCount(group.Steps) - Statings)) is { } seed;
            round++
        )
        {
            if (BestSet(groups, seed.Steps) is not (var set, > 0))
            {
                groups.Remove(seed);
                continue;
            }

            List<Shared> members = groups.FindAll(group => (group.Steps & set) == set);
            found.Add(SumOf([.. members.SelectMany(group => group.Terms).OrderBy(term => term.Index)], set, scales));
            members.ForEach(group => group.Steps &= ~set);
            groups.RemoveAll(group => BitOperations.PopCount(group.Steps) <= Statings);
        }

        return found;
    }

    private Sum SumOf(Term[] bounds, ulong set, Fraction[] scales)
    {
        Fraction divisor = TextCost.BestScale(bounds).Divisor,
            rhs = 0;
        ViprTerm[] terms = Array.ConvertAll(bounds, term => new ViprTerm(term.Index, term.Multiplier / divisor));
        Dictionary<int, Fraction> left = [];
        foreach (ViprTerm term in terms)
        {
            ViprRow bound = graph.RowOf(term.Index);
            left[bound.Left.Columns[0]] =
                left.GetValueOrDefault(bound.Left.Columns[0]) + (term.Multiplier * bound.Left.Coefficient(0));
            rhs += term.Multiplier * bound.Rhs;
        }

        var row = new ViprRow(ViprVector.Of(SparseVector.Of(left.Select(entry => (entry.Key, entry.Value)))), 1, rhs);
        return new(row, terms, Array.ConvertAll(terms, term => term.Index), set, scales, divisor);
    }

    private void Apply(int[] window, List<Sum> shared)
    {
        int first = Count;
        sums.AddRange(shared);
        for (int i = 0; i < window.Length; i++)
        {
            (int Index, Sum Sum)[] used = [.. shared.Index().Where(sum => (sum.Item.Steps & (1UL << i)) != 0)];
            if (used.Length > 0)
            {
                ViprTerm[] onSums = Array.ConvertAll(used, sum => new ViprTerm(
                    first + sum.Index,
                    sum.Sum.Scales[i] * sum.Sum.Divisor
                ));
                int[] cites =
                [
                    .. steps.CitesOf(window[i]).Except(used.SelectMany(sum => sum.Sum.Cites)).Order(),
                    .. onSums.Select(term => term.Index),
                ];
                edits[window[i]] = (cites, onSums);
            }
        }
    }

    /// <summary>Terms that the same steps of a window have, and the bytes that they take in each.</summary>
    private sealed record Shared(Term[] Terms, long Bytes)
    {
        public ulong Steps { get; set; }
    }

    /// <summary>A step that some steps of a window cite, each with its own scale times the divisor.</summary>
    private sealed record Sum(ViprRow Row, ViprTerm[] Terms, int[] Cites, ulong Steps, Fraction[] Scales, Fraction Divisor);
}
