using System.CommandLine;
using System.Globalization;

namespace ProofRecompiler.Benchmarks;

/// <summary>Lean beside viprchk on the same proofs, and Lean's growth with the leaves. Times are CPU seconds of one run.</summary>
internal sealed class LeanRace(Bench bench, string lean)
{
    /// <summary>Larger certificates are left to native_decide.</summary>
    private const long KernelBytes = 1_000_000;

    /// <summary>Smaller ones are left out of the mean, since starting takes most of both programs' time.</summary>
    private const long RatioBytes = 100_000;

    private const string KernelAxioms = "'Proof.claim' depends on axioms: [propext, Classical.choice, Quot.sound]";

    public static Command Define()
    {
        var tool = Program("--tool", "The proof-recompiler executable");
        var lean = Program("--lean", "The lean executable");
        var viprchk = Program("--viprchk", "The viprchk executable");
        var folder = new Option<DirectoryInfo>("--certificates")
        {
            Description = "A folder of complete .vipr files, as recompile writes them [default: measure only the growth]",
        }.AcceptExistingOnly();
        var lengths = new Option<int[]>("--leaves")
        {
            Description = "The sizes of the trees that show the growth",
            DefaultValueFactory = _ => [4, 1000, 4000],
            AllowMultipleArgumentsPerToken = true,
        };
        var command = new Command("lean", "Times Lean on exported proofs") { tool, lean, viprchk, folder, lengths };
        command.SetAction(arguments =>
        {
            using var bench = new Bench(arguments.GetRequiredValue(tool).FullName, null, null, 1);
            var race = new LeanRace(bench, arguments.GetRequiredValue(lean).FullName);
            bool isAccepted =
                arguments.GetValue(folder) is not { } certificates
                || race.Certificates(certificates, arguments.GetRequiredValue(viprchk).FullName);
            return race.Growth(arguments.GetRequiredValue(lengths)) && isAccepted ? 0 : 1;
        });
        return command;

        static Option<FileInfo> Program(string name, string description) =>
            new Option<FileInfo>(name) { Description = description, Required = true }.AcceptExistingOnly();
    }

    private bool Certificates(DirectoryInfo folder, string viprchk)
    {
        (List<double> ratios, bool isAccepted) = ([], true);
        Table.Head("File", "VIPR KB", "Check", "Lean s", "Lean GB", "`viprchk` s", "Time ratio");
        foreach (FileInfo file in folder.GetFiles("*.vipr").OrderBy(file => file.Length))
        {
            bool isNative = file.Length > KernelBytes;
            Run? ours = Check(file.FullName, isNative);
            Run peer = Enumerable.Range(0, 3).Select(_ => Timed(viprchk, file.FullName)).MinBy(run => run.Seconds)!;
            double? theirs = peer.ExitCode == 0 ? peer.Seconds : null;
            double? ratio = file.Length > RatioBytes ? ours?.Seconds / theirs : null;
            ratios.AddRange(ratio is { } counted && !isNative ? [counted] : []);
            isAccepted &= ours is not null;
            Table.Row(
                Bench.NameOf(file.Name),
                (file.Length + 500) / 1000,
                isNative ? "native" : "kernel",
                (object?)ours?.Seconds ?? "fails",
                ours?.Megabytes / 1000,
                (object?)theirs ?? "fails",
                ratio
            );
        }

        Table.Row("geometric mean", "", "kernel", "", "", "", ratios.Count > 0 ? Bench.GeometricMean(ratios) : null);
        Console.WriteLine();
        return isAccepted;
    }

    /// <summary>The staircase of `generate diagonal`, whose leaves all cost the same, and which is as deep as it is long.</summary>
    private bool Growth(int[] sizes)
    {
        (long Leaves, Run Run)? first = null;
        Table.Head("Leaves", "Lean s", "Lean GB", "ms for each further leaf");
        foreach (int length in sizes.Select(leaves => (leaves / 2) - 1).Order())
        {
            bench.Once(bench.Tool, "generate", "diagonal", length.ToString(CultureInfo.InvariantCulture), "-o", "diagonal.json");
            if (Check("diagonal.json", isNative: false) is not { } run)
            {
                return false;
            }

            long leaves = (2L * length) + 2;
            Table.Row(
                leaves,
                run.Seconds,
                run.Megabytes / 1000,
                1000 * (run.Seconds - first?.Run.Seconds) / (leaves - first?.Leaves)
            );
            first ??= (leaves, run);
        }

        return true;
    }

    /// <summary>Exports a proof and runs Lean on the whole file. Null unless Lean reports the expected axioms and nothing else.</summary>
    private Run? Check(string proof, bool isNative)
    {
        bench.Once(
            bench.Tool,
            ["convert", proof, "-o", "Proof.lean", "--jobs", "1", .. isNative ? (string[])["--native-decide"] : []]
        );
        Run run = Timed(lean, "--threads=1", "Proof.lean");
        bool hasAxioms = isNative
            ? run.Output.StartsWith("'Proof.claim' depends on axioms", StringComparison.Ordinal)
                && !run.Output.Contains("sorry", StringComparison.Ordinal)
            : run.Output.Trim() == KernelAxioms;
        if (run.ExitCode == 0 && hasAxioms)
        {
            return run;
        }

        Console.Error.WriteLine($"error: {proof}: {run.Output[..Math.Min(400, run.Output.Length)]}");
        return null;
    }

    /// <summary>The shell's clock counts CPU time in milliseconds, where GNU time's stops at hundredths.</summary>
    private Run Timed(string program, params string[] arguments)
    {
        Run run = bench.Try(
            "bash",
            ["-c", "TIMEFORMAT='%3U %3S'; { time \"$@\" 2>&1; } 2>seconds", "bash", program, .. arguments]
        );
        string[] seconds = File.ReadAllLines(bench.Scratch("seconds"))[^1].Replace(',', '.').Split(' ');
        return run with { Seconds = seconds.Sum(part => double.Parse(part, CultureInfo.InvariantCulture)) };
    }
}
