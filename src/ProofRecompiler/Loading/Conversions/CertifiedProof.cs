using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Conversions;

/// <summary>A proof with a certificate at every leaf or cut, on its way from an input to an output.</summary>
internal abstract record CertifiedProof
{
    private CertifiedProof(Problem problem) => Problem = problem;

    public Problem Problem { get; }

    /// <summary>The linked tree that the passes edit. Cuts become a chain of branches.</summary>
    public ProofTree ToTree(Workers workers) =>
        this is Linked linked ? linked.Tree : ProofTree.From(ToBranching(workers), workers);

    public Proof ToFlat(Workers workers) => this is Flat flat ? flat.Proof : ToTree(workers).Flatten(workers);

    public BranchingProof ToBranching(Workers workers) =>
        ToFlat(workers) is var flat && flat is CuttingPlaneProof cuts ? CutChain.ToBranching(cuts) : (BranchingProof)flat;

    /// <summary>A tree or a list of cuts, as a file states it.</summary>
    public sealed record Flat(Proof Proof) : CertifiedProof(Proof.Problem);

    /// <summary>A tree. Where the claim needs no proof, it is one bare leaf.</summary>
    public sealed record Linked(ProofTree Tree) : CertifiedProof(Tree.Problem);
}
