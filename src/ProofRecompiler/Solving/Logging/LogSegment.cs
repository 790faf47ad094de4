using System.Collections.Concurrent;

namespace ProofRecompiler.Solving.Logging;

/// <summary>
/// The blocks of bytes that one search has appended. A block's address tells its segment, its page and its place there, so an
/// address means the same in every run and can be stored. Segment 0 is the opening's, and each part has the next.
/// </summary>
internal sealed class LogSegment
{
    public const int NumberBits = 20;

    private const int PlaceBits = 16;
    private const int PageBytes = 1 << PlaceBits;

    private readonly List<Page> pages = [];

    /// <summary>The finished segments that blocks of this one may point to, by number.</summary>
    private readonly ConcurrentDictionary<int, LogSegment> adopted = [];

    private ByteWriter open = new();

    public LogSegment(PageStore store, int number)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(number, 1 << NumberBits);
        Store = store;
        Number = number;
    }

    public PageStore Store { get; }

    public int Number { get; }

    /// <summary>No later block has a lower address.</summary>
    public long NextAddress => ((((long)pages.Count << PlaceBits) + open.Bytes.Length) << NumberBits) + Number;

    public static int NumberOf(long address) => (int)(address & ((1 << NumberBits) - 1));

    /// <summary>Returns the block's address.</summary>
    public long Append(ReadOnlySpan<byte> block)
    {
        long address = NextAddress;
        open.Raw(block);
        if (open.Bytes.Length >= PageBytes)
        {
            Flush();
        }

        return address;
    }

    /// <summary>Ends the page in hand.</summary>
    public void Flush()
    {
        if (open.Bytes.Length > 0)
        {
            pages.Add(Store.Add(open.Bytes));
            open.Clear();
        }
    }

    /// <summary>A reader at the start of a block of this segment, or of one that it has adopted.</summary>
    public ByteReader Read(long address)
    {
        LogSegment owner = NumberOf(address) == Number ? this : adopted[NumberOf(address)];
        int page = checked((int)(address >> (NumberBits + PlaceBits)));
        if (page == owner.pages.Count)
        {
            owner.Flush();
        }

        return new(Store.Read(owner.pages[page]), (int)((address >> NumberBits) & (PageBytes - 1)));
    }

    /// <summary>Takes in a segment that gets no more blocks, without its buffer. Any thread may read it then.</summary>
    public void Adopt(LogSegment finished)
    {
        finished.Flush();
        finished.open = new();
        adopted[finished.Number] = finished;
    }

    /// <summary>Lets go of a segment whose search has come to nothing.</summary>
    public void Discard()
    {
        pages.ForEach(Store.Release);
        pages.Clear();
    }

    /// <summary>The pages in order. Appending each as a block, and flushing after it, makes the same segment again.</summary>
    public IEnumerable<byte[]> Pages()
    {
        Flush();
        return pages.Select(Store.Read);
    }
}
