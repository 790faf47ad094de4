using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Lean;

/// <summary>A leaf as `Weights` in Trees.lean, and what its check takes.</summary>
/// <param name="Text">The term.</param>
/// <param name="Premises">The number of each premise that it cites, and the premise's terms.</param>
/// <param name="Groups">Its numerals.</param>
/// <param name="DigitBits">The least width of a digit that rules out carries.</param>
/// <param name="WeightBits">How much wider the header's digits must be.</param>
/// <param name="Digits">How many digits the products and sums have in all, which the kernel keeps until its theorem ends.</param>
internal sealed record EncodedLeaf(
    string Text,
    (int Number, int Terms)[] Premises,
    int Groups,
    int DigitBits,
    int WeightBits,
    long Digits
);

/// <summary>Turns the multipliers of leaves into whole weights on the rows as Lean scales them, in groups that are cheap to add.</summary>
internal sealed class LeafEncoder
{
    private const int TermsInNumeral = 96;
    private const int DigitsInNumeral = 2400;

    /// <summary>The most groups that are chained, and so nested; more are chained by function composition, in halves.</summary>
    private const int ChainLength = 24;

    private readonly Node[] nodes;
    private readonly NumberedTree tree;
    private readonly Columns columns;
    private readonly Premise[] rows;
    private readonly Premise? goal;

    /// <summary>Short rows are added within windows of so many columns. Near √n, the windows and their shifts cost alike.</summary>
    private readonly int window;

    public LeafEncoder(BranchingProof proof, NumberedTree tree, Columns columns)
    {
        (nodes, this.tree, this.columns) = (proof.Nodes, tree, columns);
        rows = Array.ConvertAll(proof.Problem.Constraints, constraint => Describe(constraint.Row));
        goal = proof.Problem.Goal is { } row ? Describe(row) : null;
        window = Math.Max(256, 1 << ((int.Log2(Math.Max(columns.Count, 1)) / 2) + 2));
    }

    public EncodedLeaf[] Encode(Workers workers)
    {
        var leaves = new EncodedLeaf[tree.Leaves.Length];
        var edges = new Premise[nodes.Length];
        workers.ForRanges(nodes.Length, (start, end) =>
        {
            for (int i = Math.Max(start, 1); i < end; i++)
            {
                edges[i] = Describe(tree.Shape.IsLeftChild(i) ? nodes[i - 1].Split! : nodes[tree.Shape.Parents[i]].RightEdge());
            }
        });
        workers.ForRanges(leaves.Length, (start, end) =>
        {
            List<int> path = [.. tree.Shape.PathTo(tree.Leaves[start])];
            for (int i = tree.Leaves[start], leaf = start; leaf < end; i++)
            {
                if (leaf > start)
                {
                    path.RemoveRange(tree.Shape.Depths[i] - 1, path.Count - tree.Shape.Depths[i] + 1);
                    path.Add(i);
                }

                if (nodes[i].IsLeaf)
                {
                    leaves[leaf++] = Encode(Array.ConvertAll(nodes[i].Farkas!, term => Cite(term, path, edges)));
                }
            }
        });
        return leaves;
    }

    /// <summary>The numbers are those of `Refutation.premise` in Claims.lean. The odd side of an equation is its negation.</summary>
    private Citation Cite(Term term, List<int> path, Premise[] edges)
    {
        bool isNegated = term.Multiplier.Sign < 0;
        (int pair, bool isOdd, Premise premise) = term.Source switch
        {
            RowSource.Constraint => (tree.Leaves.Length + term.Index, isNegated, rows[term.Index]),
            RowSource.Path when path[term.Index] is var node => (
                tree.Number(tree.Shape.Parents[node]),
                !tree.Shape.IsLeftChild(node),
                edges[node]
            ),
            _ => (0, false, goal!),
        };
        return new(
            (2 * pair) + (isOdd ? 1 : 0),
            premise,
            premise.IsNegative != isNegated,
            Fraction.Abs(term.Multiplier) / premise.Scale
        );
    }

    private EncodedLeaf Encode(Citation[] citations)
    {
        Integer common = citations.Aggregate(Integer.One, (lcm, cited) => Integer.Lcm(lcm, cited.Weight.Denominator));
        Integer divisor = citations.Aggregate(Integer.Zero, (gcd, cited) => Integer.Gcd(gcd, cited.Weight.Numerator));
        (Integer mass, Integer weightBound, long digits) = (0, 0, 0);
        List<string> groups = [];
        List<(string Value, int Index)> entries = [];
        foreach (var kind in citations.GroupBy(cited => (Window: WindowOf(cited.Premise), cited.IsNegative)))
        {
            int first = Math.Max(kind.Key.Window, 0) * window;
            (int width, int span) = (0, 0);
            foreach (Citation cited in kind)
            {
                Integer weight = cited.Weight.Numerator / divisor * (common / cited.Weight.Denominator);
                mass += weight * cited.Premise.Mass;
                entries.Add((weight.ToString(), cited.Number + 1));
                (width, span) = (Math.Max(width, entries[^1].Value.Length), Math.Max(span, cited.Premise.Last - first));
                if (entries.Count == TermsInNumeral || entries.Count * width > DigitsInNumeral)
                {
                    Close();
                }
            }

            Close();

            void Close()
            {
                if (entries.Count > 0)
                {
                    groups.Add($"{(kind.Key.IsNegative ? "down" : "up")} {LeanText.Numeral(entries, first)}");
                    weightBound +=
                        entries.Count
                        * Integer.Pow(10, width + LeanText.Digits(Math.Max(first, entries.Max(entry => entry.Index))));
                    digits += (2L * entries.Count * (span + 8)) + (2L * columns.Count);
                    entries.Clear();
                    (width, span) = (0, 0);
                }
            }
        }

        return new(
            Chain(groups),
            Array.ConvertAll(citations, cited => (cited.Number, cited.Premise.Terms)),
            groups.Count,
            mass.BitLength,
            weightBound.BitLength,
            digits
        );
    }

    private static string Chain(List<string> groups)
    {
        if (groups.Count > ChainLength)
        {
            return $"({LeanText.Joined([.. groups], (left, right) => $"(chain ({left})\n    ({right}))")} .done)";
        }

        var text = new StringBuilder();
        groups.ForEach(group => text.Append(text.Length == 0 ? "(" : " (").Append(group));
        return text.Append(" .done").Append(')', groups.Count).ToString();
    }

    /// <summary>−1 for a long row, which would make the sum of any window long.</summary>
    private int WindowOf(Premise premise) => premise.Last - premise.First < window ? premise.First / window : -1;

    private Premise Describe(Row row)
    {
        (int first, int last, bool isNegative, Integer mass) = (
            row.Count == 0 ? 0 : int.MaxValue,
            0,
            false,
            Integer.Abs(row.Bound) + 1
        );
        for (int k = 0; k < row.Count; k++)
        {
            int number = columns.Of(row.Columns[k]);
            first = Math.Min(first, number);
            (last, isNegative) = number >= last ? (number, row.Values[k].Sign < 0) : (last, isNegative);
            mass += Integer.Abs(row.Values[k]);
        }

        return new(row.Count, first, last, isNegative, mass, row.Denominator);
    }

    /// <summary>A row times its scale, packed: a number with the sign of its last coefficient, and digits that add up to the mass.</summary>
    private sealed record Premise(int Terms, int First, int Last, bool IsNegative, Integer Mass, Integer Scale);

    private readonly record struct Citation(int Number, Premise Premise, bool IsNegative, Fraction Weight);
}
