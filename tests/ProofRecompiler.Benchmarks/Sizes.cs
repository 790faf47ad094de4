using System.Text.Json.Nodes;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Benchmarks;

/// <summary>How small the default strategy makes the corpus.</summary>
internal static class Sizes
{
    public static void Json(Bench bench)
    {
        Table.Head("File", "Nodes", "Coefficient bits", "`tight`", "`paper`", "Open bound", "Stored bits");
        foreach (string input in bench.Unpacked(bench.Trees, "*.json*"))
        {
            JsonNode auto = Report(input, "auto");
            Table.Row(
                Bench.NameOf(input),
                Change(auto, "nodes"),
                Change(auto, "maxCoefficientBits"),
                Figure(Report(input, "tight"), "output", "maxCoefficientBits"),
                Figure(Report(input, "paper"), "output", "maxCoefficientBits"),
                (long?)auto["bound"]?["openBits"],
                Change(auto, "storedBits")
            );
        }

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

    /// <summary>Each form against viprttn's result, whose size is taken from the folder's figures.tsv where that has it.</summary>
    public static void Vipr(Bench bench)
    {
        List<double[]> all = [];
        Table.Head(
            "File",
            "Input bytes",
            "After `viprttn`",
            "Full form",
            "Times smaller",
            "Weak",
            "Bare `.zst`",
            "Second run's gain, %"
        );
        foreach (string folder in bench.CertificateFolders)
        {
            Dictionary<string, long> known = Bench.Figures(folder, "viprttnBytes");
            List<double[]> gains = [];
            foreach (string input in bench.Unpacked(folder, "*.vipr*"))
            {
                string name = Bench.NameOf(input);
                long theirs = known.TryGetValue(name, out long bytes)
                    ? bytes
                    : ChainRace.Chain(bench, input).Bytes
                        ?? throw new InvalidOperationException($"viprttn wrote nothing for {name}");
                long[] ours =
                [
                    Write(input, "full.vipr", "full"),
                    Write(input, "weak.vipr", "weak"),
                    Write(input, "bare.json.zst", "bare"),
                ];
                ConfirmForms(bench, input);
                gains.Add(Array.ConvertAll(ours, size => (double)theirs / size));
                double second = 100 * (1 - ((double)Write("full.vipr", "again.vipr", "full") / ours[0]));
                Table.Row([name, new FileInfo(input).Length, theirs, ours[0], .. gains[^1], (long)Math.Round(second)]);
            }

            Table.Row([
                "geometric mean",
                "",
                "",
                "",
                .. Enumerable.Range(0, 3).Select(form => Bench.GeometricMean(gains.Select(gain => gain[form]))),
                "",
            ]);
            all.AddRange(gains);
        }

        foreach ((int i, string form) in ((string[])["full", "weak", "bare"]).Index())
        {
            List<double> gains = all.ConvertAll(gain => gain[i]);
            Console.WriteLine($"\nTimes smaller, {form} form: {Table.Summary(gains, gains.Min())}.");
        }

        long Write(string input, string output, string form)
        {
            bench.Once(bench.Tool, "recompile", input, "-o", output, "--form", form);
            return new FileInfo(bench.Scratch(output)).Length;
        }
    }

    private static void ConfirmForms(Bench bench, string input)
    {
        bench.Confirm("full.vipr", input, "--portable");
        bench.Once(bench.Peer("viprchk"), "full.vipr");
        bench.Confirm("weak.vipr", input, "--weak");
        bench.Once(bench.Peer("viprcomp"), bench.Scratch("weak.vipr"));
        bench.Once(bench.Peer("viprchk"), "weak_complete.vipr");
        File.Delete(bench.Scratch("weak_complete.vipr"));
        bench.Once(bench.Tool, "convert", "bare.json.zst", "-o", "back.vipr");
        bench.Once(bench.Tool, "verify", "back.vipr", "--against", input);
    }
}
