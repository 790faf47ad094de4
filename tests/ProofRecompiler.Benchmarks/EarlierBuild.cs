namespace ProofRecompiler.Benchmarks;

/// <summary>
/// The size and time of <c>recompile</c> beside those of an earlier build, so that a new gain does not cost an old one.
/// </summary>
internal static class EarlierBuild
{
    public static void Run(Bench bench, string? earlier)
    {
        Bench.Require(earlier is not null, "it needs --earlier");
        Table.Head("File", "Earlier bytes", "Bytes", "Size ratio", "Earlier s", "s", "Time ratio");
        (string, string)[] sets = [(bench.Trees, ".json"), .. bench.CertificateFolders.Select(folder => (folder, ".vipr"))];
        foreach ((string folder, string ending) in sets)
        {
            (List<double> sizes, List<double> times) = ([], []);
            foreach (string input in bench.Unpacked(folder, $"*{ending}*"))
            {
                (string old, string fresh) = (bench.Scratch($"old{ending}"), bench.Scratch($"new{ending}"));
                Run[] runs = bench.Race(() => Recompile(earlier!, input, old), () => Recompile(bench.Tool, input, fresh));
                bench.Once(bench.Tool, "verify", old, fresh, "--against", input);
                (long before, long after) = (new FileInfo(old).Length, new FileInfo(fresh).Length);
                sizes.Add((double)after / before);
                times.Add(runs[1].Seconds / runs[0].Seconds);
                Table.Row(Bench.NameOf(input), before, after, sizes[^1], runs[0].Seconds, runs[1].Seconds, times[^1]);
            }

            Table.Row("geometric mean", "", "", Bench.GeometricMean(sizes), "", "", Bench.GeometricMean(times));
        }

        // Replacing a file waits for the disk, which is no part of either build's time.
        Run Recompile(string tool, string input, string output)
        {
            File.Delete(output);
            return bench.Once(tool, "recompile", input, "-o", output);
        }
    }
}
