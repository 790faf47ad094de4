using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using ProofRecompiler.Formats;

namespace ProofRecompiler.Benchmarks;

/// <summary>One finished process: its wall-clock time and peak resident memory.</summary>
internal sealed record Run(double Seconds, double Megabytes, int ExitCode, string Output);

/// <summary>The programs and files that the benchmarks use, and a scratch folder that they run in.</summary>
internal sealed class Bench(string tool, string? shared, string? viprTools, int repeats) : IDisposable
{
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("proof-recompiler-bench-");

    public string Tool => tool;

    public int Repeats => repeats;

    public string[] Certificates { private get; init; } = [];

    /// <summary>The folder of JSON proofs.</summary>
    [AllowNull]
    public string Trees
    {
        get => field ?? Shared("corpus", "json");
        init;
    }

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

    /// <summary>The folders of raw certificates.</summary>
    public string[] CertificateFolders =>
        Certificates is [] ? [Shared("corpus", "miplib"), Shared("corpus", "vipr")] : Certificates;

    /// <summary>A corpus folder's proofs.</summary>
    public IEnumerable<string> Corpus(string folder) =>
        Unpacked(Shared("corpus", folder), folder == "json" ? "*.json*" : "*.vipr*");

    /// <summary>A folder's files one at a time, unpacked, so that no program is timed on unpacking.</summary>
    public IEnumerable<string> Unpacked(string folder, string pattern)
    {
        foreach (string source in Directory.GetFiles(folder, pattern).Order(StringComparer.Ordinal))
        {
            bool isPacked = Path.GetExtension(source) is ".gz" or ".xz" or ".zst" or ".bz2";
            string target = Scratch(isPacked ? Path.GetFileNameWithoutExtension(source) : Path.GetFileName(source));
            using (
                FileStream input = File.OpenRead(source),
                    output = File.Create(target)
            )
            {
                new InputFile(input, new()).Stream.CopyTo(output);
            }

            yield return target;
            File.Delete(target);
        }
    }

    /// <summary>A column of a folder's figures.tsv, by file name, where there is such a file and it holds a number.</summary>
    public static Dictionary<string, long> Figures(string folder, string column)
    {
        string path = Path.Combine(folder, "figures.tsv");
        string[][] rows = File.Exists(path)
            ? Array.ConvertAll(File.ReadAllLines(path), line => line.Split('\t'))
            :
            [
                [],
            ];
        int index = Array.IndexOf(rows[0], column);
        return rows.Skip(1)
            .Where(row => index >= 0 && row[index] != "-")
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
    /// </summary>
    public Run[] Race(params Func<Run>[] sides)
    {
        Run[] best = Array.ConvertAll(sides, side => side());
        for (int round = 1; round < repeats; round++)
        {
            for (int i = 0; i < sides.Length; i++)
            {
                if (sides[i]() is var run && run.Seconds < best[i].Seconds)
                {
                    best[i] = run;
                }
            }
        }

        return best;
    }

    /// <summary>Confirms that an output proves what its input claims, by the independent checkers too where they are given.</summary>
    public void Confirm(string output, string input, params string[] options)
    {
        Once(tool, "verify", output, "--against", input);
        if (shared is not null)
        {
            string checker = output.EndsWith(".vipr", StringComparison.Ordinal) ? "check-vipr" : "check-proof";
            Once("python3", [Shared("tools", checker), output, "--against", input, .. options]);
        }
    }

    public void Dispose() => scratch.Delete(recursive: true);
}
