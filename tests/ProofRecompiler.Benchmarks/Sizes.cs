using System.Text.Json.Nodes;

namespace ProofRecompiler.Benchmarks;

/// <summary>How small the default strategy makes the corpus.</summary>
internal static class Sizes
{
    public static void Json(Bench bench)
    {
        Dictionary<string, long> open = bench.Figures("json", "openBits"),
            trial = bench.Figures("json", "trialStoredBits");
        List<double> overTrial = [],
            solverGains = [];
        Table.Head("File", "Nodes", "Coefficient bits", "`tight`", "`paper`", "Open question", "Stored bits", "Trial");
        foreach (string input in bench.Corpus("json"))
        {
            string name = Bench.NameOf(input);
            JsonNode auto = Report(input, "auto");
            (long before, long after) = (Figure(auto, "input", "storedBits"), Figure(auto, "output", "storedBits"));
            overTrial.AddRange(trial.TryGetValue(name, out long trialBits) ? [(double)after / trialBits] : []);
            solverGains.AddRange(name.StartsWith("scip-", StringComparison.Ordinal) ? [(double)before / after] : []);
            Table.Row(
                name,
                Change(auto, "nodes"),
                Change(auto, "maxCoefficientBits"),
                Figure(Report(input, "tight"), "output", "maxCoefficientBits"),
                Figure(Report(input, "paper"), "output", "maxCoefficientBits"),
                open.TryGetValue(name, out long openBits) ? openBits : null,
                Change(auto, "storedBits"),
                trialBits > 0 ? trialBits : null
            );
        }

        Console.WriteLine(
            $"\nStored bits in geometric mean: {Table.Text(Bench.GeometricMean(overTrial))} of the trial's; "
                + $"on the scip files, {Table.Text(Bench.GeometricMean(solverGains))} times fewer than the input's."
        );

        JsonNode Report(string input, string strategy)
        {
            bench.Once(bench.Tool, "recompile", input, "-o", "out.json", "--strategy", strategy, "--report", "report.json");
            bench.Confirm("out.json", input);
            return JsonNode.Parse(File.ReadAllText(bench.Scratch("report.json")))!;
        }

        static long Figure(JsonNode report, string side, string key) => report[side]![key]!.GetValue<long>();

        static string Change(JsonNode report, string key) =>
            $"{Table.Text(Figure(report, "input", key))} → {Table.Text(Figure(report, "output", key))}";
    }

    public static void Vipr(Bench bench)
    {
        Dictionary<string, long> trimmed = bench.Figures("vipr", "viprttnBytes");
        List<double> gains = [];
        Table.Head("File", "Input bytes", "After `viprttn`", "Ours", "Times smaller");
        foreach (string input in bench.Corpus("vipr"))
        {
            bench.Once(bench.Tool, "recompile", input, "-o", "out.vipr");
            bench.Confirm("out.vipr", input);
            bench.Once(bench.Peer("viprchk"), "out.vipr");
            (long theirs, long ours) = (trimmed[Bench.NameOf(input)], new FileInfo(bench.Scratch("out.vipr")).Length);
            gains.Add((double)theirs / ours);
            Table.Row(Bench.NameOf(input), new FileInfo(input).Length, theirs, ours, gains[^1]);
        }

        Table.Row("geometric mean", "", "", "", Bench.GeometricMean(gains));
    }
}
