using System.Globalization;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Outside;

/// <summary>
/// A floating-point solver that is asked for a good point. It works on one thread and stops after a number of nodes, not by the
/// clock, so that it finds the same point each time.
/// </summary>
/// <param name="Title">Its name in messages.</param>
/// <param name="Command">Its name on the PATH.</param>
/// <param name="Arguments">Have it read the model and the settings, and write the solution.</param>
/// <param name="Settings">The text of its settings.</param>
/// <param name="TimeSetting">The name of its setting for a time limit.</param>
internal sealed record PointSolver(string Title, string Command, string[] Arguments, string Settings, string TimeSetting)
{
    public const string SolutionFile = "point.sol";

    /// <summary>Most good points come early, and the nodes that only prove a bound are wasted here.</summary>
    private const string Nodes = "200";

    /// <summary>The share of its time after which it is asked to stop, so that it still writes its point.</summary>
    private const double SearchShare = 0.8;

    public static PointSolver Highs { get; } =
        new(
            "HiGHS",
            "highs",
            ["--options_file", "settings", "--solution_file", SolutionFile, "model.mps"],
            $"threads = 1\nmip_rel_gap = 0\nmip_abs_gap = 0\nmip_max_nodes = {Nodes}",
            "time_limit"
        );

    public static PointSolver Scip { get; } =
        new(
            "SCIP",
            "scip",
            ["-s", "settings", "-c", "read model.mps", "-c", "optimize", "-c", $"write solution {SolutionFile}", "-c", "quit"],
            $"misc/catchctrlc = FALSE\nlimits/totalnodes = {Nodes}",
            "limits/time"
        );

    /// <summary>
    /// Leaves <see cref="SolutionFile"/> in the folder, with the names of <see cref="PlainMps"/>, if all goes well.
    /// </summary>
    public ProgramEnd Solve(OutsideProgram program, Problem model, ScratchFolder folder, ProgramLimits limits, Workers workers)
    {
        workers.Stage?.Invoke($"looking for a good point with {Title}");
        folder.Write("model.mps", text => PlainMps.Write(model, text, value => Spell(value.ToDouble())));
        folder.Write("settings", text =>
            text.WriteLine(
                limits.Time * SearchShare is { } time ? $"{Settings}\n{TimeSetting} = {Spell(time.TotalSeconds)}" : Settings
            )
        );
        return program.Run(Arguments, folder, limits, _ => { }, workers.Cancellation);

        static string Spell(double value) => value.ToString("R", CultureInfo.InvariantCulture);
    }
}
