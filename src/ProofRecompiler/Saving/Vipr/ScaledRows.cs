using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// A step that derives a row has no freedom of scale, so its multipliers are fractions. Where many steps cite one row over the
/// same denominator, a further step divides that row once, and they cite it with integers.
/// </summary>
internal sealed class ScaledRows : IStepList
{
    private const long LargestDenominator = 1L << 40;
    private const int MostCandidates = 6;

    private readonly StepGraph graph;
    private readonly IStepList steps;
    private readonly List<(int Source, long Divisor)> copies = [];
    private readonly Dictionary<int, int> copyOf = [];

    // By step, where it cites a copy.
    private readonly int[]?[] cites;

    public ScaledRows(StepGraph graph, Workers workers)
    {
        (this.graph, steps, cites) = (graph, graph.Steps, new int[graph.Uses.Length][]);
        int[] deriving = Array.FindAll(graph.Used, step =>
            steps.RuleOf(step) is ViprRule.Linear or ViprRule.Round && steps.RowOf(step).Left.Count > 0
        );
        foreach (
            var row in Tally(deriving, workers)
                .GroupBy(pair => pair.Key.Row, pair => (pair.Key.Denominator, pair.Value))
                .OrderBy(row => row.Key)
        )
        {
            if (BestDivisor(row.Key, [.. row]) is > 1 and var divisor)
            {
                copyOf[row.Key] = Count;
                copies.Add((row.Key, divisor));
            }
        }

        workers.ForRanges(copies.Count == 0 ? 0 : deriving.Length, (start, end) =>
        {
            foreach (int step in deriving.AsSpan(start..end))
            {
                cites[step] = Array.ConvertAll(steps.TermsOf(step), term => Rescaled(term).Index);
            }
        });
    }

    public int Last => steps.Last;

    public int Count => cites.Length + copies.Count;

    public bool IsWeak => steps.IsWeak;

    public ViprRule RuleOf(int step) => step < cites.Length ? steps.RuleOf(step) : ViprRule.Linear;

    public int[] CitesOf(int step) =>
        step < cites.Length ? cites[step] ?? steps.CitesOf(step) : [copies[step - cites.Length].Source];

    public ViprRow RowOf(int step)
    {
        if (step < cites.Length)
        {
            return steps.RowOf(step);
        }

        (int source, long divisor) = copies[step - cites.Length];
        ViprRow row = graph.RowOf(source);
        SparseVector left = row.Left.Reduced();
        return new(
            ViprVector.Of(new SparseVector(left.Columns, Array.ConvertAll(left.Values, value => value / divisor))),
            row.Sense,
            row.Rhs / divisor
        );
    }

    public ViprTerm[] TermsOf(int step) =>
        step >= cites.Length ? [new(copies[step - cites.Length].Source, 1, copies[step - cites.Length].Divisor)]
        : cites[step] is null ? steps.TermsOf(step)
        : Array.ConvertAll(steps.TermsOf(step), Rescaled);

    /// <summary>The bytes that a multiplier loses. One more digit of the index is allowed for.</summary>
    private static double Saving(long denominator, long divisor) =>
        divisor % denominator == 0 ? Math.Max(0, TextCost.Digits(denominator) + 0.5 - Math.Log10(divisor / denominator)) : 0;

    private static bool IsShortFraction(ViprTerm term) => !term.Denominator.IsOne && term.Denominator <= LargestDenominator;

    private ViprTerm Rescaled(ViprTerm term) =>
        IsShortFraction(term)
        && copyOf.TryGetValue(term.Index, out int copy)
        && copies[copy - cites.Length].Divisor is var divisor
        && Saving(term.Denominator.Small, divisor) > 0
            ? new(copy, term.Numerator * (divisor / term.Denominator.Small), 1)
            : term;

    private Dictionary<(int Row, long Denominator), int> Tally(int[] deriving, Workers workers)
    {
        Dictionary<(int, long), int> counts = [];
        workers.ForRanges(deriving.Length, (start, end) =>
        {
            ViprTerm[] terms =
            [
                .. deriving[start..end]
                    .SelectMany(steps.TermsOf)
                    .Where(term => graph.Uses[term.Index] > 3 && IsShortFraction(term)),
            ];
            lock (counts)
            {
                foreach (ViprTerm term in terms)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(counts, (term.Index, term.Denominator.Small), out _)++;
                }
            }
        });
        return counts;
    }

    /// <summary>Tries the commonest denominators, and their common multiples. 1 is for a row that is best left alone.</summary>
    private long BestDivisor(int index, (long Denominator, int Count)[] seen)
    {
        ViprRow row = graph.RowOf(index);
        if (IsWeak && index < graph.Given && row.Left.Count == 1)
        {
            return 1;
        }

        long rowBytes = TextCost.Of(row.Half(1));
        (long Divisor, double Saving) best = (1, 0);
        Integer common = 1;
        Array.Sort(seen, (first, second) => (second.Count, first.Denominator).CompareTo((first.Count, second.Denominator)));
        foreach ((long denominator, _) in seen.Take(MostCandidates))
        {
            common = Integer.Lcm(common, denominator) is var wider && wider <= LargestDenominator ? wider : common;
            foreach (long divisor in (long[])[denominator, common.Small])
            {
                double saving =
                    seen.Sum(entry => entry.Count * Saving(entry.Denominator, divisor))
                    - (TextCost.Step + TextCost.Index + 3 + rowBytes + ((row.Left.Count + 1L) * (1 + TextCost.Digits(divisor))));
                best = saving > best.Saving ? (divisor, saving) : best;
            }
        }

        return best.Divisor;
    }
}
