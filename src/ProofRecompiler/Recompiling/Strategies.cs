using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Searches;
using ProofRecompiler.Substitution;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Recompiling;

/// <summary>Each strategy as its list of passes.</summary>
internal static class Strategies
{
    public static void Run(RecompileOptions options, Pipeline pipeline)
    {
        switch (options.Strategy)
        {
            case Strategy.Paper:
                pipeline.Run(Substituter.Name, Substituter.RunPaper);
                break;
            case Strategy.Tight:
                pipeline.RunOptional(Pruner.Name, Pruner.Run);
                Tight(pipeline, keptBits: 0);
                break;
            default:
                Auto(pipeline, options.MaxBits ?? int.MaxValue);
                break;
        }
    }

    private static void Tight(Pipeline pipeline, long keptBits)
    {
        if (pipeline.Run(Substituter.Name, context => Substituter.RunTight(context, keptBits)))
        {
            pipeline.RunOptional(Pruner.Name, Pruner.Run);
        }
    }

    /// <summary>
    /// First the passes that only save bits. Then, for branches that are still above the open question's size or the user's
    /// limit, the passes that trade bits and nodes for coefficients. An input within the theorem's bound and that limit never
    /// grows.
    /// </summary>
    private static void Auto(Pipeline pipeline, int maxBits)
    {
        PassContext context = pipeline.Context;
        int n = context.IntegerVariables;
        long Capped(Func<int, Integer, long> bound, int bits) =>
            Math.Min(maxBits, bits <= bound(n, 1) ? bound(n, 1) : bound(n, context.Box.Radius ?? 1));

        long searchBits = Capped(TheoremSizes.Open, Math.Min(32, pipeline.Size.MaxBits));
        if (ThinDirections.Suit(context.Tree.Problem))
        {
            pipeline.RunOptional(Reprover.Name, _ => Reprover.RunFirst(context, pipeline.Size, searchBits));
        }

        if (!context.ForVipr || !TryPruneWithBounds(pipeline))
        {
            RoundAndPrune(pipeline);
        }

        pipeline.RunOptional(Reprover.Name, _ => Reprover.Run(context, pipeline.NodeBudget, searchBits));
        long target = Capped(TheoremSizes.Open, pipeline.Size.MaxBits);
        if (
            pipeline.Size.MaxBits <= target
            || !TryReach(pipeline, target, mayGrow: pipeline.Input.MaxBits > Capped(TheoremSizes.Proved, pipeline.Input.MaxBits))
        )
        {
            pipeline.RunOptional(Swapper.Name, _ => Swapper.Run(context, targetBits: int.MaxValue, searchBits));
        }
    }

    /// <summary>Returns false, with nothing changed, if the derived bounds cost more bits than they save.</summary>
    private static bool TryPruneWithBounds(Pipeline pipeline)
    {
        long bits = pipeline.Size.StoredBits;
        Action? undo = BoundDeriver.Suits(pipeline.Context.Tree) ? CheckpointIfMeasured(pipeline) : null;
        pipeline.RunOptional(BoundDeriver.Name, context => BoundDeriver.Run(context, pipeline.Size.Leaves));
        RoundAndPrune(pipeline);
        if (undo is null || pipeline.Size.StoredBits <= bits)
        {
            return true;
        }

        undo();
        return false;
    }

    /// <summary>The rounding of lemmas is undone if the tree grows.</summary>
    private static void RoundAndPrune(Pipeline pipeline)
    {
        if (LemmaRounder.Suits(pipeline.Context.Tree))
        {
            (TreeSize before, Action? undo) = (pipeline.Size, CheckpointIfMeasured(pipeline));
            pipeline.RunOptional(LemmaRounder.Name, LemmaRounder.Run);
            if (pipeline.Size.Nodes > before.Nodes || pipeline.Size.StoredBits > before.StoredBits)
            {
                undo?.Invoke();
            }
        }

        pipeline.RunOptional(Pruner.Name, Pruner.Run);
    }

    /// <summary>Null where certificates are still deferred, which have no size to compare with.</summary>
    private static Action? CheckpointIfMeasured(Pipeline pipeline) =>
        pipeline.Context.Tree.Root.PreOrder().Any(node => node.IsDeferred) ? null : pipeline.Checkpoint();

    /// <summary>
    /// Brings branches down to the target's bits, as far as that goes. Returns false, with nothing changed, if the proof may not
    /// grow and would.
    /// </summary>
    private static bool TryReach(Pipeline pipeline, long target, bool mayGrow)
    {
        PassContext context = pipeline.Context;
        long affordable = Math.Max(pipeline.Input.StoredBits, pipeline.Size.StoredBits);
        Action? undo = mayGrow ? null : pipeline.Checkpoint();
        (string Name, Func<PassContext, PassReport> Pass)[] trades =
        [
            (Swapper.Name, _ => Swapper.Run(context, target, target)),
            (Reprover.Name, _ => Reprover.RunOnLarge(context, pipeline.NodeBudget, target)),
            (Unroller.Name, _ => Unroller.Run(context, pipeline.NodeBudget, target)),
        ];
        foreach ((string name, Func<PassContext, PassReport> pass) in trades.TakeWhile(_ => pipeline.Size.MaxBits > target))
        {
            pipeline.RunOptional(name, pass);
        }

        if (pipeline.Size.MaxBits > target)
        {
            Tight(pipeline, target);
        }

        if (undo is null || pipeline.Size.StoredBits <= affordable)
        {
            return true;
        }

        undo();
        return false;
    }
}
