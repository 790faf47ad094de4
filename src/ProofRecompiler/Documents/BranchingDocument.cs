using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>A JSON proof of any kind, which is read whole.</summary>
internal abstract class JsonDocument<TProof>(TProof proof) : Document
    where TProof : Proof
{
    protected TProof Proof => proof;

    public override Problem ReadProblem(Workers workers) => proof.Problem;

    public override Proof ReadProof(Workers workers) => proof;
}

/// <summary>A JSON branching proof.</summary>
internal sealed class BranchingDocument(BranchingProof proof) : JsonDocument<BranchingProof>(proof)
{
    private int BareLeaves => Proof.Nodes.Count(node => node is { IsLeaf: true, Farkas: null });

    public override Verification Verify(Workers workers) =>
        new(Proof.Problem, Certifier.Verify(Proof, workers) ? [$"{BareLeaves} bare leaves were decided by an exact LP"] : []);

    public override Draft ToTree(bool mend, Workers workers)
    {
        (ProofTree tree, IReadOnlyList<string> mended) = Certifier.Certify(Proof, mend, workers);
        bool isUnchanged = mended.Count == 0 && BareLeaves == 0;
        return new()
        {
            Tree = tree,
            Certified = isUnchanged ? Proof : null,
            Stated = Proof,
            Mended = mended,
        };
    }
}
