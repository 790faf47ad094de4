using ProofRecompiler.Recompiling;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;
using static ProofRecompiler.Passes.Pass;

namespace ProofRecompiler.Passes;

/// <summary>Each strategy as its list of passes.</summary>
internal static class Strategies
{
    public static Pass Of(Strategy strategy) =>
        strategy switch
        {
            Strategy.Paper => Guaranteed(Substituter.Name, run => Substituter.RunPaper(run.Context)),
            Strategy.Tight => InOrder(Prune, Substitute(_ => 0).AndIfItChanges(Prune)),
            _ => NeverGrowing(Auto),
        };

    /// <summary>First the passes that only save bits. Then those that trade bits and nodes for smaller coefficients.</summary>
    private static Pass Auto =>
        InOrder(
            When(run => ThinDirections.Suit(run.Context.Tree.Problem), SearchFirst),
            When(
                run => CutAndBranch.Suits(run.Context.Tree),
                Cheaper(ProveAfresh.AndIfItChanges(SinkAndPrune), IsClearGain, Tidy),
                otherwise: Tidy
            ),
            When(run => run.Context.Effort > 1, WhileItGains(4, InOrder(ProveAgain, SinkAndPrune)), otherwise: ProveAgain),
            When(IsTooWide, Try(Narrow, IsAffordable, otherwise: Swap), otherwise: Swap)
        );

    private static Pass Tidy =>
        When(LacksBounds, Try(InOrder(DeriveBounds, Shorten), IsNoLarger, otherwise: Shorten), otherwise: Shorten);

    private static Pass Shorten =>
        When(
            run => LemmaRounder.Suits(run.Context.Tree),
            Try(InOrder(RoundLemmas, SinkAndPrune), IsNoLarger, otherwise: Prune),
            otherwise: Prune
        );

    private static Pass Narrow =>
        While(IsTooWide, SwapWide, ProveWide, Unroll, Substitute(run => run.TargetBits).AndIfItChanges(Prune));

    private static Pass SearchFirst => Optional(Reprover.Name, run => Reprover.RunFirst(run.Context, run.Size, run.SearchBits));

    private static Pass DeriveBounds => Optional(BoundDeriver.Name, run => BoundDeriver.Run(run.Context, run.Size.Leaves));

    private static Pass RoundLemmas => Optional(LemmaRounder.Name, run => LemmaRounder.Run(run.Context));

    private static Pass Prune => Optional(Pruner.Name, run => Pruner.Run(run.Context));

    private static Pass SinkAndPrune =>
        InOrder(
            new(run => CutSinker.Run(run.Context.Tree.Root)),
            Optional(Pruner.Name, run => Pruner.Run(run.Context, weighsCuts: true))
        );

    private static Pass ProveAgain =>
        Optional(Reprover.Name, run => Reprover.Run(run.Context, run.Forecast, run.NodeBudget, run.SearchBits));

    private static Pass ProveAfresh =>
        Optional(CutAndBranch.Name, run => CutAndBranch.Run(run.Context, run.Forecast, run.NodeBudget, run.SearchBits));

    private static Pass Swap => Optional(Swapper.Name, run => Swapper.Run(run.Context, int.MaxValue, run.SearchBits));

    private static Pass SwapWide => Optional(Swapper.Name, run => Swapper.Run(run.Context, run.TargetBits, run.TargetBits));

    private static Pass ProveWide =>
        Optional(Reprover.Name, run => Reprover.RunOnLarge(run.Context, run.NodeBudget, run.TargetBits));

    private static Pass Unroll => Optional(Unroller.Name, run => Unroller.Run(run.Context, run.NodeBudget, run.TargetBits));

    private static Pass Substitute(Func<Pipeline, long> keptBits) =>
        Guaranteed(Substituter.Name, run => Substituter.RunTight(run.Context, keptBits(run)));

    /// <summary>
    /// The passes replace deferred certificates unseen, which nearly always saves bits. Where it turns out to cost bits, they run
    /// again with the certificates at hand. If that costs bits too, the input stays.
    /// </summary>
    private static Pass NeverGrowing(Pass passes) =>
        Try(
            passes,
            HasNotGrown,
            When(run => run.Size.Deferred > 0, InOrder(new(run => run.WorkOutDeferred()), Try(passes, HasNotGrown)))
        );

    private static bool HasNotGrown(Pipeline run, Checkpoint before)
    {
        long written = run.Context.Cost.IsFree
            ? run.Context.Tree.Root.PreOrder().Sum(node => node.LeftEdge?.Row.StoredBits ?? 0)
            : run.Size.StoredBits;
        return written <= before.Size.StoredBits
            || run.MayGrow
            || DeferredRefutation.Reach(
                [.. before.Root.PreOrder().Select(node => node.Deferred).OfType<DeferredRefutation>()],
                written - before.Size.StoredBits,
                run.Context.Workers
            );
    }

    private static bool LacksBounds(Pipeline run) => run.Context.Cost.IsVipr && BoundDeriver.Suits(run.Context.Tree);

    /// <summary>Pruning seldom takes a tree this far below its forecast.</summary>
    private static bool IsClearGain(Pipeline run) => run.Context.Effort == 1 && run.Cost < run.Forecast.Bits / 2;

    private static bool IsTooWide(Pipeline run) => run.Size.MaxBits > run.TargetBits;

    /// <summary>Deferred certificates have no size to compare with, and are nearly always the larger.</summary>
    private static bool IsNoLarger(Pipeline run, Checkpoint before) =>
        run.Size.Nodes <= run.NodeBudget && (before.Size.Deferred > 0 || run.Cost <= run.Context.Cost.Of(before.Root));

    private static bool IsAffordable(Pipeline run, Checkpoint before) =>
        run.MayGrow || run.Size.StoredBits <= Math.Max(run.Input.StoredBits, before.Size.StoredBits);
}
