using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Restarting;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// Runs a search, and starts again on a <see cref="SmallerModel"/> once the best point fixes most variables at its top node. That
/// model has an opening of its own, with presolve, cuts and further restarts. If it is not proved, the first search goes on.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="search">Its search, with an incumbent.</param>
/// <param name="treeWork">What the tree of an opening may cost.</param>
/// <param name="shouldStop">Asked between nodes.</param>
internal sealed class Restarts(OpenModel model, BranchAndCut search, long treeWork, Func<bool> shouldStop)
{
    private readonly Incumbent incumbent = search.Incumbent!;
    private FixedColumns? fixedColumns;

    /// <summary>The next restart waits until no more variables than these are free.</summary>
    private double mostFree = Tuning.Restarts.FreeShare * model.Problem.Dimension;

    /// <summary>The incumbent's limit when the free variables were last counted.</summary>
    private double lastLimit = double.NaN;

    private Opening? running;
    private long earlierNodes;

    /// <summary>The work that the search does before it may restart.</summary>
    public long Delay { get; init; } = Tuning.Restarts.Delay;

    public BranchAndCut Search => search;

    /// <summary>The nodes of the smaller models.</summary>
    public long Nodes => earlierNodes + (running?.Nodes ?? 0);

    private bool IsDue =>
        model.Problem.Dimension >= Tuning.Restarts.LeastColumns
        && incumbent.Limit != lastLimit
        && search.Work >= Delay
        && search.Done < Tuning.Restarts.MostDone;

    /// <summary>Searches until it is over or is told to pause. Only <c>shouldStop</c> ends a restart early.</summary>
    public void Run(Func<bool> shouldPause)
    {
        while (!search.IsOver && !shouldPause() && !shouldStop())
        {
            if (IsDue)
            {
                lastLimit = incumbent.Limit;
                TryRestart();
            }

            search.Run(() => IsDue || shouldPause() || shouldStop());
        }
    }

    private void TryRestart()
    {
        // Going back to the top node loses the warm start, so the reduced costs from last time are asked first.
        if (fixedColumns?.Free(lastLimit) > mostFree)
        {
            return;
        }

        Trail trail = search.Trail;
        search.Tree.MoveTo(search.Root);
        trail.Cutoff = incumbent.Cutoff;
        fixedColumns = trail.Relaxation.LooksEmpty() ? null : new(trail);
        if (fixedColumns?.Free(lastLimit) is { } free && free <= mostFree)
        {
            mostFree = Tuning.Restarts.FreeShare * free;
            Restart(trail, fixedColumns);
        }
    }

    private void Restart(Trail trail, FixedColumns columns)
    {
        IEnumerable<Inequality> facts = trail.Relaxation.Path.Where(row => row.Kind != RowKind.Cutoff);
        Inequality[] rows = [.. trail.Domain.Rules.View.Constraints.Union(facts)];
        if (FixingLemmas.Of(trail, columns.Bounds, columns.ByCost(lastLimit)) is not { } lemmas)
        {
            return;
        }

        var smaller = new SmallerModel(model, incumbent, rows, columns.Values(lastLimit), lemmas);
        if (smaller.IsWorthSearching && Prove(smaller) is { } proof)
        {
            search.Accept(search.Root, lemmas.Above(new ProofWidener(smaller, trail).Widen(proof)));
        }

        smaller.Model.Log.Segment.Discard();
    }

    private TreeNode? Prove(SmallerModel smaller)
    {
        double shrinkage = (double)model.Problem.Dimension / smaller.Model.Problem.Dimension;
        running = new(smaller.Model, smaller.Incumbent, treeWork, () => incumbent.IsFinal || shouldStop());
        BranchAndCut inner = running.RunAlone(Math.Min(shrinkage, Tuning.Restarts.MostIdleOpenings));
        earlierNodes += running.Nodes;
        running = null;
        return !incumbent.IsFinal && inner.WholeResult() is { } closure
            ? ModelProof.Of(smaller.Model, smaller.Incumbent, closure.Root).Root
            : null;
    }
}
