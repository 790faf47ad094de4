namespace ProofRecompiler.Cli;

/// <summary>
/// Keeps the heap tight during work on a large certificate. Its steps and leaves die late, and the runtime would leave them until
/// the heap had doubled. The runtime's own remedy, ConserveMemory, slows every run whose heap only grows. A collection stops the
/// whole process, so this is the program's business and not the library's.
/// </summary>
/// <param name="heapBytes">Gives the heap's size.</param>
/// <param name="collect">Collects it.</param>
internal sealed class HeapWatch(Func<long> heapBytes, Action collect) : IDisposable
{
    /// <summary>A certificate of up to this many bytes leaves too little behind.</summary>
    private const long LargeText = 200_000_000;

    /// <summary>Between two collections, the heap may grow by this factor and by so many bytes more.</summary>
    private const double Growth = 1.2;
    private const long LeastGain = 50_000_000;

    /// <summary>How often the heap is looked at once the text has ended.</summary>
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private Timer? timer;
    private long text;
    private long limit;

    public static HeapWatch OfProcess() =>
        new(
            () => GC.GetTotalMemory(forceFullCollection: false),
            () => GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true)
        );

    /// <summary>Hears how many bytes of one certificate are checked.</summary>
    public void Note(long bytes)
    {
        if (bytes <= LargeText)
        {
            return;
        }

        lock (gate)
        {
            text = Math.Max(text, bytes);
            timer ??= new(_ => CollectIfGrown(), null, Interval, Interval);
        }

        CollectIfGrown();
    }

    public void Dispose() => timer?.Dispose();

    private void CollectIfGrown()
    {
        lock (gate)
        {
            // A heap that is larger than the text holds a tree of short steps, nearly all of which is alive.
            if (heapBytes() is var heap && heap > limit && heap < text)
            {
                collect();
                limit = LeastGain + (long)(Growth * heapBytes());
            }
        }
    }
}
