namespace ProofRecompiler.Benchmarks;

/// <summary>Time and memory beside the VIPR tools and the independent JSON checker.</summary>
internal static class Peers
{
    public static void Verify(Bench bench)
    {
        Table.Head(
            "File",
            "`viprchk` s",
            "`viprchk_parallel` s",
            "`verify` s",
            "Times faster",
            "`viprchk` MB",
            "`verify` MB",
            "Memory ratio"
        );
        foreach (string input in bench.Corpus("vipr-complete"))
        {
            (Run serial, Run parallel) = (
                bench.Best(bench.Peer("viprchk"), input),
                bench.Best(bench.Peer("viprchk_parallel"), input)
            );
            Run ours = bench.Best(bench.Tool, "verify", input);
            Bench.Require(ours.Output.StartsWith("valid", StringComparison.Ordinal), $"verify said: {ours.Output}");
            double speedup = Math.Min(serial.Seconds, parallel.Seconds) / ours.Seconds;
            Table.Row(
                Bench.NameOf(input),
                serial.Seconds,
                parallel.Seconds,
                ours.Seconds,
                speedup,
                serial.Megabytes,
                ours.Megabytes,
                ours.Megabytes / serial.Megabytes
            );
        }
    }

    public static void Chain(Bench bench)
    {
        List<double> ratios = [];
        Table.Head("File", "Chain s", "`recompile` s", "Time ratio", "Input MB", "Peak MB");
        foreach (string input in bench.Corpus("vipr"))
        {
            double? chain = ChainSeconds(bench, input);
            for (int i = 1; i < bench.Repeats && chain is not null; i++)
            {
                chain = Math.Min(chain.Value, ChainSeconds(bench, input) ?? chain.Value);
            }

            Run ours = bench.Best(bench.Tool, "recompile", input, "-o", "out.vipr");
            bench.Once(bench.Peer("viprchk"), "out.vipr");
            ratios.AddRange(chain is { } seconds ? [ours.Seconds / seconds] : []);
            Table.Row(
                Bench.NameOf(input),
                (object?)chain ?? "fails",
                ours.Seconds,
                ours.Seconds / chain,
                new FileInfo(input).Length / 1e6,
                ours.Megabytes
            );
        }

        Table.Row("geometric mean", "", "", Bench.GeometricMean(ratios), "", "");
    }

    public static void JsonSpeed(Bench bench)
    {
        (double checking, double recompiling) = (0, 0);
        foreach (string input in bench.Corpus("json"))
        {
            // check-proof has no LP, so it gets a certified copy of a bare input.
            string certified = input;
            if (!bench.Once(bench.Tool, "stats", "--json", input).Output.Contains("\"certified\":true", StringComparison.Ordinal))
            {
                bench.Once(bench.Tool, "convert", input, "-o", certified = "certified.json");
            }

            checking += bench.Best("python3", bench.Shared("tools", "check-proof"), certified).Seconds;
            recompiling += bench.Best(bench.Tool, "recompile", input, "-o", "out.json").Seconds;
            bench.Confirm("out.json", input);
        }

        Table.Head("Files", "`check-proof` s", "`recompile` s", "Time ratio");
        Table.Row("all JSON proofs", checking, recompiling, recompiling / checking);
    }

    /// <summary>viprcomp, viprttn and viprchk one after another, or null where the result is missing or refused.</summary>
    private static double? ChainSeconds(Bench bench, string input)
    {
        // viprttn's exit code is not 0 even when it succeeds, so only the last step's counts.
        string complete = bench.Scratch(Bench.NameOf(input) + "_complete.vipr"),
            trimmed = complete + ".opt";
        (string Program, string File)[] steps = [("viprcomp", input), ("viprttn", complete), ("viprchk", trimmed)];
        Run[] runs =
        [
            .. steps.TakeWhile(step => File.Exists(step.File)).Select(step => bench.Try(bench.Peer(step.Program), step.File)),
        ];
        File.Delete(complete);
        File.Delete(trimmed);
        return runs is [_, _, { ExitCode: 0 }] ? runs.Sum(run => run.Seconds) : null;
    }
}
