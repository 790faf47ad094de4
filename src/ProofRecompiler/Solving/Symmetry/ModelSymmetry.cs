using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Symmetry;

/// <summary>The symmetries of a model, and the two places at which its search turns to an <see cref="OrbitSearch"/>.</summary>
internal sealed class ModelSymmetry
{
    private readonly OpenModel model;
    private readonly Permutation[] generators;
    private readonly Subgroup group;

    private ModelSymmetry(OpenModel model, Permutation[] generators)
    {
        this.model = model;
        this.generators = generators;
        group = Subgroup.Of(generators, model.Problem.Dimension);
    }

    /// <summary>The nodes that the opening's search by orbits has looked at.</summary>
    public long OpeningNodes { get; private set; }

    /// <summary>Null where the symmetries that can be found are too few, or move too little, to guide a search.</summary>
    /// <param name="model">The model.</param>
    /// <param name="allowance">A limit on the work of finding them.</param>
    public static ModelSymmetry? Of(OpenModel model, long allowance = long.MaxValue)
    {
        bool[] isInteger = model.Problem.IsInteger;
        Permutation[] generators = SymmetryFinder.Find(model.Problem, model.Cancellation, allowance);
        int moved = generators.SelectMany(generator => generator.Moved).Distinct().Count(column => isInteger[column]);
        if (moved <= Tuning.Symmetry.LeastMoved * isInteger.AsSpan().Count(true))
        {
            return null;
        }

        var symmetry = new ModelSymmetry(model, generators);
        return symmetry.group.Order(Tuning.Symmetry.LeastOrder) >= Tuning.Symmetry.LeastOrder ? symmetry : null;
    }

    /// <summary>
    /// Races a search by orbits against a plain one that has not begun. Returns a search whose tree is the comb, with an open
    /// node for each promise; or null where the plain search is to go on.
    /// </summary>
    /// <param name="plain">Set to the root, with its presolve and cuts.</param>
    /// <param name="treeWork">What a plain search may cost before it is divided.</param>
    /// <param name="shouldStop">Asked between nodes.</param>
    public BranchAndCut? Open(BranchAndCut plain, long treeWork, Func<bool> shouldStop)
    {
        Incumbent incumbent = plain.Incumbent!;
        Trail trail = model.NewTrail([.. plain.Trail.Domain.Facts]);

        // The plain search's root goes first, since its heuristics often find a point that settles the model.
        plain.Run(() => plain.Nodes > 0 || shouldStop());
        trail.Cutoff = incumbent.Cutoff;
        if (plain.IsOver || trail.Domain.Propagate() is not null || trail.Relaxation.LooksEmpty())
        {
            return null;
        }

        double bound = trail.Relaxation.Value;
        CutOrbits.Add(trail, generators, (long)(Tuning.Symmetry.CutFactor * treeWork), shouldStop);
        var orbits = new OrbitSearch(model, trail, group, incumbent, plain.History);
        for (int turn = 1; turn <= Tuning.Symmetry.Turns && !orbits.IsOver && !plain.IsOver && !shouldStop(); turn++)
        {
            double work = Tuning.Symmetry.OpeningFactor * treeWork * turn / Tuning.Symmetry.Turns;
            orbits.Run(() => orbits.Work > work || shouldStop());
            plain.Run(() => orbits.Last is not null || plain.Work > Tuning.Symmetry.PlainShare * work || shouldStop());
            OpeningNodes = orbits.Nodes;
        }

        if (!plain.IsOver && plain.Done < Tuning.Symmetry.GoodProgress)
        {
            orbits.Spread(Tuning.Symmetry.Parts, (long)(Tuning.Symmetry.SpreadFactor * treeWork), shouldStop);
            OpeningNodes = orbits.Nodes;
        }

        if (orbits.Last is null || incumbent.IsFinal)
        {
            return null;
        }

        var search =
            new BranchAndCut(trail, new() { Learns = false }, plain.History, model.Cancellation) { Incumbent = incumbent };
        search.Root.Bound = bound;
        orbits.Comb.Install(search);
        return search;
    }

    /// <summary>The search of a promised tooth.</summary>
    /// <param name="part">A search that has not begun, whose last fact is the tooth's right edge.</param>
    /// <param name="storedPath">The way to the tooth's node.</param>
    public PromisedTooth Keep(BranchAndCut part, byte[] storedPath) => new(model, group, part, storedPath);
}
