using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>A forecast of Lean's work on a file, from counts alone. The rates are fitted to the table in docs/lean.md.</summary>
internal sealed class CheckCost(Problem problem, bool isNative)
{
    private readonly long modelSize = problem.Constraints.Sum(constraint => 2L + constraint.Row.Count) + problem.Dimension;
    private double seconds;
    private double runBytes;

    public void AddSolution() => seconds += modelSize * 1e-4;

    public void AddTree(NumberedTree tree, EncodedLeaf[] leaves, List<LeafRun> runs)
    {
        seconds += leaves.Sum(leaf => 5e-4 + (leaf.Groups * 2e-4) + (leaf.Text.Length * 1e-6));
        seconds += runs.Sum(run => ((run.Steps + run.PackingSteps) * (isNative ? 5e-6 : 6e-5)) + (run.Bytes * 1e-9));
        runBytes = isNative ? 0 : runs.Max(run => ((run.Steps + run.PackingSteps) * 1e4) + run.Bytes);
    }

    public string[] Notes()
    {
        double time = 6 + seconds + (modelSize * (isNative ? 5e-4 : 3e-4));
        double gigabytes = 0.7 + (((modelSize * 1e4) + runBytes) / 1e9);
        string duration = time < 100 ? $"{Math.Ceiling(time / 5) * 5} seconds" : $"{Math.Ceiling(time / 60)} minutes";
        string forecast = $"expect roughly {duration} and {Math.Ceiling(gigabytes)} GB";
        return isNative
            ?
            [
                "the Lean file is checked by native_decide, which trusts Lean's compiler and interpreter as well as its kernel",
                forecast,
            ]
            :
            [
                "the Lean file is checked by Lean's kernel, and trusts only that and the axioms propext, Classical.choice and Quot.sound",
                forecast + (time > 600 || gigabytes > 8 ? "; --native-decide needs less" : ""),
            ];
    }
}
