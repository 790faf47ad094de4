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
