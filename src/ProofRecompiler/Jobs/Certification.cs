using System.Diagnostics;
using ProofRecompiler.Formats;
using ProofRecompiler.Loading;
using ProofRecompiler.Loading.Vipr;
using ProofRecompiler.Passes.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Solving;
using ProofRecompiler.Solving.Outside;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Jobs;

/// <summary>From a model to a small checked proof about it. Nothing that SCIP says is trusted, or even needed to be right.</summary>
/// <param name="Model">The model.</param>
/// <param name="Limits">How much of it, and of the solver's certificate, is accepted.</param>
/// <param name="Workers">How the work runs.</param>
internal sealed record Certification(Source Model, Limits Limits, Workers Workers)
{
    /// <summary>The solver's share of a time limit. The rest is for checking and recompiling what it wrote.</summary>
    private const double SolverShare = 0.7;

    /// <summary>A path, or a name on the PATH.</summary>
    public string? Scip { get; init; }

    /// <summary>The path of a file with further settings for SCIP.</summary>
    public string? Settings { get; init; }

    public JobResult Run(Target target, RecompileOptions options)
    {
        using var rewrite = new Rewrite(target with { Form = options.Form }, Model, [Model.Path, Settings ?? ""], Workers);
        (Problem model, string? sha256) = Model.Read(
            Limits,
            Workers,
            input => (ModelFiles.Read(input.File, Model.Name, rewrite.Remarks, Workers).Problem, input.Raw.Finish()),
            target.IsReported
        );
        long start = Stopwatch.GetTimestamp();
        bool hasNoBound = Deadline.Run(
            options.TimeLimit,
            Workers,
            workers => Unboundedness.OfRelaxation(model, workers.Cancellation),
            () => new TargetNotMetException($"{Model.Name}: the time limit ran out before SCIP could start")
        );
        using var scip = new ScipRun();
        scip.Solve(
            hasNoBound ? Unboundedness.WithoutObjective(model) : model,
            Scip ?? "scip",
            ReadSettings(),
            options.TimeLimit * SolverShare,
            Workers
        );
        bool isStopped = scip.Status?.Contains("limit", StringComparison.Ordinal) == true;
        var mending = new Remarks();
        using var loader = new ProofLoader(mending, Workers) { Policy = FaultPolicy.Salvage, CountsBytes = target.IsReported };
        (LoadedProof loaded, FileSummary before) = Load(scip, loader, model, target.IsReported);
        ProofTree tree = Model.Blame(() => Carry(loaded, model, scip, isStopped, hasNoBound, mending));
        rewrite.Remarks.Notes.AddRange(
            mending.Mended.Count > 0 ? [$"{mending.Mended.Count} faults of SCIP's certificate were mended"] : []
        );

        // What the solver has proved is written whatever the time, so the passes get some even where it has overrun.
        TimeSpan spent = Stopwatch.GetElapsedTime(start);
        TimeSpan? limit = options.TimeLimit is { } time
            ? TimeSpan.FromSeconds(Math.Max(time.TotalSeconds, (1.3 * spent.TotalSeconds) + 3))
            : null;
        JobResult result = rewrite.Run(
            new(tree),
            before with
            {
                Name = Model.Name,
                Sha256 = sha256,
            },
            options with
            {
                TimeLimit = limit,
            }
        );
        result.Remarks.Warnings.RemoveAll(warning => warning.StartsWith(Rewrite.Larger, StringComparison.Ordinal));
        bool isWhole = result.Claim.Problem.Claim is Claim.Infeasible or { Optimum: not null };
        return Rewrite.WithBound(result, limit - Stopwatch.GetElapsedTime(start), Workers) with
        {
            Shortfall = isWhole ? null : $"{Model.Name}: {scip.Report}, so the output proves only what was known by then",
        };
    }

    private string? ReadSettings()
    {
        try
        {
            return Settings is null ? null : File.ReadAllText(Settings);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new BadInputException($"{Settings}: cannot be read: {FileFault.Cause(failure)}", failure);
        }
    }

    /// <summary>Where SCIP has left nothing that can be read, a lone bare leaf stands in, which a search may still close.</summary>
    private (LoadedProof, FileSummary) Load(ScipRun scip, ProofLoader loader, Problem model, bool isReported)
    {
        try
        {
            return new Source(scip.Certificate).Read(Limits with { MaxBytes = long.MaxValue }, Workers, input =>
                loader.Load(input.File) is { Log: not null } read
                    ? (read, FileSummary.Of(read, Model.Name, input, isReported, Workers))
                    : default
            );
        }
        catch (BadInputException failure)
            when (failure.InnerException is not OutOfMemoryException
                && !failure.Message.Contains("--max-", StringComparison.Ordinal)
            )
        {
            var problem = new Problem([.. model.Variables.Select((_, j) => $"t_x{j}")], model.IsInteger, []);
            var loaded = new LoadedProof(new ProofTree(new(problem), TreeNode.Leaf())) { Reliance = new(problem) };
            return (loaded, new FileSummary(Model.Name, 0).With(loaded.Tree.Outline(Workers), null, Workers));
        }
    }

    private ProofTree Carry(
        LoadedProof loaded,
        Problem model,
        ScipRun scip,
        bool isStopped,
        bool hasNoBound,
        Remarks remarks
    )
    {
        int[] columns = Array.ConvertAll(loaded.Tree.Problem.Variables, name =>
            ScipModel.ColumnOf(name) is var j && j < model.Dimension ? j : -1
        );
        try
        {
            bool hasRange = loaded.Tree.Problem.Claim is Claim.Range;
            ProofTree tree = new ModelTransfer(loaded.Tree, loaded.Reliance!, model, remarks, Workers)
            {
                Columns = columns,
                Doubtful = loaded.Doubtful,
                HasUnboundedRelaxation = hasNoBound,
            }.Mending(mayImprove: hasNoBound || !(isStopped && hasRange));
            return tree.Problem.Claim.IsEmpty ? throw new InvalidProofException("it has neither a bound nor a solution") : tree;
        }
        catch (InvalidProofException failure)
        {
            throw isStopped ? new TargetNotMetException($"{scip.Report}, and nothing could be proved by then")
            : scip.Status == "unbounded"
                ? new BadInputException("SCIP found the model unbounded, so there is no optimum to prove")
            : new InvalidProofException($"{scip.Report}, but its certificate cannot be mended: {failure.Message}");
        }
    }
}
