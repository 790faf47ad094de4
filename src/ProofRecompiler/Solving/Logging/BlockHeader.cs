namespace ProofRecompiler.Solving.Logging;

internal enum BlockKind : byte
{
    Subtree,

    /// <summary>
    /// A subtree that proves a learnt row. Where the proof has that row above it, one leaf that cites the row takes its place.
    /// </summary>
    Learnt,

    /// <summary>The whole proof of a search. Its header lists all that the blocks below it cite from outside.</summary>
    Sealed,
}

/// <summary>What starts each node of a block.</summary>
internal enum NodeTag : byte
{
    Leaf,
    Branch,
    Lemma,

    /// <summary>The next of the header's children.</summary>
    Child,

    /// <summary>The leaf on the right of an image.</summary>
    BySymmetry,

    /// <summary>A branch whose left edge is a learnt row, though its id is that of a plain edge.</summary>
    Learnt,
}

/// <summary>
/// The start of a block, which is all that trimming reads. The nodes follow in pre-order. A split has its row and the ids of its
/// edges. A leaf cites by number: 0 is the cutoff, and then come the model's rows, the edges above it in the block at odd
/// numbers, and the header's cited rows at even ones.
/// </summary>
/// <param name="Kind">What the block is.</param>
/// <param name="Children">The earlier blocks that stand in it.</param>
/// <param name="Cited">The ids of the rows outside it that its own leaves cite.</param>
/// <param name="Literals">For a learnt row: the bounds that never hold together, which are the first of the cited rows.</param>
internal readonly record struct BlockHeader(BlockKind Kind, BlockReference[] Children, long[] Cited, int[] Literals)
{
    /// <summary>The length of the nodes that follow.</summary>
    public long OwnBytes { get; init; }

    /// <summary>The same with those of all blocks below.</summary>
    public long Bytes => OwnBytes + Children.Sum(child => child.Bytes);

    public static BlockHeader Read(ByteReader reader)
    {
        var kind = (BlockKind)reader.Count();
        long ownBytes = reader.Count();
        BlockReference[] children = reader.List(() => BlockReference.Read(reader));
        long[] cited = reader.List(reader.Count);
        return new(kind, children, cited, kind == BlockKind.Learnt ? reader.List(reader.Index) : []) { OwnBytes = ownBytes };
    }

    public void Write(ByteWriter writer)
    {
        writer.Count((int)Kind);
        writer.Count(OwnBytes);
        writer.List(Children, child => child.Write(writer));
        writer.List(Cited, writer.Count);
        if (Kind == BlockKind.Learnt)
        {
            writer.List(Literals, literal => writer.Count(literal));
        }
    }
}
