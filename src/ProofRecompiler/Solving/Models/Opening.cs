using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Symmetry;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Models;

/// <summary>
/// The first second or two of a model's search, on one core. Most models end here. A short first search finds points and learns
/// which variables matter. If it gets nowhere, a second starts afresh with that knowledge and with more cuts. Where lattice
/// branches may help, a search with them races the first, and the one that gets further goes on. On binary
/// models a clause search takes turns with them all.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="incumbent">Where points go.</param>
/// <param name="treeWork">What the tree may cost before it is divided.</param>
/// <param name="shouldStop">Asked between nodes.</param>
internal sealed class Opening(OpenModel model, Incumbent incumbent, long treeWork, Func<bool> shouldStop)
{
    private readonly Pseudocosts history = new(model.Problem.Dimension);
    private ClauseRace? clauses;
    private Restarts? restarts;

    /// <summary>Whether the search by orbits has won, whose open nodes are its parts as they stand.</summary>
    private bool isComb;

    private long otherNodes;

    /// <summary>Where this is given, a search by orbits races the first search.</summary>
    public ModelSymmetry? Symmetry { get; init; }

    /// <summary>Is called when the clause search goes on alone, past the opening's usual length.</summary>
    public Action? RunsLong { get; init; }

    /// <summary>The search that is ahead.</summary>
    public BranchAndCut? Search { get; private set; }

    /// <summary>What holds at the root: the findings of presolve, and the cuts.</summary>
    public Fact[] Facts { get; private set; } = [];

    /// <summary>The nodes of all searches. A conflict of the clause search counts as one.</summary>
    public long Nodes =>
        otherNodes + (Symmetry?.OpeningNodes ?? 0) + (Search?.Nodes ?? 0) + (restarts?.Nodes ?? 0) + (clauses?.Conflicts ?? 0);

    /// <summary>Returns the search, which is over or else ready to be divided.</summary>
    public BranchAndCut Run()
    {
        BranchAndCut search = Open();
        long end = treeWork + Tuning.Opening.SpreadWork;
        bool IsSpread() => isComb || search.Work > end || search.OpenNodes > Tuning.Opening.MostParts || shouldStop();
        search.Spread(Tuning.Opening.Parts, IsSpread);
        return search;
    }

    /// <summary>The same for a search that cannot be divided. It goes on for as long as its progress promises an end.</summary>
    /// <param name="openings">The work that it may take with nothing to show, in openings.</param>
    public BranchAndCut RunAlone(double openings)
    {
        BranchAndCut search = Open();
        RestartsOf(search).Run(() => search.Work > treeWork * (openings + (Tuning.Restarts.Openings * search.Done)));
        return search;
    }

    private BranchAndCut Open()
    {
        Trail trail = model.Presolve();
        clauses = new(model, trail.Domain, incumbent);
        Search = Begin(trail, Tuning.Opening.FirstCutWork, seed: 0);
        if (Symmetry?.Open(Search, treeWork, shouldStop) is { } comb)
        {
            Replace(comb);
            isComb = true;
            return Search;
        }

        if (!Search.IsOver && ThinDirections.ForModel(model.Premises, trail.Relaxation.Path) is { } directions)
        {
            var race = new LatticeRace(model, Facts, directions);
            Search = race.Run(Search, Tuning.Opening.FirstShare * treeWork, shouldStop);
            otherNodes += race.LostNodes;
        }

        Advance(Tuning.Opening.FirstShare * treeWork);
        if (!Search.IsOver && Search.Directions is null && Search.Done < Tuning.Opening.GoodProgress && !shouldStop())
        {
            Replace(Begin(model.NewTrail(Facts), Tuning.Opening.SecondCutWork, seed: 1));
        }

        Advance(treeWork);
        if (clauses.IsFormula && !Search.IsOver && !shouldStop())
        {
            // The clause search cannot be divided. It goes on alone for about as long as the parts look likely to take.
            double expected = (Search.Work + 1) / Search.Done / Tuning.ClauseRace.FormulaWeight;
            RunsLong?.Invoke();
            Replace(clauses.Run((long)Math.Min(expected, Tuning.ClauseRace.FormulaOpenings * treeWork), shouldStop));
        }

        clauses.End();
        return Search;
    }

    /// <summary>Runs the search until it has done so much work in all, in turns with the clause search.</summary>
    private void Advance(double work)
    {
        while (Search is { IsOver: false } search && search.Work <= work && !shouldStop())
        {
            long start = search.Work;
            RestartsOf(search).Run(() => search.Work > Math.Min(work, start + Tuning.Opening.Turn));
            Replace(search.IsOver ? null : clauses!.Run(search.Work - start, shouldStop));
        }
    }

    private Restarts RestartsOf(BranchAndCut search)
    {
        if (restarts?.Search != search)
        {
            otherNodes += restarts?.Nodes ?? 0;
            restarts = new(model, search, treeWork, shouldStop);
        }

        return restarts;
    }

    private void Replace(BranchAndCut? next)
    {
        if (next is not null)
        {
            otherNodes += Search!.Nodes;
            Search = next;
        }
    }

    private BranchAndCut Begin(Trail trail, long cutWork, int seed)
    {
        var heuristics = new Heuristics(model, trail, history, incumbent) { Seed = seed };
        if (seed == 0 && incumbent.Costs.Count == 0 && SearchWithoutLp(trail, heuristics) is { } refuted)
        {
            return refuted;
        }

        if (HasPoint(trail))
        {
            clauses!.Prefer(trail.Relaxation.Point);
            heuristics.Run<Dives>();
            heuristics.FindFirst();
            if (Symmetry is null && clauses.Run(trail.Work, shouldStop) is { } closed)
            {
                return closed;
            }
        }

        if (HasPoint(trail))
        {
            RootCuts.Add(trail, cutWork, shouldStop);
        }

        Facts = [.. trail.Domain.Facts];
        var cuts = new NodeCuts(trail);
        return new(trail, new(), history, model.Cancellation)
        {
            Incumbent = incumbent,
            Strengthen = _ => heuristics.Run() || cuts.Run(),
        };
    }

    /// <summary>
    /// Without an objective any point ends the search, and the first LP may cost far more than finding one. So local search and
    /// the clause search go before it. Returns a search that has the proof, if there is no point and that has been shown.
    /// </summary>
    private BranchAndCut? SearchWithoutLp(Trail trail, Heuristics heuristics)
    {
        double work = Tuning.Opening.EntryWork * trail.Domain.Rules.Rows.Sum(row => (long)row.Literals.Length);
        double headStart = clauses!.IsFormula && Symmetry is null ? Tuning.ClauseRace.HeadStart * treeWork : 0;
        double end = trail.Work + Math.Max(work, headStart);
        BranchAndCut? refuted = null;
        while (refuted is null && trail.Work < end && !incumbent.IsFinal && !shouldStop())
        {
            long start = trail.Work;
            heuristics.Run<FeasibilityJump>();
            refuted = Symmetry is null ? clauses.Run(trail.Work - start, shouldStop) : null;
        }

        return refuted;
    }

    /// <summary>Whether there is anything left to do at the root.</summary>
    private bool HasPoint(Trail trail)
    {
        trail.Cutoff = incumbent.Cutoff;
        return !incumbent.IsFinal && !trail.Relaxation.LooksEmpty();
    }
}
