using System.CommandLine;
using System.Globalization;

namespace ProofRecompiler.Benchmarks;

/// <summary>Lean beside viprchk on the same proofs, and Lean's growth with the leaves. Times are CPU seconds of one run.</summary>
internal sealed class LeanRace(Bench bench, string lean)
{
    /// <summary>Smaller certificates are left out of the mean, since starting takes most of both programs' time.</summary>
    private const long RatioBytes = 100_000;

    private const string KernelAxioms = "'Proof.claim' depends on axioms: [propext, Classical.choice, Quot.sound]";

    public static Command Define()
    {
        var tool = Program("--tool", "The proof-recompiler executable");
        var lean = Program("--lean", "The lean executable");
        var viprchk = Program("--viprchk", "The viprchk executable");
        var baseline = new Option<FileInfo>("--baseline")
        {
            Description = "Another release's executable, whose cost for a leaf is measured too",
        }.AcceptExistingOnly();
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
        var command = new Command("lean", "Times Lean on exported proofs") { tool, lean, viprchk, baseline, folder, lengths };
        command.SetAction(arguments =>
        {
            using var bench = new Bench(arguments.GetRequiredValue(tool).FullName, null, null, 1);
            var race = new LeanRace(bench, arguments.GetRequiredValue(lean).FullName);
            bool isAccepted =
                arguments.GetValue(folder) is not { } certificates
                || race.Certificates(certificates, arguments.GetRequiredValue(viprchk).FullName);
            isAccepted &= race.Growth(arguments.GetRequiredValue(lengths), arguments.GetValue(baseline)?.FullName);
            return race.Project() && isAccepted ? 0 : 1;
        });
        return command;

        static Option<FileInfo> Program(string name, string description) =>
            new Option<FileInfo>(name) { Description = description, Required = true }.AcceptExistingOnly();
    }

    private bool Certificates(DirectoryInfo folder, string viprchk)
    {
        (List<double> ratios, bool isAccepted) = ([], true);
        Table.Head("File", "VIPR KB", "Lean KB", "Lean s", "Lean GB", "`viprchk` s", "Time ratio");
        foreach (FileInfo file in folder.GetFiles("*.vipr").OrderBy(file => file.Length))
        {
            Run? ours = Check(bench.Tool, file.FullName);
            Run peer = Enumerable.Range(0, 3).Select(_ => Timed(viprchk, file.FullName)).MinBy(run => run.Seconds)!;
            double? theirs = peer.ExitCode == 0 ? peer.Seconds : null;
            double? ratio = file.Length > RatioBytes ? ours?.Seconds / theirs : null;
            ratios.AddRange(ratio is { } counted ? [counted] : []);
            isAccepted &= ours is not null;
            Table.Row(
                Bench.NameOf(file.Name),
                (file.Length + 500) / 1000,
                (new FileInfo(bench.Scratch("Proof.lean")).Length + 500) / 1000,
                (object?)ours?.Seconds ?? "fails",
                ours?.Megabytes / 1000,
                (object?)theirs ?? "fails",
                ratio
            );
        }

        Table.Row("geometric mean", "", "", "", "", "", ratios.Count > 0 ? Bench.GeometricMean(ratios) : null);
        Console.WriteLine();
        return isAccepted;
    }

    /// <summary>The staircase of `generate diagonal`, whose leaves all cost the same, and which is as deep as it is long.</summary>
    private bool Growth(int[] sizes, string? baseline)
    {
        (int Leaves, Run Ours, Run? Theirs)? first = null;
        Table.Head("Leaves", "Lean s", "Lean GB", "ms for each further leaf", "The baseline's", "Ratio");
        foreach (int leaves in sizes.Select(size => size / 2 * 2).Order())
        {
            bench.Once(bench.Tool, "generate", "diagonal", $"{(leaves / 2) - 1}", "-o", "diagonal.json");
            if (Check(bench.Tool, "diagonal.json") is not { } run)
            {
                return false;
            }

            Run? other = baseline is null ? null : Check(baseline, "diagonal.json");
            double? ours = 1000 * (run.Seconds - first?.Ours.Seconds) / (leaves - first?.Leaves);
            double? theirs = 1000 * (other?.Seconds - first?.Theirs?.Seconds) / (leaves - first?.Leaves);
            Table.Row(leaves, run.Seconds, run.Megabytes / 1000, ours, theirs, ours / theirs);
            first ??= (leaves, run, other);
        }

        Console.WriteLine();
        return true;
    }

    /// <summary>What `lake build` takes for a project with one proof of four leaves, and then for a second one.</summary>
    private bool Project()
    {
        bench.Once(bench.Tool, "generate", "diagonal", "1", "-o", "tiny.json");
        Run[] builds = Array.ConvertAll(["First", "Second"], name =>
        {
            bench.Once(bench.Tool, "convert", "tiny.json", "-o", "project", "--lean-project", "--namespace", name);
            return Timed(Path.Combine(Path.GetDirectoryName(lean)!, "lake"), "--dir=project", "build");
        });
        Table.Head("A project with one tiny proof, s", "A further one, s");
        Table.Row(builds[0].Seconds, builds[1].Seconds);
        return builds.All(build => build.ExitCode == 0);
    }

    /// <summary>Exports a proof and runs Lean on the whole file. Null unless Lean reports the expected axioms and nothing else.</summary>
    private Run? Check(string tool, string proof)
    {
        bench.Once(tool, "convert", proof, "-o", "Proof.lean", "--jobs", "1");
        Run run = Timed(lean, "--threads=1", "Proof.lean");
        if (run.ExitCode == 0 && run.Output.Trim() == KernelAxioms)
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
