using System.Text;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Reports;

/// <summary>Reports of edits that a test makes itself, so that what a page must show does not depend on the passes.</summary>
internal static class MadeUpReports
{
    public static RecompileReport Of(Proof proof, Action<ProofTree>? edit = null, string name = "in.json")
    {
        ProofTree? tree = proof is BranchingProof branching ? ProofTree.From(branching, Workers.Serial) : null;
        edit?.Invoke(tree!);
        return new(Side(name, proof), Side("out.json", tree?.Flatten(Workers.Serial) ?? proof), Strategy.Tight) { Tree = tree };
    }

    /// <summary>Puts a cut above a leaf.</summary>
    public static void AddRepairCut(TreeNode leaf, Row row)
    {
        TreeNode cut = TreeNode.Split(row, change: Change.RepairCut);
        (cut.Left, cut.Right) = (TreeNode.Leaf(), TreeNode.Leaf());
        leaf.Become(cut);
    }

    public static string Page(RecompileReport report)
    {
        var stream = new MemoryStream();
        HtmlReport.Write(report, stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static ReportedFile Side(string name, Proof proof) =>
        new(name, FigureCounter.Measure(proof, Workers.Serial), 100) { Outline = new(proof) };
}
