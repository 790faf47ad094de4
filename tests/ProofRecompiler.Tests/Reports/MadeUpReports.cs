using System.Text;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Tests.Reports;

/// <summary>Reports of edits that a test makes itself, so that what a page must show does not depend on the passes.</summary>
internal static class MadeUpReports
{
    public static JobReport Of(Proof proof, Action<ProofTree>? edit = null, string name = "in.json")
    {
        ProofTree? tree = proof is BranchingProof branching ? ProofTree.From(branching, Workers.Serial) : null;
        edit?.Invoke(tree!);
        var claim = VerifiedClaim.Of(ProofText.Read(ProofText.Chain(1)), new GapFiller(new(), Workers.Serial), Workers.Serial);
        return new(Side(name, proof), Side("out.json", tree?.Flatten(Workers.Serial) ?? proof), claim, new())
        {
            Strategy = "tight",
            Tree = tree,
        };
    }

    /// <summary>Puts a cut above a leaf.</summary>
    public static void AddRepairCut(TreeNode leaf, Row row)
    {
        TreeNode cut = TreeNode.Split(row, change: Change.RepairCut);
        (cut.Left, cut.Right) = (TreeNode.Leaf(), TreeNode.Leaf());
        leaf.Become(cut);
    }

    public static string Page(JobReport report)
    {
        var stream = new MemoryStream();
        HtmlReport.Write(report, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static FileSummary Side(string name, Proof proof) => new FileSummary(name, 100).With(new(proof), Workers.Serial);
}
