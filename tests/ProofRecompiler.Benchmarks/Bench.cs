using System.Diagnostics;
using System.Globalization;
using System.IO.Compression;

namespace ProofRecompiler.Benchmarks;

/// <summary>One finished process: its wall-clock time and peak resident memory.</summary>
internal sealed record Run(double Seconds, double Megabytes, int ExitCode, string Output);

/// <summary>The programs and files that the benchmarks use, and a scratch folder that they run in.</summary>
internal sealed class Bench(string tool, string? shared, string? viprTools, int repeats) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("proof-recompiler-bench-");

    public string Tool => tool;

    public int Repeats => repeats;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidOperationException(otherwise);
        }
    }

    public static string NameOf(string path) => Path.GetFileName(path).Split('.')[0];

    public static double GeometricMean(IEnumerable<double> values) => Math.Exp(values.Average(Math.Log));

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public string Peer(string name) =>
        Path.Combine(viprTools ?? throw new InvalidOperationException("it needs --vipr-tools"), name);

    public string Shared(params string[] parts) =>
        Path.Combine([shared ?? throw new InvalidOperationException("it needs --shared"), .. parts]);

    /// <summary>A corpus folder's proofs, unpacked, so that no program is timed on gzip.</summary>
    public IEnumerable<string> Corpus(string folder)
    {
        foreach (
            string source in Directory
                .GetFiles(Shared("corpus", folder))
                .Where(path => Path.GetExtension(path) != ".tsv")
                .Order(StringComparer.Ordinal)
        )
        {
            string target = Scratch(Path.GetFileName(source).Replace(".gz", "", StringComparison.Ordinal));
            using (
                Stream input = source.EndsWith(".gz", StringComparison.Ordinal)
                    ? new GZipStream(File.OpenRead(source), CompressionMode.Decompress)
                    : File.OpenRead(source)
            )
            using (FileStream output = File.Create(target))
            {
                input.CopyTo(output);
            }

            yield return target;
            File.Delete(target);
        }
    }

    /// <summary>A column of a corpus folder's figures.tsv, by file name, where it holds a number.</summary>
    public Dictionary<string, long> Figures(string folder, string column)
    {
        string[][] rows = Array.ConvertAll(File.ReadAllLines(Shared("corpus", folder, "figures.tsv")), line => line.Split('\t'));
        int index = Array.IndexOf(rows[0], column);
        return rows.Skip(1)
            .Where(row => row[index] != "-")
            .ToDictionary(row => NameOf(row[0]), row => long.Parse(row[index], CultureInfo.InvariantCulture));
    }

    /// <summary>Runs a program once, under GNU time for its peak memory.</summary>
    public Run Try(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo("time", ["-q", "-f", "%M", "-o", Scratch("memory"), program, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = scratch.FullName,
        };
        long begun = Stopwatch.GetTimestamp();
        using Process process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        double seconds = Stopwatch.GetElapsedTime(begun).TotalSeconds;
        double megabytes = double.Parse(File.ReadAllText(Scratch("memory")), CultureInfo.InvariantCulture) * 1024 / 1e6;
        return new(seconds, megabytes, process.ExitCode, process.ExitCode == 0 ? output : errors.Result + output);
    }

    /// <summary>Runs a program that must succeed.</summary>
    public Run Once(string program, params string[] arguments)
    {
        Run run = Try(program, arguments);
        Require(
            run.ExitCode == 0,
            $"{Path.GetFileName(program)} {string.Join(' ', arguments)} exited {run.ExitCode}: {run.Output[..Math.Min(400, run.Output.Length)]}"
        );
        return run;
    }

    /// <summary>
    /// The fastest of several runs of each side of a ratio. The sides take turns, so that a slow spell hits them all.
    /// A side whose first run fails is not run again.
    /// </summary>
    public Run[] Race(params Func<Run>[] sides)
    {
        Run[] best = Array.ConvertAll(sides, side => side());
        for (int round = 1; round < repeats; round++)
        {
            for (int i = 0; i < sides.Length; i++)
            {
                if (best[i].ExitCode == 0 && sides[i]() is { ExitCode: 0 } run && run.Seconds < best[i].Seconds)
                {
                    best[i] = run;
                }
            }
        }

        return best;
    }

    /// <summary>Has the independent checker confirm that an output proves what its input claims.</summary>
    public void Confirm(string output, string input) =>
        Once(
            "python3",
            Shared("tools", output.EndsWith(".vipr", StringComparison.Ordinal) ? "check-vipr" : "check-proof"),
            output,
            "--against",
            input
        );

    public void Dispose() => scratch.Delete(recursive: true);
}
