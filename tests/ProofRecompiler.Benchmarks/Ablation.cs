using System.Text.Json.Nodes;
using ProofRecompiler.Passes;

namespace ProofRecompiler.Benchmarks;

/// <summary>What each pass of the default strategy buys: the output's size and the passes' time without it, against those with it.</summary>
internal static class Ablation
{
    /// <summary>The report gives no finer time than this.</summary>
    private const double LeastSeconds = 0.001;

    public static void Run(Bench bench)
    {
        string[] names = Array.ConvertAll(Strategies.Auto, pass => pass.Name);
        var ratios = names.ToDictionary(name => name, _ => new List<(string File, double Size, double Time, double Bits)>());
        foreach (
            string input in bench
                .Unpacked(bench.Trees, "*.json*")
                .Concat(bench.CertificateFolders.SelectMany(folder => bench.Unpacked(folder, "*.vipr*")))
        )
        {
            Outcome all = Recompile(bench, input, names);
            foreach (string name in names)
            {
                // Leaving out a pass that had nothing to do changes nothing.
                Outcome without = all.Passes.Contains(name) ? Recompile(bench, input, names.Except([name])) : all;
                ratios[name]
                    .Add((Bench.NameOf(input), without.Bytes / all.Bytes, without.Seconds / all.Seconds, without.Bits / all.Bits));
            }
        }

        Table.Head("Left out", "Size, geometric mean", "Size, worst", "On", "Coefficient bits, worst", "Time, geometric mean");
        foreach (string name in names)
        {
            (string file, double worst, _, _) = ratios[name].MaxBy(ratio => ratio.Size);
            Table.Row(
                name,
                Bench.GeometricMean(ratios[name].Select(ratio => ratio.Size)),
                worst,
                file,
                ratios[name].Max(ratio => ratio.Bits),
                Bench.GeometricMean(ratios[name].Select(ratio => ratio.Time))
            );
        }
    }

    private static Outcome Recompile(Bench bench, string input, IEnumerable<string> passes)
    {
        string[] command = ["recompile", input, "-o", "out" + Path.GetExtension(input), "--passes", string.Join(',', passes)];
        bench.Once(bench.Tool, [.. command, "--report", "report.json"]);
        JsonNode report = JsonNode.Parse(File.ReadAllText(bench.Scratch("report.json")))!;
        JsonArray ran = report["passes"]!.AsArray();
        return new(
            (double)report["outputBytes"]!,
            Math.Max(LeastSeconds, ran.Sum(pass => (double)pass!["seconds"]!)),
            Math.Max(1, (double)report["output"]!["maxCoefficientBits"]!),
            [.. ran.Select(pass => (string)pass!["name"]!)]
        );
    }

    private sealed record Outcome(double Bytes, double Seconds, double Bits, string[] Passes);
}
