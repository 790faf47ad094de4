using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>A tree in the numbers of `Tree` in Trees.lean: leaves from the left, and an inner node by the first leaf on its right.</summary>
internal sealed class NumberedTree
{
    private const int NodesInNumeral = 16;
    private const int TermsInNumeral = 24;

    private readonly Node[] nodes;

    /// <summary>By position: the first leaf below, the one after the last, and the right child.</summary>
    private readonly int[] starts,
        stops,
        rights;

    public NumberedTree(Node[] nodes)
    {
        this.nodes = nodes;
        Shape = new(nodes);
        Leaves = [.. Enumerable.Range(0, nodes.Length).Where(i => nodes[i].IsLeaf)];
        (starts, stops, rights) = (new int[nodes.Length], new int[nodes.Length], new int[nodes.Length]);
        for (int i = nodes.Length - 1, leaf = Leaves.Length; i >= 0; i--)
        {
            starts[i] = nodes[i].IsLeaf ? --leaf : leaf;
            stops[i] = nodes[i].IsLeaf ? leaf + 1 : stops[rights[i]];
            if (i > 0 && !Shape.IsLeftChild(i))
            {
                rights[Shape.Parents[i]] = i;
            }
        }
    }

    public TreeShape Shape { get; }

    /// <summary>The position of each leaf.</summary>
    public int[] Leaves { get; }

    /// <summary>The number of the inner node at a position, and 0 for a leaf.</summary>
    public int Number(int position) => nodes[position].IsLeaf ? 0 : starts[rights[position]];

    /// <summary>Defines `tree`. Equal splits are stated once, which also lets the kernel pack them once.</summary>
    public void Write(TextWriter text, string mode, Columns columns)
    {
        Dictionary<(Row, bool), int> known = [];
        List<string> splits = [];
        var fields = new int[5 * Leaves.Length];
        foreach ((int i, Node node) in nodes.Index().Where(node => !node.Item.IsLeaf))
        {
            if (known.TryAdd((node.Split!, node.IsLemma), known.Count))
            {
                splits.Add(Split(node, columns));
            }

            int[] own = [starts[i], stops[i], Number(i + 1), Number(rights[i]), known[(node.Split!, node.IsLemma)]];
            own.CopyTo(fields, 5 * Number(i));
        }

        int digits = LeanText.Digits(Leaves.Length);
        var tables = new Tables(text, mode);
        tables.Define("splits", "Split", [.. splits]);
        tables.Define("nodes", "Nat", [.. fields.Chunk(5 * NodesInNumeral).Select(Numeral)]);
        text.WriteLine($"{mode}def tree : Tree := .read {Leaves.Length} {Number(0)} {digits} nodes splits\n");

        string Numeral(int[] run) =>
            string.Join(
                '_',
                Enumerable.Reverse(run).Chunk(5).Select(node => string.Concat(node.Select(n => LeanText.Padded(n, digits))))
            );
    }

    /// <summary>A lemma is scaled to integers, which changes neither of its sides.</summary>
    private static string Split(Node node, Columns columns)
    {
        Row row = node.Split!;
        string[] runs =
        [
            .. row
                .Columns.Select(
                    (j, k) => (Value: $"{Integer.Abs(row.Values[k])}{(row.Values[k].Sign < 0 ? 1 : 0)}", Index: columns.Of(j))
                )
                .OrderBy(term => term.Index)
                .Chunk(TermsInNumeral)
                .Select(run => $"(terms {LeanText.Numeral([.. Enumerable.Reverse(run)])})"),
        ];
        string sum = runs.Length == 0 ? ".zero" : LeanText.Joined(runs, (left, right) => $"(.add {left}\n    {right})");
        return $"({(node.IsLemma ? "lemma" : "branch")} {sum} {LeanText.Argument(row.Bound)})";
    }
}
