using ProofRecompiler.Trees;

namespace ProofRecompiler.Benchmarks;

/// <summary>Time and memory on raw certificates, beside viprcomp, viprttn and viprchk one after another.</summary>
internal static class ChainRace
{
    public static void Run(Bench bench)
    {
        List<double> all = [];
        Table.Head(
            "File",
            "Input MB",
            "Chain s",
            "`recompile` s",
            "Time ratio",
            "Peak MB",
            "`verify` peak MB",
            "Bare tree: time ratio"
        );
        foreach (string folder in bench.CertificateFolders)
        {
            List<double> ratios = [];
            foreach (string input in bench.Unpacked(folder, "*.vipr*"))
            {
                string name = Bench.NameOf(input);
                string? bare = Directory.GetFiles(folder, $"{name}-bare.json*").FirstOrDefault();
                Run[] runs = bench.Race([
                    () => Chain(bench, input).Run,
                    () => bench.Once(bench.Tool, "recompile", input, "-o", "out.vipr"),
                    .. bare is null ? [] : (Func<Run>[])[() => bench.Once(bench.Tool, "verify", bare)],
                ]);
                bench.Once(bench.Peer("viprchk"), "out.vipr");
                ratios.Add(runs[1].Seconds / runs[0].Seconds);
                Table.Row(
                    runs[0].ExitCode == 0 ? name : $"{name} †",
                    new FileInfo(input).Length / 1e6,
                    runs[0].Seconds,
                    runs[1].Seconds,
                    ratios[^1],
                    runs[1].Megabytes,
                    bench.Once(bench.Tool, "verify", input).Megabytes,
                    runs.ElementAtOrDefault(2)?.Seconds / runs[0].Seconds
                );
            }

            Table.Row("geometric mean", "", "", "", Bench.GeometricMean(ratios), "", "", "");
            all.AddRange(ratios);
        }

        Console.WriteLine($"\nTime ratio: {Table.Summary(all, all.Max())}. † The chain does not accept its own result.");
    }

    /// <summary>The three programs as one run, which fails where the result is missing or refused, and the bytes of that result.</summary>
    public static (Run Run, long? Bytes) Chain(Bench bench, string input)
    {
        // viprttn's exit code is not 0 even when it succeeds, so only the last step's counts.
        string complete = bench.Scratch(Bench.NameOf(input) + "_complete.vipr"),
            trimmed = complete + ".opt";
        (string Program, string File)[] steps = [("viprcomp", input), ("viprttn", complete), ("viprchk", trimmed)];
        Run[] runs =
        [
            .. steps.TakeWhile(step => File.Exists(step.File)).Select(step => bench.Try(bench.Peer(step.Program), step.File)),
        ];
        long? bytes = File.Exists(trimmed) ? new FileInfo(trimmed).Length : null;
        File.Delete(complete);
        File.Delete(trimmed);
        return (
            runs[^1] with
            {
                Seconds = runs.Sum(run => run.Seconds),
                ExitCode = runs is [_, _, { ExitCode: 0 }] ? 0 : 1,
            },
            bytes
        );
    }
}
