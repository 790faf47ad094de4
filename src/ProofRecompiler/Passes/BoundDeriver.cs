using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// Derives bounds for a search and for mending. Rounded multipliers leave a little of each variable over, which only a bound can cancel; without
/// one, a leaf needs the long exact solution. So each missing bound that a single row implies becomes a lemma at the root.
/// Pruning drops those that no leaf comes to cite.
/// </summary>
internal static class BoundDeriver
{
    private const int MostSweeps = 16;

    /// <summary>Keeps the pass in proportion to a small proof about a large problem.</summary>
    private const int MostPerLeaf = 8;

    /// <param name="context">The tree.</param>
    /// <param name="leaves">Its leaves. The lemmas take at most half of the nodes that the theorem allows them.</param>
    public static void Run(PassContext context, long leaves)
    {
        long most = leaves * Math.Min(MostPerLeaf, context.NodesPerLeaf / 4);
        context.Tree.Root.PutBelow(Lemmas(context.Tree.Premises, most, context.Workers.Cancellation));
    }

    /// <summary>The lemmas, each with its proof on the right and resting on earlier ones only.</summary>
    public static List<TreeNode> Lemmas(Premises premises, long most, CancellationToken cancellation)
    {
        var bounds = new NodeRows(premises, onlyInnermostStrict: false);
        List<TreeNode> lemmas = [];
        for (int sweep = 0, before = -1; sweep < MostSweeps && lemmas.Count > before; sweep++)
        {
            before = lemmas.Count;
            var tightest =
                new OrderedDictionary<(int Column, int Side), (Fraction Limit, Inequality Source, int Sign, int Position)>();
            foreach (Inequality source in premises.Constraints)
            {
                cancellation.ThrowIfCancellationRequested();
                for (int sign = source.IsEquality ? -1 : 1; sign <= 1; sign += 2)
                {
                    foreach ((int position, Fraction limit) in Limits(source.Row, sign, bounds))
                    {
                        var key = (source.Row.Columns[position], sign * source.Row.Values[position].Sign);
                        if (!tightest.TryGetValue(key, out var known) || limit < known.Limit)
                        {
                            tightest[key] = (limit, source, sign, position);
                        }
                    }
                }
            }

            lemmas.AddRange(
                tightest
                    .Values.Take((int)Math.Min(int.MaxValue, most - before))
                    .Select(bound => Lemma(bound.Source, bound.Sign, bound.Position, bound.Limit, bounds))
            );
            lemmas[before..].ForEach(lemma => bounds.Push(lemma.LeftEdge!));
        }

        return lemmas;
    }

    /// <summary>The upper bounds that sign · row gives its entries that have none, each divided by the entry's size.</summary>
    private static IEnumerable<(int Position, Fraction Limit)> Limits(Row row, int sign, NodeRows bounds)
    {
        Fraction Least(int k) =>
            Integer.Abs(row.Values[k]) * (bounds.BoundOf(row.Columns[k], -sign * row.Values[k].Sign)?.Limit ?? 0);

        List<int> positions = Boundable(row, sign, bounds);
        Fraction total = Enumerable
            .Range(0, positions.Count == 0 ? 0 : row.Count)
            .Aggregate((Fraction)(sign * row.Bound), (sum, k) => sum + Least(k));
        return positions.Select(k => (k, (total - Least(k)) / Integer.Abs(row.Values[k])));
    }

    /// <summary>The entries of sign · row that lack an upper bound, where all the others have a lower one.</summary>
    private static List<int> Boundable(Row row, int sign, NodeRows bounds)
    {
        bool Lacks(int k, int side) => bounds.BoundOf(row.Columns[k], side * sign * row.Values[k].Sign) is null;

        List<int> open = [.. Enumerable.Range(0, row.Count).Where(k => Lacks(k, -1))];
        return open.Count > 1 ? [] : [.. (open.Count == 1 ? open : Enumerable.Range(0, row.Count)).Where(k => Lacks(k, 1))];
    }

    /// <summary>The bound that sign · row gives one of its entries, rounded up to an integer, with its proof.</summary>
    private static TreeNode Lemma(Inequality source, int sign, int position, Fraction limit, NodeRows bounds)
    {
        Row row = source.Row;
        Integer[] others = [.. row.Values.Select((value, k) => k == position ? 0 : sign * value)];
        Multiple[] terms = [new(source, sign * row.Denominator), .. bounds.Cancelling(Row.Of(row.Columns, others, 0))!];
        Integer size = Integer.Abs(row.Values[position]);
        var derived = new Row([row.Columns[position]], [sign * row.Values[position].Sign], limit.Ceiling(), 1);
        TreeNode lemma = TreeNode.Split(derived, isLemma: true, Change.ProvedAgain);
        lemma.Right = TreeNode.Leaf(new Refutation([.. terms, new(lemma.RightEdge!, size)]).Coprime());
        return lemma;
    }
}
