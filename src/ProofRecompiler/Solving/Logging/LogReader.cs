using System.Collections.Immutable;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Logging;

/// <summary>
/// Makes nodes of the blocks of a <see cref="ProofLog"/>. It unpacks a subtree as a whole if that is short, and folds its implied
/// edges. Of a longer one it unpacks only the first block.
/// </summary>
/// <param name="log">The log.</param>
/// <param name="cutoff">The row that stands for every cutoff, or null where none is cited.</param>
internal sealed class LogReader(ProofLog log, Inequality? cutoff)
{
    private bool HasImages => log.HasImages;

    /// <param name="block">The subtree's first block.</param>
    /// <param name="above">The rows outside it that it cites.</param>
    public TreeNode Open(BlockReference block, IEnumerable<Inequality> above) =>
        Open(new(this, block, above.ToImmutableDictionary(edge => edge.Id)));

    private TreeNode Open(Piece piece)
    {
        TreeNode root = TreeNode.Leaf();
        var below = new Stack<(TreeNode Node, Piece Piece)>();
        Decode(piece, root, below);
        bool fits = piece.Block.Bytes <= Math.Min(Tuning.Log.PieceBytes, log.Segment.Store.MostBytes / 4);
        while (below.TryPop(out var next))
        {
            if (fits)
            {
                Decode(next.Piece, next.Node, below);
            }
            else
            {
                next.Node.Become(TreeNode.PackedLeaf(next.Piece));
            }
        }

        ImpliedEdges.Fold(root);
        return root;
    }

    /// <summary>Turns a leaf into the nodes of one block, and lists the leaves that stand for its children.</summary>
    private void Decode(Piece piece, TreeNode root, Stack<(TreeNode Node, Piece Piece)> below)
    {
        ByteReader reader = log.Segment.Read(piece.Block.Address);
        var header = BlockHeader.Read(reader);
        Inequality[] cited = Array.ConvertAll(header.Cited, id => piece.Above[id]);
        if (header.Kind == BlockKind.Learnt && piece.Above.TryGetValue(ProofLog.LearntId(piece.Block.Address), out var learnt))
        {
            root.Refutation = new([new(learnt, 1), .. cited.Take(header.Literals.Length).Select(edge => new Multiple(edge, 1))]);
            return;
        }

        int children = 0;
        List<Inequality> path = [];
        var pending = new Stack<(TreeNode Node, Inequality? Edge, int Depth, ImmutableDictionary<long, Inequality> Above)>();
        pending.Push((root, null, 0, piece.Above));
        while (pending.TryPop(out var next))
        {
            (TreeNode node, Inequality? edge, int depth, ImmutableDictionary<long, Inequality> above) = next;
            if (edge is not null)
            {
                path.RemoveRange(depth - 1, path.Count - depth + 1);
                path.Add(edge);
                above = edge.Id == 0 || children == header.Children.Length ? above : above.SetItem(edge.Id, edge);
            }

            var tag = (NodeTag)reader.Count();
            if (tag is NodeTag.Branch or NodeTag.Lemma or NodeTag.Learnt)
            {
                Row row = reader.Row();
                Inequality left = Edge(row, reader.Count(), tag == NodeTag.Learnt);
                Inequality right = Edge(tag == NodeTag.Lemma ? row.Negation() : row.IntegerComplement(), reader.Count());
                node.Become(TreeNode.Join(left, TreeNode.Leaf(), right, TreeNode.Leaf()));
                pending.Push((node.Right!, right, depth + 1, above));
                pending.Push((node.Left!, left, depth + 1, above));
            }
            else if (tag == NodeTag.Child)
            {
                BlockReference child = header.Children[children++];
                RequireEarlier(child, piece.Block);
                if (edge is { Row.IsStrict: true })
                {
                    // A node is an image by the leaf on its right, so that must not stay packed.
                    Decode(new(this, child, above), node, below);
                }
                else
                {
                    below.Push((node, new(this, child, above)));
                }
            }
            else
            {
                node.Refutation = ReadLeaf(reader, tag, cited, path);
            }
        }
    }

    private static void RequireEarlier(BlockReference child, BlockReference parent)
    {
        bool isOwn = LogSegment.NumberOf(child.Address) == LogSegment.NumberOf(parent.Address);
        if (isOwn && child.Address >= parent.Address)
        {
            throw new InvalidDataException("a subtree contains itself");
        }
    }

    private static Inequality Edge(Row row, long id, bool isLearnt = false) =>
        new(row, isLearnt || ProofLog.IsLearnt(id) ? RowKind.Learnt : RowKind.Edge) { Id = id };

    private Refutation ReadLeaf(ByteReader reader, NodeTag tag, Inequality[] cited, List<Inequality> path)
    {
        Inequality[] constraints = log.Premises.Constraints;
        var terms = new Multiple[reader.Length()];
        int cutoffs = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            int number = reader.Index();
            int edge = number - 1 - constraints.Length;
            Inequality row =
                number == 0 ? cutoff ?? throw new InvalidDataException("it cites a cutoff, and there is none")
                : edge < 0 ? constraints[number - 1]
                : edge % 2 == 0 ? cited[edge / 2]
                : path[edge / 2];
            terms[k] = new(row, reader.Number());
            cutoffs += number == 0 ? 1 : 0;
        }

        if (tag == NodeTag.BySymmetry)
        {
            int[] moved = reader.Columns();
            return Refutation.BySymmetry(terms[0].Of, new(moved, Array.ConvertAll(moved, _ => reader.Index())), terms[1].Of);
        }

        return cutoffs > 1 ? Refutation.Sum(terms) : new(terms);
    }

    /// <summary>A subtree that is still packed, with the edges above it by their ids.</summary>
    private sealed class Piece(LogReader reader, BlockReference block, ImmutableDictionary<long, Inequality> above) : PackedTree
    {
        public BlockReference Block => block;

        public ImmutableDictionary<long, Inequality> Above => above;

        public override long Bytes => block.Bytes;

        public override bool MayHaveImages => reader.HasImages;

        public override TreeNode Unpack() => reader.Open(this);
    }
}
