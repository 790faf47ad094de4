using System.Globalization;
using System.Text;

namespace ProofRecompiler.Benchmarks;

/// <summary>Reading a large model and matching a certificate with it, beside HiGHS's reading of the model alone.</summary>
internal static class ModelRace
{
    private const int PerColumn = 10;

    public static void Run(Bench bench)
    {
        Table.Head("Non-zeros", "`highs` s", "`verify` s", "`verify --model` s", "Added time against `highs`");
        foreach (int columns in (int[])[10_000, 100_000])
        {
            Write(bench, columns);
            Run[] runs = bench.Race(
                () => bench.Try("highs", "--time_limit", "0", "--presolve", "off", "model.mps"),
                () => bench.Once(bench.Tool, "verify", "model.vipr"),
                () => bench.Once(bench.Tool, "verify", "model.vipr", "--model", "model.mps", "--expect", "infeasible")
            );
            Bench.Require(
                runs[0].Output.Contains($"{columns * PerColumn} nonzeros", StringComparison.Ordinal),
                $"highs said: {runs[0].Output}"
            );
            Table.Row(
                (long)columns * PerColumn,
                runs[0].Seconds,
                runs[1].Seconds,
                runs[2].Seconds,
                (runs[2].Seconds - runs[1].Seconds) / runs[0].Seconds
            );
        }
    }

    /// <summary>How the time to read a model grows with its size. The proof is tiny, so reading the model is nearly all of it.</summary>
    public static void Growth(Bench bench)
    {
        File.WriteAllText(
            bench.Scratch("tiny.json"),
            """{"variables":["x0"],"continuous":["x0"],"constraints":[{"a":[1],"sense":">=","b":0},{"a":[1],"sense":"<=","b":-1}],"tree":{}}"""
        );
        Table.Head("Format", "Non-zeros", "s", "Ten times as many: s", "Time ratio");
        foreach (int columns in (int[])[10_000, 50_000])
        {
            WriteWide(bench.Scratch("small"), columns);
            WriteWide(bench.Scratch("large"), 10 * columns);
            foreach (string format in (string[])["mps", "lp"])
            {
                Run[] runs = bench.Race(() => Read($"small.{format}"), () => Read($"large.{format}"));
                Table.Row(format, (long)columns * PerColumn, runs[0].Seconds, runs[1].Seconds, runs[1].Seconds / runs[0].Seconds);
            }
        }

        Run Read(string model) => bench.Once(bench.Tool, "verify", "tiny.json", "--model", model, "--expect", "infeasible");
    }

    /// <summary>One model as MPS and as LP. Every variable has a cost, and the bounds of the first one conflict.</summary>
    private static void WriteWide(string stem, int columns)
    {
        var random = new Random(1);
        StringBuilder[] rows = [.. Enumerable.Range(0, columns / 2).Select(_ => new StringBuilder())];
        using StreamWriter mps = new($"{stem}.mps"),
            lp = new($"{stem}.lp");
        mps.Write($"NAME wide\nROWS\n N cost\n{string.Concat(rows.Select((_, i) => $" G r{i}\n"))}COLUMNS\n");
        lp.Write("Minimize\n");
        for (int j = 0; j < columns; j++)
        {
            mps.Write($" x{j} cost 1\n");
            lp.Write($" + x{j}\n");
            for (int k = 0, first = random.Next(rows.Length); k < PerColumn; k++)
            {
                (int row, int value) = ((first + (k * 97)) % rows.Length, random.Next(1, 1000));
                mps.Write($" x{j} r{row} {value}\n");
                rows[row].Append(CultureInfo.InvariantCulture, $" + {value} x{j}");
            }
        }

        mps.Write("RHS\nBOUNDS\n LO b x0 0\n UP b x0 -1\nENDATA\n");
        lp.Write($"Subject To\n{string.Concat(rows.Select((row, i) => $" r{i}:{row} >= 0\n"))}Bounds\n 0 <= x0 <= -1\nEnd\n");
    }

    /// <summary>A model whose rows add up to 0 ≥ 1, and the certificate that adds them, with names and order as SCIP changes them.</summary>
    private static void Write(Bench bench, int columns)
    {
        var random = new Random(1);
        List<string>[] rows = [.. Enumerable.Range(0, columns / 2).Select(_ => new List<string>())];
        var entries = new StringBuilder();
        for (int j = 0; j < columns; j++)
        {
            for (int k = 0, value = 0, first = random.Next(rows.Length); k < PerColumn; k++)
            {
                value = k % 2 == 0 ? random.Next(1, 1000) : -value;
                int row = (first + (k * 97)) % rows.Length;
                entries.Append(CultureInfo.InvariantCulture, $" x{j} r{row} {value}\n");
                rows[row].Add($"{columns - 1 - j} {value}");
            }
        }

        File.WriteAllText(
            bench.Scratch("model.mps"),
            $"NAME big\nROWS\n N cost\n{Lines(rows.Length, i => $" G r{i}")}COLUMNS\n{entries}RHS\n rhs r0 1\nENDATA\n"
        );
        File.WriteAllText(
            bench.Scratch("model.vipr"),
            $"VER 1.0\nVAR {columns}\n{Lines(columns, j => $"t_x{columns - 1 - j}")}INT 0\nOBJ min 0\nCON {rows.Length} 0\n"
                + Lines(rows.Length, i => $"C{i} G {(i == 0 ? 1 : 0)} {rows[i].Count} {string.Join(' ', rows[i])}")
                + $"RTP infeas\nSOL 0\nDER 1\nend G 1 0 {{ lin {rows.Length}\n{Lines(rows.Length, i => $"{i} 1")}}} -1\n"
        );

        static string Lines(int count, Func<int, string> line) =>
            string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
    }
}
