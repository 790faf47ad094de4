using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>A pass, or several with the rule by which they run. A strategy is one of these.</summary>
internal sealed class Pass(Action<Pipeline> run)
{
    /// <summary>A pass that the result needs.</summary>
    public static Pass Guaranteed(string name, Func<Pipeline, PassReport> pass) =>
        new(pipeline => pipeline.Run(name, pass, isOptional: false));

    /// <summary>A pass that stops when the time is up.</summary>
    public static Pass Optional(string name, Func<Pipeline, PassReport> pass) =>
        new(pipeline => pipeline.Run(name, pass, isOptional: true));

    public static Pass InOrder(params Pass[] passes) => new(pipeline => Array.ForEach(passes, pass => pass.Run(pipeline)));

    public static Pass When(Func<Pipeline, bool> condition, Pass pass, Pass? otherwise = null) =>
        new(pipeline => (condition(pipeline) ? pass : otherwise)?.Run(pipeline));

    /// <summary>The passes in order, up to the first before which the condition fails.</summary>
    public static Pass While(Func<Pipeline, bool> condition, params Pass[] passes) =>
        InOrder(Array.ConvertAll(passes, pass => When(condition, pass)));

    /// <summary>Runs a pass, and undoes it unless the result is to be kept.</summary>
    /// <param name="pass">The pass.</param>
    /// <param name="keep">Sees the result, and the tree as it was.</param>
    /// <param name="otherwise">Runs after an undo.</param>
    public static Pass Try(Pass pass, Func<Pipeline, Checkpoint, bool> keep, Pass? otherwise = null) =>
        new(pipeline =>
        {
            Checkpoint before = pipeline.Save();
            pass.Run(pipeline);
            if (!keep(pipeline, before))
            {
                pipeline.Restore(before);
                otherwise?.Run(pipeline);
            }
        });

    /// <summary>Runs a pass again while it takes a fiftieth off the tree's cost, at most so many times in all.</summary>
    public static Pass WhileItGains(int most, Pass pass) =>
        new(pipeline =>
        {
            for (long round = 0, before = long.MaxValue, cost; round < most && (cost = pipeline.Cost) < 0.98 * before; round++)
            {
                before = cost;
                pass.Run(pipeline);
            }
        });

    /// <summary>Runs two passes on the same tree, and keeps the cheaper result. A clear first one spares the second its work.</summary>
    public static Pass Cheaper(Pass first, Func<Pipeline, bool> isClear, Pass second) =>
        new(pipeline =>
        {
            Checkpoint before = pipeline.Save();
            first.Run(pipeline);
            if (pipeline.Size.Deferred > 0 || pipeline.Size == before.Size)
            {
                second.Run(pipeline);
            }
            else if (!isClear(pipeline))
            {
                (Checkpoint other, long cost) = (pipeline.Save(), pipeline.Cost);
                pipeline.Restore(before);
                second.Run(pipeline);
                if (pipeline.Size.Deferred > 0 || cost < pipeline.Cost)
                {
                    pipeline.Restore(other);
                }
            }
        });

    /// <summary>This pass, and then another if this one changed the tree's size.</summary>
    public Pass AndIfItChanges(Pass next) =>
        new(pipeline =>
        {
            TreeSize before = pipeline.Size;
            Run(pipeline);
            if (pipeline.Size != before with { DeferredBits = pipeline.Size.DeferredBits })
            {
                next.Run(pipeline);
            }
        });

    public void Run(Pipeline pipeline) => run(pipeline);
}
