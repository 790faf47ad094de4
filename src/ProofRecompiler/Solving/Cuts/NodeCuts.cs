using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Cuts below the root. They use a node's own bounds, and hold in its subtree. A round is kept only if it closes a good part of
/// the node's gap, and the rounds' share of the search's work follows how often they do.
/// </summary>
internal sealed class NodeCuts(Trail trail)
{
    private readonly long firstWork = trail.Work;
    private CutRounds? rounds;
    private long spent = Tuning.Cuts.NodeCutWait;
    private int attempts;
    private int successes;

    /// <summary>Runs a round at the node in hand if one is due. Returns whether the relaxation has changed.</summary>
    public bool Run()
    {
        double share = Tuning.Cuts.NodeCutShare * (successes + 1) / (attempts + 1);
        if (spent >= share * (trail.Work - firstWork) || trail.Relaxation.LooksEmpty())
        {
            return false;
        }

        double room = trail.Relaxation.Room;
        if (!(room < DomainRules.Largest))
        {
            return false;
        }

        long before = trail.Work;
        var pool = new CutPool(trail);
        bool hasCuts = (rounds ??= new(trail, Separators.For(CutUse.Node))).Run(pool);
        bool isSuccess = hasCuts && trail.Relaxation.LooksEmpty();
        if (hasCuts && !isSuccess)
        {
            isSuccess = trail.Relaxation.Room < (1 - Tuning.Cuts.LeastNodeGain) * room;
            pool.Hold(pool.Held.Where(cut => isSuccess && pool.AgeOf(cut) == 0));
            trail.Relaxation.LooksEmpty();
        }

        spent += trail.Work - before;
        attempts++;
        successes += isSuccess ? 1 : 0;
        return hasCuts;
    }
}
