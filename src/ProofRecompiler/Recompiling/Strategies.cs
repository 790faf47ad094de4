using ProofRecompiler.Passes;

namespace ProofRecompiler.Recompiling;

/// <summary>Each strategy as its list of passes.</summary>
internal static class Strategies
{
    public static void Run(RecompileOptions options, Pipeline pipeline)
    {
        if (options.Strategy == Strategy.Paper)
        {
            pipeline.Run("substitute", Substituter.RunPaper);
            return;
        }

        pipeline.RunOptional("prune", Pruner.Run);
        if (options.Strategy == Strategy.Tight)
        {
            Tight(pipeline, keptBits: 0);
        }
    }

    private static void Tight(Pipeline pipeline, long keptBits)
    {
        if (pipeline.Run("substitute", context => Substituter.RunTight(context, keptBits)))
        {
            pipeline.RunOptional("prune", Pruner.Run);
        }
    }
}
