using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Symmetry;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// Finds the optimum of a model or shows that it is infeasible, with the proof. Its steps are measured in operations and not by
/// the clock, so the proof is the same for any number of cores unless a limit cuts it short. An instance runs once.
/// </summary>
/// <param name="problem">The model.</param>
/// <param name="workers">How the work runs.</param>
internal sealed class ModelSearch(Problem problem, Workers workers)
{
    /// <summary>What a search may hold in memory where it has the machine to itself.</summary>
    public static long DefaultBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Tuning.Limits.MemoryShare;

    /// <summary>
    /// A point to start from. Its integers are rounded and the rest is solved for; if that fails, it is ignored.
    /// </summary>
    public SparseVector? Start { get; init; }

    /// <summary>It is enough to show that no point is better than the best by this share of its objective.</summary>
    public Fraction Gap { get; init; }

    /// <summary>What is to be answered in place of finding the optimum, if anything. The gap then plays no part.</summary>
    public Question? Question { get; init; }

    /// <summary>The form that the proof will be written in.</summary>
    public TreeCost Cost { get; init; } = TreeCost.Vipr;

    /// <summary>The search ends early enough to leave some of this time for writing.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>What the live nodes and the log may hold in memory.</summary>
    public long MostBytes { get; init; } = DefaultBytes;

    /// <summary>Whether the whole proof will be unpacked, so that its nodes count as memory too.</summary>
    public bool WillUnpack { get; init; }

    /// <summary>Whether the proof may have images.</summary>
    public bool UsesSymmetry { get; init; }

    /// <summary>Is called once if the search runs long on a model whose symmetry it may not use.</summary>
    public Action? MissesSymmetry { get; init; }

    /// <summary>Keeps the log, and must outlive the outcome's tree.</summary>
    public PageStore Pages { get; init; } = new(long.MaxValue);

    /// <summary>The work of the tree before it is divided into parts.</summary>
    public long OpeningWork { get; init; } = Tuning.Limits.OpeningWork;

    /// <summary>The folder that keeps finished parts.</summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>Only the parts whose place leaves this remainder are searched, and put into the checkpoint.</summary>
    public (int Index, int Count)? Shard { get; init; }

    /// <summary>Hears where the search stands, up to ten times a second and from any thread.</summary>
    public Action<SearchFigures>? Progress { get; init; }

    /// <summary>Hears of damaged parts, from any thread.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <summary>
    /// Every format gets the same tree. VIPR's measure leads to the smaller ones, since it keeps a leaf from citing many edges.
    /// </summary>
    private TreeCost SearchCost => Cost.IsFree ? Cost : TreeCost.Vipr;

    /// <exception cref="BadInputException">The model is unbounded, or the checkpoint is not this search's.</exception>
    public SearchOutcome Run()
    {
        var monitor = new SearchMonitor(this, problem.Layout!.Objective);
        using var clock = CancellationTokenSource.CreateLinkedTokenSource(workers.Cancellation);
        clock.CancelAfter(TimeLimit?.TotalDays < 20 ? TimeLimit.Value * Tuning.Limits.BoundShare : Timeout.InfiniteTimeSpan);
        if (Shard is null && LinearModel.Prove(problem, Cost, clock.Token) is { } linear)
        {
            return linear;
        }

        var model = new OpenModel(problem, problem.Layout.Objective, SearchCost, clock.Token, Pages);
        Incumbent incumbent = NewIncumbent(model);
        SearchStages? stages = null;
        SearchEnd end = SearchEnd.OutOfTime;
        TreeNode? root = null;
        bool hasRay = false;
        try
        {
            hasRay = Unboundedness.OfRelaxation(problem, clock.Token);
            if (hasRay)
            {
                model = new(problem, new(false, SparseVector.Zero), SearchCost, clock.Token, Pages);
                incumbent = NewIncumbent(model);
            }

            stages = new(this, model, incumbent, monitor, workers);
            incumbent.Found = _ => monitor.Record(stages.State, incumbent);
            (end, root) = stages.Run(OpenCheckpoint(model, incumbent));
        }
        catch (OperationCanceledException) when (!workers.Cancellation.IsCancellationRequested)
        {
            // The best point still stands.
        }

        if (hasRay && incumbent.Best is not null)
        {
            throw Unboundedness.Failure(problem, workers.Cancellation);
        }

        SearchFigures figures = monitor.Record(stages?.State ?? new() { Bound = double.NegativeInfinity }, incumbent);
        ProofTree? tree = null;
        if (Shard is null && (root is not null || incumbent.Best is not null))
        {
            root ??= ProvedBound.ByBox(model.Rules, incumbent);
            tree = ModelProof.Of(model, incumbent, root);
            tree = model.Log.HasImages ? ImageSpine.Gather(tree, workers.Cancellation) : tree;
        }

        return new(end, tree, figures) { Timeline = monitor.Timeline.Moments };
    }

    /// <summary>The start is completed whatever the time, so that no limit loses it.</summary>
    private Incumbent NewIncumbent(OpenModel model)
    {
        var incumbent = new Incumbent(model.Problem, model.Objective, model.Complete) { Gap = Gap };
        incumbent.Ask(Question);
        if (Start is not null && Completion.Of(model.Problem, Start, workers.Cancellation).Point is { } point)
        {
            incumbent.Offer(model.SolutionAt(point));
        }

        return incumbent;
    }

    private Checkpoint? OpenCheckpoint(OpenModel model, Incumbent incumbent)
    {
        Checkpoint? checkpoint = CheckpointFolder is null ? null : new(CheckpointFolder, model, Settings(incumbent), Warn);
        if (checkpoint?.EarlierPoint is { } earlier)
        {
            incumbent.Offer(earlier);
        }

        return checkpoint;
    }

    /// <summary>What a checkpoint must have been made with, besides the model.</summary>
    private byte[] Settings(Incumbent incumbent)
    {
        var writer = new ByteWriter();
        writer.Number(Gap);
        writer.Point(incumbent.Best?.Point);
        writer.Flag(SearchCost.IsVipr);
        writer.Flag(SearchCost.IsFree);
        writer.Flag(UsesSymmetry);
        if (Question is { } question)
        {
            writer.Number(question.Value);
            writer.Flag(question.CountsTie);
        }

        return writer.Bytes.ToArray();
    }
}
