using System.Globalization;
using System.Text.Json;

namespace ProofRecompiler.Benchmarks;

/// <summary>
/// The memory of long searches and huge proofs, and whether <c>certify</c> writes its smallest proof the first time.
/// </summary>
internal static class LogRace
{
    private static readonly string[] Alone = ["--solver", "none", "--jobs", "1"];

    /// <summary>A random cover by 700 triples on 110 variables, which no search ends.</summary>
    public static void LongSearch(Bench bench)
    {
        var random = new Random(1);
        IEnumerable<string> rows = Enumerable
            .Range(0, 700)
            .Select(_ =>
                string.Join(" + ", Enumerable.Range(0, 110).OrderBy(_ => random.Next()).Take(3).Select(j => $"x{j}")) + " >= 1"
            );
        string model = Write(bench, "Minimize", Enumerable.Repeat(1, 110), rows);
        Table.Head("Time limit s", "Peak MB", "Against the first");
        double? first = null;
        foreach (string limit in (string[])["20", "80"])
        {
            Run run = bench.Try(bench.Tool, ["certify", model, "-o", "range.vipr", "--time-limit", limit, .. Alone]);
            Bench.Require(run.ExitCode == 3, $"it exited {run.ExitCode}: {run.Output}");
            first ??= run.Megabytes;
            Table.Row(limit, run.Megabytes, run.Megabytes / first);
        }
    }

    /// <summary>A random knapsack with five rows on 250 variables, whose leaves are long.</summary>
    public static void HugeProof(Bench bench, string bound)
    {
        var random = new Random(1);
        int[][] weights =
        [
            .. Enumerable.Range(0, 5).Select(_ => Enumerable.Range(0, 250).Select(_ => random.Next(1, 1001)).ToArray()),
        ];
        IEnumerable<int> values = Enumerable.Range(0, 250).Select(j => (weights.Sum(row => row[j]) / 5) + random.Next(1, 501));
        IEnumerable<string> rows = weights.Select(row =>
            string.Join(" + ", row.Select((weight, j) => $"{weight} x{j}")) + $" <= {row.Sum() / 4}"
        );
        string model = Write(bench, "Maximize", values, rows);
        Table.Head("Output", "MB", "certify s", "Peak MB", "verify s", "Peak MB");
        foreach (string output in (string[])["huge.json", "huge.vipr"])
        {
            Run made = bench.Once(bench.Tool, ["certify", model, "-o", output, "--expect", $"<={bound}", .. Alone]);
            Run verified = bench.Once(bench.Tool, "verify", output);
            double megabytes = new FileInfo(bench.Scratch(output)).Length / 1e6;
            Table.Row(output, megabytes, made.Seconds, made.Megabytes, verified.Seconds, verified.Megabytes);
            File.Delete(bench.Scratch(output));
        }
    }

    /// <summary>
    /// The nodes of each case as JSON beside those of the way round by VIPR, and what convert takes off the VIPR file.
    /// </summary>
    public static void Formats(Bench bench)
    {
        Table.Head("Case", "JSON nodes", "By VIPR", "Ratio", "VIPR bytes", "Converted", "Ratio");
        foreach (string model in Directory.GetFiles(bench.Shared("corpus", "cases"), "*.lp").Order(StringComparer.Ordinal))
        {
            bench.Once(bench.Tool, ["certify", model, "-o", "direct.json", .. Alone]);
            bench.Once(bench.Tool, ["certify", model, "-o", "direct.vipr", .. Alone]);
            bench.Once(bench.Tool, "convert", "direct.vipr", "-o", "round.json");
            bench.Once(bench.Tool, "convert", "direct.vipr", "-o", "round.vipr");
            long direct = Nodes("direct.json");
            long round = Nodes("round.json");
            long written = new FileInfo(bench.Scratch("direct.vipr")).Length;
            long converted = new FileInfo(bench.Scratch("round.vipr")).Length;
            Table.Row(
                Bench.NameOf(model),
                direct,
                round,
                (double)direct / round,
                written,
                converted,
                (double)converted / written
            );
        }

        long Nodes(string file) =>
            JsonElement.Parse(bench.Once(bench.Tool, "stats", "--json", file).Output).GetProperty("nodes").GetInt64();
    }

    private static string Write(Bench bench, string sense, IEnumerable<int> costs, IEnumerable<string> rows)
    {
        string[] terms = [.. costs.Select((cost, j) => string.Create(CultureInfo.InvariantCulture, $"{cost} x{j}"))];
        IEnumerable<string> names = terms.Select(term => term.Split(' ')[1]);
        File.WriteAllLines(
            bench.Scratch("model.lp"),
            [sense, string.Join(" + ", terms), "Subject To", .. rows, "Binary", .. names, "End"]
        );
        return bench.Scratch("model.lp");
    }
}
