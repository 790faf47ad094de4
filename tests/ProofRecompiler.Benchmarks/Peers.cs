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
            Run[] runs = bench.Race(
                () => bench.Once(bench.Peer("viprchk"), input),
                () => bench.Once(bench.Peer("viprchk_parallel"), input),
                () => bench.Once(bench.Tool, "verify", input)
            );
            (Run serial, Run parallel, Run ours) = (runs[0], runs[1], runs[2]);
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

    public static void JsonSpeed(Bench bench)
    {
        (double checking, double recompiling) = (0, 0);
        foreach (string input in bench.Unpacked(bench.Trees, "*.json*"))
        {
            // check-proof has no LP, so it gets a certified copy of a bare input.
            string certified = input;
            if (!bench.Once(bench.Tool, "stats", "--json", input).Output.Contains("\"certified\":true", StringComparison.Ordinal))
            {
                bench.Once(bench.Tool, "convert", input, "-o", certified = "certified.json");
            }

            Run[] runs = bench.Race(
                () => bench.Once("python3", bench.Shared("tools", "check-proof"), certified),
                () => bench.Once(bench.Tool, "recompile", input, "-o", "out.json")
            );
            checking += runs[0].Seconds;
            recompiling += runs[1].Seconds;
            bench.Confirm("out.json", input);
        }

        Table.Head("Files", "`check-proof` s", "`recompile` s", "Time ratio");
        Table.Row("all JSON proofs", checking, recompiling, recompiling / checking);
    }
}
