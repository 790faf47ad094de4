using System.Globalization;
using System.Text.RegularExpressions;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Benchmarks;

/// <summary>The floating-point simplex from scratch, beside HiGHS's dual simplex without presolve, on a folder of MPS models.</summary>
internal static partial class SimplexRace
{
    /// <summary>HiGHS's time is a difference of two runs, which cannot resolve less than this.</summary>
    private const double Resolution = 0.002;

    public static void Run(Bench bench, string? folder, string highs)
    {
        Bench.Require(folder is not null, "it needs --netlib");
        File.WriteAllText(bench.Scratch("solve.set"), "presolve=off\nsolver=simplex\nsimplex_strategy=1\nthreads=1\n");
        File.WriteAllText(
            bench.Scratch("read.set"),
            File.ReadAllText(bench.Scratch("solve.set")) + "simplex_iteration_limit=0\n"
        );
        Table.Head("Model", "Rows", "Columns", "HiGHS pivots", "Our pivots", "HiGHS ms", "Our ms", "Time ratio");
        List<(double Pivots, double Time)> ratios = [];
        foreach (string path in Directory.GetFiles(folder!, "*.mps").Order(StringComparer.Ordinal))
        {
            using FileStream stream = File.OpenRead(path);
            (Problem problem, _) = Model.Read(new InputFile(stream, new Limits()), CancellationToken.None);
            (double whole, double reading, double ours, string log) = (double.MaxValue, double.MaxValue, double.MaxValue, "");
            (long Pivots, double? Optimum, int Rows) result = default;
            for (int i = 0; i < 4 * bench.Repeats; i++)
            {
                reading = Math.Min(reading, Highs("read.set", path, out _));
                whole = Math.Min(whole, Highs("solve.set", path, out log));
                TimeSpan start = Environment.CpuUsage.TotalTime;
                result = Solve(problem);
                ours = Math.Min(ours, (Environment.CpuUsage.TotalTime - start).TotalSeconds);
            }

            double? optimum = log.Contains(": Optimal", StringComparison.Ordinal) ? Number(ObjectiveLine(), log) : null;
            Bench.Require(
                optimum is null
                    ? result.Optimum is null
                    : Math.Abs(optimum.Value - (result.Optimum ?? double.NaN)) <= 1e-7 * (1 + Math.Abs(optimum.Value)),
                $"{Bench.NameOf(path)}: the optimum is {result.Optimum}, and HiGHS's is {optimum}"
            );
            (long pivots, double theirs) = ((long)Number(PivotLine(), log), Math.Max(Resolution, whole - reading));
            ratios.Add(((1.0 + result.Pivots) / (1 + pivots), Math.Max(Resolution, ours) / theirs));
            Table.Row(
                Bench.NameOf(path) + (optimum is null ? " (infeasible)" : ""),
                (long)result.Rows,
                (long)problem.Dimension,
                pivots,
                result.Pivots,
                1000 * theirs,
                1000 * ours,
                ratios[^1].Time
            );
        }

        Table.Row(
            "geometric mean of the ratios",
            "",
            "",
            "",
            Bench.GeometricMean(ratios.Select(ratio => ratio.Pivots)),
            "",
            "",
            Bench.GeometricMean(ratios.Select(ratio => ratio.Time))
        );

        // The shell's last line is the processor time of its child, to the millisecond.
        double Highs(string options, string path, out string log)
        {
            log = bench.Try("bash", "-c", "\"$@\"; times", "bash", highs, "--options_file", options, path).Output;
            return TimeField().Matches(log).TakeLast(2).Sum(field => (60 * Parse(field.Groups[1])) + Parse(field.Groups[2]));
        }
    }

    /// <summary>All the way from the exact rows, so that their conversion and scaling are timed too.</summary>
    private static (long Pivots, double? Optimum, int Rows) Solve(Problem problem)
    {
        var node = new NodeRows(new Premises(problem), onlyInnermostStrict: false);
        var simplex = new DualSimplex(node, CancellationToken.None);
        Objective objective = problem.Layout!.Objective;
        int sign = objective.Maximize ? -1 : 1;
        simplex.SetCosts(Array.ConvertAll(objective.Direction.ToDense(problem.Dimension), cost => sign * cost.ToDouble()));
        simplex.Reset();
        Guess guess = simplex.Solve(thorough: true);
        return (
            simplex.Pivots,
            guess == Guess.Empty ? null
            : guess == Guess.Feasible ? (sign * simplex.Objective) + objective.Constant.ToDouble()
            : double.NaN,
            node.BaseCount
        );
    }

    private static double Number(Regex line, string log) =>
        line.Match(log) is { Success: true } match ? Parse(match.Groups[1]) : 0;

    private static double Parse(Group number) => double.Parse(number.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"(\d+)m(\d+\.\d+)s")]
    private static partial Regex TimeField();

    [GeneratedRegex(@"Objective value\s*:\s*(\S+)")]
    private static partial Regex ObjectiveLine();

    [GeneratedRegex(@"Simplex\s+iterations:\s*(\d+)")]
    private static partial Regex PivotLine();
}
