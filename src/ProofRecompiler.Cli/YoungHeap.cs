using System.Runtime.InteropServices;

namespace ProofRecompiler.Cli;

/// <summary>
/// Makes the first megabytes of a job cheap. Nearly all of them stay alive, so collecting them gains nothing, and fetching them
/// from the system a small page at a time takes a tenth of a short job. Both remedies act on the whole process, so they are the
/// program's business and not the library's.
/// </summary>
internal static class YoungHeap
{
    /// <summary>What a job may allocate before the first collection.</summary>
    private const int Bytes = 24 << 20;

    /// <summary>With less memory than this, the collector's own thrift matters more.</summary>
    private const long LeastMemory = 1L << 30;

    private const int HugePage = 2 << 20;

    /// <summary>The addresses that the advice covers. It commits no memory.</summary>
    private const int AdvisedBytes = 512 << 20;

    /// <summary>Linux's MADV_HUGEPAGE.</summary>
    private const int WantsHugePages = 14;

    /// <param name="memory">The bytes that the process may use.</param>
    /// <param name="putOffCollection">Commits so many bytes, and lets no collection run until they are used up.</param>
    public static void Prepare(long memory, Func<long, bool> putOffCollection)
    {
        if (memory < LeastMemory)
        {
            return;
        }

        if (OperatingSystem.IsLinux())
        {
            // The heap grows upwards from its first objects. A system without huge pages refuses the advice, which is harmless.
            var first = GCHandle.Alloc(new byte[1], GCHandleType.Pinned);
            _ = Advise(first.AddrOfPinnedObject() & -HugePage, AdvisedBytes, WantsHugePages);
            first.Free();
        }

        // This also commits the memory in one piece, without which no huge page would fit.
        putOffCollection(Bytes);
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
