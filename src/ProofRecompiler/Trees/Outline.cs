using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>The non-zero multipliers of a certificate: how many, and Σ ⟨·⟩ over them.</summary>
internal readonly record struct CertificateSize(int Terms, long Bits)
{
    public static CertificateSize? Of(Term[]? terms) =>
        terms is null ? null : new(terms.Length, terms.Sum(term => (long)term.Multiplier.BitSize));
}

/// <summary>A proof as figures and reports need it.</summary>
/// <param name="Proof">The proof, perhaps without its certificates.</param>
/// <param name="Omitted">By position in a tree, the sizes of the certificates that are left out; or null.</param>
internal sealed record Outline(Proof Proof, CertificateSize?[]? Omitted = null)
{
    /// <summary>The size of a leaf's certificate, or null where it has none.</summary>
    public CertificateSize? SizeAt(int position) =>
        Omitted?[position] ?? CertificateSize.Of(((BranchingProof)Proof).Nodes[position].Farkas);
}
