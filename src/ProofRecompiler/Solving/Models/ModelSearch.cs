using System.Diagnostics;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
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
    /// <summary>
    /// Of a time limit: when the search turns to proving the bound that it has, and when it gives up even that.
    /// </summary>
    private const double SearchShare = 0.6;
    private const double BoundShare = 0.9;

    /// <summary>Writing and checking a proof takes several times the memory of its tree.</summary>
    private const int MemoryShare = 6;

    /// <summary>The bits of memory that an open node holds, with its share of the nodes above it.</summary>
    private const long OpenNodeBits = 8 * 2000;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromSeconds(0.1);

    private readonly long start = Stopwatch.GetTimestamp();
    private Opening? opening;
    private DividedSearch? divided;
    private long lastProgress;
    private volatile bool isFull;

    /// <summary>What the tree may hold in memory where this search has the machine to itself.</summary>
    public static long DefaultBytes => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / MemoryShare;

    /// <summary>
    /// A point to start from. Its integers are rounded and the rest is solved for; if that fails, it is ignored.
    /// </summary>
    public SparseVector? Start { get; init; }

    /// <summary>It is enough to show that no point is better than the best by this share of its objective.</summary>
    public Fraction Gap { get; init; }

    /// <summary>The form that the proof will be written in.</summary>
    public TreeCost Cost { get; init; } = TreeCost.Vipr;

    /// <summary>The search ends early enough to leave some of this time for writing.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>What the tree may hold in memory.</summary>
    public long MostBytes { get; init; } = DefaultBytes;

    /// <summary>The work of the tree before it is divided into parts: a second or two.</summary>
    public long OpeningWork { get; init; } = 700_000_000;

    /// <summary>The folder that keeps finished parts.</summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>Only the parts whose place leaves this remainder are searched, and put into the checkpoint.</summary>
    public (int Index, int Count)? Shard { get; init; }

    /// <summary>Hears where the search stands, up to ten times a second and from any thread.</summary>
    public Action<SearchFigures>? Progress { get; init; }

    /// <summary>Hears of damaged parts, from any thread.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    /// <exception cref="BadInputException">The model is unbounded, or the checkpoint is not this search's.</exception>
    public SearchOutcome Run()
    {
        using var clock = CancellationTokenSource.CreateLinkedTokenSource(workers.Cancellation);
        clock.CancelAfter(TimeLimit?.TotalDays < 20 ? TimeLimit.Value * BoundShare : Timeout.InfiniteTimeSpan);
        (OpenModel? model, Incumbent? incumbent, bool hasNoBound) = (null, null, false);
        Objective objective = problem.Layout!.Objective;
        (SearchEnd end, TreeNode? root) = (SearchEnd.OutOfTime, null);
        try
        {
            hasNoBound = Unboundedness.OfRelaxation(problem, clock.Token);
            model = new(problem, hasNoBound ? new(false, SparseVector.Zero) : objective, Cost, clock.Token);
            incumbent = new(model.Problem, model.Objective, model.Complete) { Gap = Gap };
            (end, root) = Search(model, incumbent);
        }
        catch (OperationCanceledException) when (!workers.Cancellation.IsCancellationRequested)
        {
            // The best point still stands.
        }

        if (hasNoBound && incumbent?.Best is not null)
        {
            throw Unboundedness.Failure();
        }

        bool hasClaim = end != SearchEnd.ShardDone && Shard is null && (root is not null || incumbent?.Best is not null);
        return new(end, hasClaim ? ModelProof.Of(model!.Premises, model.Objective, incumbent!, root) : null, Figures(incumbent));
    }

    private (SearchEnd End, TreeNode? Root) Search(OpenModel model, Incumbent incumbent)
    {
        Checkpoint? checkpoint = CheckpointFolder is null ? null : new(CheckpointFolder, model, Warn);
        if (Start is not null)
        {
            incumbent.Offer(Start);
        }

        opening = new(model, incumbent, OpeningWork, () => ShouldStop(incumbent));
        BranchAndCut search = opening.Run();
        bool isShareDone = search.IsOver;
        if (!search.IsOver && !ShouldStop(incumbent))
        {
            divided = new(model, opening, checkpoint);
            if (Shard is var (index, count))
            {
                isShareDone = divided.DoShare(index, count, workers, () => ShouldStop(incumbent));
            }
            else
            {
                divided.Finish(workers, () => ShouldStop(incumbent));
            }
        }

        SearchEnd end =
            Shard is not null && isShareDone ? SearchEnd.ShardDone
            : search.Result is not null || incumbent.IsFinal ? SearchEnd.Finished
            : isFull ? SearchEnd.OutOfMemory
            : ShouldStop(incumbent) ? SearchEnd.OutOfTime
            : SearchEnd.Stuck;
        if (end is not (SearchEnd.Finished or SearchEnd.ShardDone) && Shard is null)
        {
            ProvedBound.Settle(search, opening.Nodes + (divided?.Nodes ?? 0));
        }

        Closure? closure = search.WholeResult();
        return (closure is null && end == SearchEnd.Finished && !incumbent.IsFinal ? SearchEnd.Stuck : end, closure?.Root);
    }

    /// <summary>Asked between nodes, from any thread.</summary>
    private bool ShouldStop(Incumbent incumbent)
    {
        long now = Stopwatch.GetTimestamp(),
            last = Volatile.Read(ref lastProgress);
        if (
            Stopwatch.GetElapsedTime(last, now) > ProgressInterval
            && Interlocked.CompareExchange(ref lastProgress, now, last) == last
        )
        {
            Progress?.Invoke(Figures(incumbent));
        }

        if (
            opening?.Search is { } search
            && (search.Size.Bits + (OpenNodeBits * search.OpenNodes) + (divided?.BitsInHand ?? 0)) / 8 > MostBytes
        )
        {
            isFull = true;
        }

        return isFull || Stopwatch.GetElapsedTime(start, now) > TimeLimit * SearchShare;
    }

    private SearchFigures Figures(Incumbent? incumbent)
    {
        Objective objective = problem.Layout!.Objective;
        double bound = opening?.Search switch
        {
            { Result: not null } => incumbent!.Target?.ToDouble() ?? double.PositiveInfinity,
            { } search => Math.Min(search.Bound, incumbent!.Best?.Value.ToDouble() ?? double.PositiveInfinity),
            null => double.NegativeInfinity,
        };
        return new(
            (opening?.Nodes ?? 0) + (divided?.Nodes ?? 0),
            (incumbent?.Best?.Value * objective.Sign) + objective.Constant,
            double.IsFinite(bound) ? (bound * objective.Sign) + objective.Constant.ToDouble() : null,
            divided?.Parts.Length ?? 0,
            divided?.PartsDone ?? 0,
            divided?.PartsLoaded ?? 0
        );
    }
}
