using System.Diagnostics;
using ProofRecompiler.Passes.Cuts;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// Runs a strategy over a certified cutting-plane proof. <see cref="Strategy.Paper"/> reduces every cut as Cook, Coullard and
/// Turán do, <see cref="Strategy.Tight"/> only those that this makes smaller, and <see cref="Strategy.Auto"/> takes the smallest
/// of both and the input.
/// </summary>
internal static class CutRecompiler
{
    private const int MostCutsNamed = 10;

    /// <exception cref="TargetNotMetException">The limit on bits or on time was not met.</exception>
    public static (CuttingPlaneProof Proof, PassReport Pass) Run(
        CuttingPlaneProof input,
        RecompileOptions options,
        Workers workers
    )
    {
        long start = Stopwatch.GetTimestamp();
        workers.Stage?.Invoke("reducing cuts");
        bool[] keepSmallCuts = options.Strategy == Strategy.Auto ? [true, false] : [options.Strategy == Strategy.Tight];
        if (options.TimeLimit <= TimeSpan.Zero)
        {
            throw new TargetNotMetException("--time-limit ran out before the cuts were recompiled");
        }

        var reduced = new CuttingPlaneProof?[keepSmallCuts.Length];
        workers.For(reduced.Length, i => reduced[i] = CookCoullardTuran.Recompile(input, keepSmallCuts[i], workers.Cancellation));
        (CuttingPlaneProof best, Figures figures) = reduced
            .Prepend(options.Strategy == Strategy.Auto ? input : null)
            .OfType<CuttingPlaneProof>()
            .Select(proof => (Proof: proof, Figures: FigureCounter.Measure(proof, workers)))
            .MinBy(candidate =>
                (Math.Max(candidate.Figures.MaxCoefficientBits, options.MaxBits ?? int.MaxValue), candidate.Figures.StoredBits)
            );
        if (figures.MaxCoefficientBits > options.MaxBits)
        {
            throw new TargetNotMetException(Resisting(best, options.MaxBits.Value));
        }

        HashSet<SparseVector> directions = [.. input.Cuts.Select(cut => cut.Direction)];
        int kept = best.Cuts.Count(cut => directions.Contains(cut.Direction));
        return (
            best,
            new("reduce-cuts")
            {
                Kept = kept,
                Substituted = best.Cuts.Length - kept,
                NodesPruned = input.Cuts.Length - best.Cuts.Length,
                BitsSaved = FigureCounter.Measure(input, workers).StoredBits - figures.StoredBits,
                Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
            }
        );
    }

    private static string Resisting(CuttingPlaneProof proof, int maxBits)
    {
        (int Index, Row Row)[] large =
        [
            .. proof.Cuts.Select(cut => Row.Of(cut.Direction, cut.Bound!.Value)).Index().Where(cut => cut.Item.MaxBits > maxBits),
        ];
        IEnumerable<string> named = large
            .Take(MostCutsNamed)
            .Select(cut => $"cut {cut.Index} ({cut.Row.MaxBits} bits: {RowText.Of(cut.Row, proof.Problem.Variables)})");
        return $"--max-bits {maxBits} is not met by {large.Length} of the {proof.Cuts.Length} recompiled cuts: {string.Join(", ", named)}"
            + $"{(large.Length > MostCutsNamed ? ", and more" : "")}. The proof may shrink further as a tree, after \"convert --to branching\"";
    }
}
