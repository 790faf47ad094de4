using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Lean;

/// <summary>A forecast of Lean's work on a file, from counts alone. The rates are fitted to the table in docs/lean.md.</summary>
internal sealed class CheckCost(Problem problem, bool isNative)
{
    private readonly long modelSize = problem.Constraints.Sum(constraint => 2L + constraint.Row.Count) + problem.Dimension;
    private double seconds;
    private double runBytes;

    public static string Trust(bool isNative) =>
        isNative
            ? "Lean output is checked by native_decide, which trusts Lean's compiler and interpreter as well as its kernel"
            : "Lean output is checked by Lean's kernel, and trusts only that and the axioms propext, Classical.choice and Quot.sound";

    public void AddSolution() => seconds += modelSize * (isNative ? 2e-5 : 2.5e-4);

    public void AddTree(EncodedLeaf[] leaves, List<LeafRun> runs)
    {
        seconds += leaves.Sum(leaf => (isNative ? 2e-3 : 4e-3) + (leaf.Groups * 4e-4) + (leaf.Text.Length * 1e-6));
        seconds += runs.Sum(run => ((run.Steps + run.PackingSteps) * (isNative ? 2e-5 : 2e-4)) + (run.Bytes * 1e-9));
        runBytes = isNative ? 0 : runs.Max(run => ((run.Steps + run.PackingSteps) * 1e4) + run.Bytes);
    }

    public string[] Notes()
    {
        double time = 10 + seconds + (modelSize * (isNative ? 5e-4 : 1.5e-4));
        double gigabytes = 0.7 + (((modelSize * 1e4) + runBytes) / 1e9);
        string duration = time < 100 ? $"{Math.Ceiling(time / 5) * 5} seconds" : $"{Math.Ceiling(time / 60)} minutes";
        string forecast = $"expect roughly {duration} and {Math.Ceiling(gigabytes)} GB";
        bool isHeavy = !isNative && (time > 600 || gigabytes > 8);
        return [Trust(isNative), forecast + (isHeavy ? "; --native-decide needs less" : "")];
    }
}
