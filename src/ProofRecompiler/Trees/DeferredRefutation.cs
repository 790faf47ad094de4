namespace ProofRecompiler.Trees;

/// <summary>A leaf's certificate that is costly to work out and to hold, and that a pass will probably replace unseen.</summary>
internal abstract class DeferredRefutation
{
    /// <summary>Its size, once <see cref="Measure"/> has found it.</summary>
    public CertificateSize? Size { get; private set; }

    /// <summary>Any thread may call it.</summary>
    public abstract Refutation WorkOut();

    public CertificateSize Measure() => Size ??= WorkOut().Size;
}
