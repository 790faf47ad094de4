using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;

namespace ProofRecompiler.Solving.Models;

/// <summary>A search with lattice branches takes turns with a plain one, since either may do far better.</summary>
/// <param name="model">The model.</param>
/// <param name="facts">What holds at the root.</param>
/// <param name="directions">The rival's branches.</param>
internal sealed class LatticeRace(OpenModel model, Fact[] facts, ThinDirections directions)
{
    /// <summary>The nodes of the searches that have lost.</summary>
    public long LostNodes { get; private set; }

    /// <summary>Returns the search that has got further, once one is over or each has done so much work.</summary>
    public BranchAndCut Run(BranchAndCut plain, double mostWork, Func<bool> shouldStop)
    {
        Incumbent incumbent = plain.Incumbent!;
        BranchAndCut rival = NewRival(incumbent);
        double rivalLimit = incumbent.Limit;
        long rivalStart = 0;
        for (
            long work = Tuning.Opening.Turn;
            work < mostWork && !plain.IsOver && rival.Result is null && !shouldStop();
            work += Tuning.Opening.Turn
        )
        {
            // A much better point changes the directions in which the root is thin.
            double bound = plain.Root.Bound;
            if (directions.KeepsBasis && incumbent.Limit - bound < Tuning.Lattice.StaleRoom * (rivalLimit - bound))
            {
                LostNodes += rival.Nodes;
                rival = NewRival(incumbent);
                rivalLimit = incumbent.Limit;
                rivalStart = work - Tuning.Opening.Turn;
            }

            rival.Run(() => rivalStart + rival.Work > work);
            plain.Run(() => plain.Work > work || rival.Result is not null);
        }

        bool isRivalAhead = !rival.IsStuck && (rival.IsOver || (!plain.IsOver && rival.Done >= plain.Done));
        LostNodes += isRivalAhead ? plain.Nodes : rival.Nodes;
        return isRivalAhead ? rival : plain;
    }

    private BranchAndCut NewRival(Incumbent incumbent) =>
        new(model.NewTrail(facts), new(), new(model.Problem.Dimension), model.Cancellation)
        {
            Incumbent = incumbent,
            Directions = directions,
        };
}
