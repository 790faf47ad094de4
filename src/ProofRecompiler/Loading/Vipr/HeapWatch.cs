namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// Keeps the heap of work on a large certificate tight. Its steps and leaves die late, and the runtime would leave them until the heap
/// had doubled. The runtime's own setting against that, ConserveMemory, slows down every run whose heap only grows.
/// </summary>
internal sealed class HeapWatch
{
    private const long LargeText = 200_000_000;
    private const long LeastGain = 50_000_000;
    private const double Growth = 1.2;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock gate = new();
    private long text;
    private long limit;

    /// <summary>Notes that so many more bytes are read.</summary>
    public void Note(int bytes)
    {
        if ((text += bytes) > LargeText)
        {
            CollectIfGrown();
        }
    }

    /// <summary>Goes on watching after the text has ended, until the result is disposed. Null for a certificate that is not large.</summary>
    public IDisposable? Continue() => text > LargeText ? new Timer(_ => CollectIfGrown(), null, Interval, Interval) : null;

    private void CollectIfGrown()
    {
        lock (gate)
        {
            // A heap that is larger than the text holds a tree of short steps, nearly all of which is alive.
            if (GC.GetTotalMemory(forceFullCollection: false) is var heap && heap > limit && heap < text)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: true, compacting: true);
                limit = LeastGain + (long)(Growth * GC.GetTotalMemory(forceFullCollection: false));
            }
        }
    }
}
