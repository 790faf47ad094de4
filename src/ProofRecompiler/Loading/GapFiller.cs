using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Loading;

/// <summary>
/// The LP's part in the verdict on one file: it offers what the proof leaves out, and says why a refused one fails.
/// </summary>
internal sealed class GapFiller(Remarks remarks, Workers workers)
    : ViprAssistant(remarks, FaultPolicy.Refuse, workers),
        IUntrustedProver
{
    private readonly Remarks remarks = remarks;

    /// <summary>The certified form of a bare or enumerative proof, where it is at hand.</summary>
    public Proof? Twin { get; init; }

    public Proof Certify(Proof stated)
    {
        int gaps = stated switch
        {
            BranchingProof tree => tree.Nodes.Count(node => node is { IsLeaf: true, Farkas: null }),
            CuttingPlaneProof cuts => cuts.Cuts.Count(cut => cut.Bound is null || cut.From is null)
                + (cuts.Farkas is null ? 1 : 0),
            _ => 1,
        };

        // A twin with other cuts could end the proof early, and so hide a fault of those after.
        if (gaps == 0 || (Twin is not null && (Twin as CuttingPlaneProof)?.Cuts.Length == (stated as CuttingPlaneProof)?.Cuts.Length))
        {
            return gaps == 0 ? stated : Twin!;
        }

        remarks.Notes.Add(
            stated switch
            {
                BranchingProof => $"{gaps} bare leaves were decided by an exact LP",
                CuttingPlaneProof cuts =>
                    $"{gaps} of {cuts.Cuts.Length + 1} steps left out b or their multipliers, which were derived exactly",
                _ => "an enumerative proof has no certificates; they were derived exactly, and checked",
            }
        );
        return stated switch
        {
            BranchingProof bare => LeafCertifier.Certify(bare, mend: false, Workers, TreeCost.Bare).Tree.Flatten(Workers),
            CuttingPlaneProof cuts => CutCertifier.Certify(cuts, mended: null, Workers),
            _ => EnumToBranching.Convert((EnumerativeProof)stated, Workers).Flatten(Workers),
        };
    }

    public InvalidProofException WhyNot(Proof stated, InvalidProofException refusal)
    {
        try
        {
            using var loader = new ProofLoader(new(), Workers);
            loader.Certify(stated);
            return refusal;
        }
        catch (InvalidProofException fuller)
        {
            return fuller;
        }
    }
}
