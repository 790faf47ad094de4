using System.Numerics;
using System.Text;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>A subtree, less the pieces below it, which one theorem checks.</summary>
/// <param name="Text">As `Data.tree` reads it.</param>
/// <param name="Path">A bit for each edge above it.</param>
/// <param name="Effort">With the packing of the model's rows that it cites.</param>
internal sealed record Piece(string Text, BigInteger Path, Effort Effort);

/// <summary>
/// A tree cut into pieces. The kernel keeps every value until a theorem ends, so a piece must be small enough for memory. It packs
/// the cited rows afresh for each theorem, so a piece must be large enough to pay for that.
/// </summary>
internal sealed class PiecedTree
{
    private const long FewestSteps = 40_000;
    private const long MostSteps = 200_000;
    private const long MostBytes = 200_000_000;
    private const int MostDepth = 500;

    /// <summary>Compiled code keeps only the packed rows, but allocates tables of all rows and edges for each piece.</summary>
    private const long CompiledSteps = 2_000_000;

    private readonly BranchingProof proof;
    private readonly Node[] nodes;
    private readonly TreeShape shape;

    /// <summary>By position: the number of the node's split, and its right child.</summary>
    private readonly int[] splits,
        rights;

    /// <summary>The number of the piece that begins at a position.</summary>
    private readonly Dictionary<int, int> pieceAt = [];

    private readonly (string Text, Effort Effort)[] leaves;

    public PiecedTree(BranchingProof proof, bool isNative, Workers workers)
    {
        (this.proof, nodes, shape) = (proof, proof.Nodes, new(proof.Nodes));
        (splits, rights) = (new int[nodes.Length], new int[nodes.Length]);
        for (int i = 1; i < nodes.Length; i++)
        {
            rights[shape.Parents[i]] = i;
        }

        // Equal splits are stated once, so that the kernel packs them once. Those near the root come first, which keeps paths short.
        Dictionary<(Row, bool), int> known = [];
        var isFirstUse = new bool[nodes.Length];
        foreach (int i in Enumerable.Range(0, nodes.Length).Where(i => !nodes[i].IsLeaf).OrderBy(i => shape.Depths[i]))
        {
            if (isFirstUse[i] = known.TryAdd((nodes[i].Split!, nodes[i].IsLemma), known.Count))
            {
                Splits.Add(Split(nodes[i]));
            }

            splits[i] = known[(nodes[i].Split!, nodes[i].IsLemma)];
        }

        leaves = new LeafEncoder(proof, shape, EdgeAbove).Encode(workers);
        long steps = Math.Clamp(4 * Packing(Enumerable.Range(0, nodes.Length)).Steps, FewestSteps, MostSteps);
        Cut(isFirstUse, effort => isNative ? effort.Steps > CompiledSteps : effort.Steps > steps || effort.Bytes > MostBytes);
    }

    /// <summary>Each as `Data.splits` reads it.</summary>
    public List<string> Splits { get; } = [];

    /// <summary>Each follows those that it refers to, so the root's is the last.</summary>
    public List<Piece> Pieces { get; } = [];

    /// <summary>A lemma is scaled to integers, which changes neither of its sides.</summary>
    private static string Split(Node node)
    {
        Row row = node.Split!;
        string terms = string.Concat(row.Columns.Select((j, k) => $"{LeanText.Coded(row.Values[k])} {j} "));
        return $"{(2 * row.Count) + (node.IsLemma ? 1 : 0)} {terms}{LeanText.Coded(row.Bound)}";
    }

    private int EdgeAbove(int position) => (2 * splits[shape.Parents[position]]) + (shape.IsLeftChild(position) ? 0 : 1);

    /// <summary>What it takes to pack the model's rows that these nodes cite.</summary>
    private Effort Packing(IEnumerable<int> positions) =>
        positions
            .SelectMany(i => nodes[i].Farkas ?? [])
            .Where(term => term.Source == RowSource.Constraint)
            .Select(term => term.Index)
            .Distinct()
            .Aggregate(default(Effort), (sum, row) => sum + Effort.Packing(proof.Problem.Constraints[row].Row));

    /// <summary>Goes up from the leaves. Where a subtree has grown too large, its larger half becomes a piece.</summary>
    private void Cut(bool[] isFirstUse, Func<Effort, bool> isTooLarge)
    {
        var below = new (Effort Effort, int Depth)[nodes.Length];
        for (int i = nodes.Length - 1; i >= 0; i--)
        {
            if (nodes[i].IsLeaf)
            {
                below[i] = (leaves[i].Effort, 0);
                continue;
            }

            // A path has two bits for each split, and the kernel keeps those of each node and of each edge that a leaf cites.
            Effort own = new Effort(4 + (Splits.Count / 1000)) + (isFirstUse[i] ? Effort.Packing(nodes[i].Split!) : default);
            (int left, int right) = (i + 1, rights[i]);
            foreach (int child in below[left].Effort.Steps > below[right].Effort.Steps ? [left, right] : (int[])[right, left])
            {
                if (below[child].Depth == MostDepth || isTooLarge(below[left].Effort + below[right].Effort))
                {
                    AddPiece(child, below[child].Effort);
                    below[child] = default;
                }
            }

            below[i] = (own + below[left].Effort + below[right].Effort, 1 + Math.Max(below[left].Depth, below[right].Depth));
        }

        AddPiece(0, below[0].Effort);
    }

    private void AddPiece(int root, Effort effort)
    {
        (var text, var positions) = (new StringBuilder(), new List<int>());
        for (var pending = new Stack<int>([root]); pending.TryPop(out int i);)
        {
            if (pieceAt.TryGetValue(i, out int piece))
            {
                text.Append("1 ").Append(piece).Append('\n');
            }
            else if (nodes[i].IsLeaf)
            {
                text.Append("0 ").Append(leaves[i].Text).Append('\n');
                positions.Add(i);
            }
            else
            {
                text.Append(splits[i] + 2).Append(' ');
                pending.Push(rights[i]);
                pending.Push(i + 1);
            }
        }

        var path = new byte[1 + (Splits.Count / 4)];
        foreach (int edge in shape.PathTo(root).Select(EdgeAbove))
        {
            path[edge / 8] |= (byte)(1 << (edge % 8));
        }

        pieceAt[root] = Pieces.Count;
        Pieces.Add(new(text.ToString(), new(path, isUnsigned: true), effort + Packing(positions)));
    }
}
