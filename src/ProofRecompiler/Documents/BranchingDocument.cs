using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>A JSON proof of any kind, which is read whole.</summary>
internal abstract class JsonDocument<TProof>(TProof proof) : Document
    where TProof : Proof
{
    protected TProof Proof => proof;

    public override Problem ReadProblem(Workload workload) => proof.Problem;

    public override Proof ReadProof(Workload workload) => proof;
}

/// <summary>A JSON branching proof.</summary>
internal sealed class BranchingDocument(BranchingProof proof) : JsonDocument<BranchingProof>(proof)
{
    private int BareLeaves => Proof.Nodes.Count(node => node is { IsLeaf: true, Farkas: null });

    public override Verification Verify(Workload workload) =>
        new(Proof.Problem, Certifier.Verify(Proof, workload) ? [$"{BareLeaves} bare leaves were decided by an exact LP"] : []);

    public override Draft ToTree(bool mend, Workload workload)
    {
        (ProofTree tree, IReadOnlyList<string> mended) = Certifier.Certify(Proof, mend, workload);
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
