using ProofRecompiler.Checking;
using ProofRecompiler.Conversions;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Documents;

/// <summary>A JSON cutting-plane proof. It stays one unless a tree is asked for.</summary>
internal sealed class CuttingPlaneDocument(CuttingPlaneProof proof) : JsonDocument<CuttingPlaneProof>(proof)
{
    public override Verification Verify(Workers workers)
    {
        CuttingPlaneProof certified = CutCertifier.Certify(Proof, mend: false, workers).Proof;
        if (ReferenceEquals(certified, Proof))
        {
            return new(Proof.Problem, []);
        }

        ProofChecker.Check(certified, workers);
        int bare = Proof.Cuts.Count(cut => cut.Bound is null || cut.From is null) + (Proof.Farkas is null ? 1 : 0);
        return new(
            Proof.Problem,
            [$"{bare} of {Proof.Cuts.Length + 1} steps left out b or their multipliers, which were derived exactly"]
        );
    }

    public override Draft ToTree(bool mend, Workers workers)
    {
        Draft draft = ToCuts(mend, workers);
        BranchingProof chain = CutChain.ToBranching((CuttingPlaneProof)draft.Certified!);
        return draft with { Tree = ProofTree.From(chain, workers), Certified = chain };
    }

    public override Draft ToCuts(bool mend, Workers workers)
    {
        (CuttingPlaneProof certified, IReadOnlyList<string> mended) = CutCertifier.Certify(Proof, mend, workers);
        return new()
        {
            Certified = certified,
            Stated = Proof,
            Mended = mended,
        };
    }

    public override Draft Certify(bool mend, Workers workers) => ToCuts(mend, workers);

    public override Draft Recompile(Draft draft, RecompileOptions options, Workers workers)
    {
        (CuttingPlaneProof cuts, PassReport pass) = CutRecompiler.Run((CuttingPlaneProof)draft.Certified!, options, workers);
        return draft.With(cuts) with
        {
            Passes = [pass],
            Warnings = options.Box
                ? [.. draft.Warnings, "--box added nothing: cuts are recompiled without a bound on the variables"]
                : draft.Warnings,
        };
    }
}
