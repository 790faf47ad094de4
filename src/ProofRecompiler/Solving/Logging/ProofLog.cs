using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Logging;

/// <summary>
/// Where a search puts its closed subtrees, so that it can forget them. Each becomes a block that cites the rows above it by
/// their ids, and points to the blocks of the subtrees inside it. <see cref="LogReader"/> makes nodes of them again. One thread
/// writes.
/// </summary>
/// <remarks>
/// An edge's id is even, and holds the segment's number. A learnt row's id is odd, and holds its block's address.
/// </remarks>
/// <param name="premises">The model's rows.</param>
/// <param name="segment">Where the blocks go.</param>
internal sealed class ProofLog(Premises premises, LogSegment segment)
{
    private readonly ByteWriter body = new();
    private readonly ByteWriter block = new();
    private readonly List<BlockReference> children = [];
    private readonly List<long> cited = [];
    private readonly Dictionary<Inequality, int> numbers = [];
    private readonly Stack<(TreeNode Node, int Depth)> pending = [];

    public Premises Premises => premises;

    public LogSegment Segment => segment;

    /// <summary>How many edges have been given an id.</summary>
    public long Ids { get; set; }

    /// <summary>Whether any leaf has cited the goal row, which no block can. The log then proves nothing.</summary>
    public bool CitesGoal { get; private set; }

    public bool HasImages { get; set; }

    public static bool IsLearnt(long id) => (id & 1) == 1;

    public static long LearntId(long address) => (address << 1) + 1;

    public static long AddressOf(long learntId) => learntId >> 1;

    /// <summary>The edge's id, which it is given now if it has none.</summary>
    public long IdOf(Inequality edge)
    {
        if (edge.Id == 0)
        {
            Ids++;
            edge.Id = ((Ids << LogSegment.NumberBits) + segment.Number) << 1;
        }

        return edge.Id;
    }

    public BlockReference Pack(TreeNode root) =>
        root.Packed is LoggedTree logged ? logged.Block : Append(BlockKind.Subtree, root, [], []);

    /// <summary>The same subtree as a part of this log, so that the log which has written it can go with its buffers.</summary>
    public LoggedTree Adopt(LoggedTree finished)
    {
        segment.Adopt(finished.Log.Segment);
        HasImages |= finished.MayHaveImages;
        return new(this, finished.Block, finished.Cited, finished.Size);
    }

    /// <summary>Packs a subtree that shows that some edges above it never hold together.</summary>
    public BlockReference PackLearnt(TreeNode root, Inequality[] excluded, int[] literals) =>
        Append(BlockKind.Learnt, root, excluded, literals);

    /// <summary>The block that proves a learnt row.</summary>
    public (BlockReference Block, BlockHeader Header) Learnt(long id)
    {
        var header = BlockHeader.Read(segment.Read(AddressOf(id)));
        return (new(AddressOf(id), header.Bytes), header);
    }

    /// <summary>Packs the whole proof of a search, with the ids of all that it cites from outside.</summary>
    public BlockReference Seal(TreeNode root, IEnumerable<long> outside)
    {
        BlockReference whole = Pack(root);
        body.Clear();
        body.Count((int)NodeTag.Child);
        return Finish(new(BlockKind.Sealed, [whole], [.. outside], []));
    }

    /// <summary>
    /// The ids of all rows outside a block that the proof below it rests on, by one walk backwards through the log. The proof of
    /// a learnt row counts too if this log has it from an address on. Ids that a block defines for its children are among them.
    /// </summary>
    public IEnumerable<long> Citations(BlockReference root, long learntFrom)
    {
        // A block points only to earlier ones, so all visits to one follow each other.
        var addresses = new PriorityQueue<long, (int Segment, long Address)>();
        Visit(root.Address);
        long last = -1;
        while (addresses.TryDequeue(out long address, out _))
        {
            if (address == last)
            {
                continue;
            }

            last = address;
            var header = BlockHeader.Read(segment.Read(address));
            foreach (BlockReference child in header.Kind == BlockKind.Sealed ? [] : header.Children)
            {
                Visit(child.Address);
            }

            foreach (long id in header.Cited)
            {
                if (IsLearntSince(id, learntFrom))
                {
                    Visit(AddressOf(id));
                }

                yield return id;
            }
        }

        void Visit(long address) => addresses.Enqueue(address, (-LogSegment.NumberOf(address), -address));
    }

    public bool IsLearntSince(long id, long address) =>
        IsLearnt(id) && LogSegment.NumberOf(AddressOf(id)) == segment.Number && AddressOf(id) >= address;

    private BlockReference Append(BlockKind kind, TreeNode root, Inequality[] excluded, int[] literals)
    {
        body.Clear();
        children.Clear();
        cited.Clear();
        numbers.Clear();
        Array.ForEach(excluded, edge => NumberOf(edge));
        pending.Push((root, 0));
        while (pending.TryPop(out var next))
        {
            (TreeNode node, int depth) = next;
            if (node.IsLeaf)
            {
                WriteLeaf(node);
                continue;
            }

            bool isLearnt = node.LeftEdge.Kind == RowKind.Learnt && !IsLearnt(node.LeftEdge.Id);
            body.Count((int)(node.IsLemma ? NodeTag.Lemma : isLearnt ? NodeTag.Learnt : NodeTag.Branch));
            body.Row(node.LeftEdge.Row);
            body.Count(node.LeftEdge.Id);
            body.Count(node.RightEdge.Id);
            numbers[node.LeftEdge] = (2 * depth) + 1;
            numbers[node.RightEdge] = (2 * depth) + 1;
            pending.Push((node.Right, depth + 1));
            pending.Push((node.Left, depth + 1));
        }

        // Clearing a dictionary takes as long as its largest content did.
        if (numbers.Count > 1000)
        {
            numbers.Clear();
            numbers.TrimExcess();
        }

        return Finish(new(kind, [.. children], [.. cited], literals));
    }

    private BlockReference Finish(BlockHeader header)
    {
        header = header with { OwnBytes = body.Bytes.Length };
        block.Clear();
        header.Write(block);
        block.Raw(body.Bytes);
        return new(segment.Append(block.Bytes), header.Bytes);
    }

    private void WriteLeaf(TreeNode leaf)
    {
        if (leaf.Packed is LoggedTree logged)
        {
            body.Count((int)NodeTag.Child);
            children.Add(logged.Block);
            return;
        }

        Refutation refutation = leaf.Refutation!;
        body.Count((int)(refutation.Symmetry is null ? NodeTag.Leaf : NodeTag.BySymmetry));
        body.Count(refutation.Terms.Length);
        foreach ((Inequality row, Fraction factor) in refutation.Terms)
        {
            body.Count(NumberOf(row));
            body.Number(factor);
        }

        if (refutation.Symmetry is { } symmetry)
        {
            HasImages = true;
            body.Columns(symmetry.Moved);
            Array.ForEach(symmetry.Images, column => body.Count(column));
        }
    }

    private int NumberOf(Inequality row)
    {
        CitesGoal |= row.Kind == RowKind.Goal;
        if (row.Kind is RowKind.Cutoff or RowKind.Goal or RowKind.Constraint)
        {
            return row.Kind == RowKind.Constraint ? 1 + row.Index : 0;
        }

        ref int number = ref CollectionsMarshal.GetValueRefOrAddDefault(numbers, row, out bool isKnown);
        if (!isKnown)
        {
            number = 2 * cited.Count;
            cited.Add(IdOf(row));
        }

        return 1 + premises.Constraints.Length + number;
    }
}
