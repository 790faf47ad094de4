using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A leaf's certificate that is costly to work out and to hold, and that a pass will probably replace unseen.</summary>
internal abstract class DeferredRefutation
{
    /// <summary>Its size, once <see cref="Measure"/> has found it.</summary>
    public CertificateSize? Size { get; private set; }

    /// <summary>Whether these store at least so many bits between them. It measures no more of them than it must.</summary>
    public static bool Reach(DeferredRefutation[] all, long bits, Workers workers)
    {
        workers.ForRanges(all.Length, (start, end) =>
        {
            for (int i = start; i < end && Volatile.Read(ref bits) > 0; i++)
            {
                Interlocked.Add(ref bits, -all[i].Measure().Bits);
            }
        });
        return bits <= 0;
    }

    /// <summary>Any thread may call it.</summary>
    public abstract Refutation WorkOut();

    public CertificateSize Measure() => Size ??= WorkOut().Size;
}
