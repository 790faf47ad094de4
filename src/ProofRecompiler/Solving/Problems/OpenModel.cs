using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Presolving;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Problems;

/// <summary>A model whose optimum is not known yet, as all searches of it share it.</summary>
internal sealed class OpenModel
{
    /// <summary>
    /// The relaxation takes its objective from the goal row. Until there is a point, that row lies out of reach.
    /// </summary>
    private static readonly Fraction OutOfReach = Integer.Pow(10, 90);

    // The rows that presolve has left, and the facts that prove them.
    private (Premises Premises, DomainRules Rules, Fact[] Facts)? reduced;
    private DomainRules? plainRules;

    /// <param name="problem">The model.</param>
    /// <param name="objective">Its objective.</param>
    /// <param name="cost">What makes a certificate short.</param>
    /// <param name="cancellation">Stops every search of it.</param>
    /// <param name="pages">Keeps the log. Without one, all of that stays in memory.</param>
    public OpenModel(Problem problem, Objective objective, TreeCost cost, CancellationToken cancellation, PageStore? pages = null)
    {
        Claim claim =
            objective.Direction.Count == 0
                ? new Claim.Infeasible()
                : new Claim.Range(objective, objective.Sign * OutOfReach, null);
        Premises = new(problem with { Claim = claim });
        Objective = objective;
        Cost = cost;
        Cancellation = cancellation;
        Pages = pages ?? new(long.MaxValue);
        Log = new(Premises, new(Pages, 0));
        ScaledProblem.MakeLazy(Premises);
        Rules = new(Premises, [], propagates: true);
    }

    public Premises Premises { get; }

    public Problem Problem => Premises.Problem;

    public Objective Objective { get; }

    public DomainRules Rules { get; }

    /// <summary>
    /// The rows and bounds that presolve has left, as a problem of its own without their proofs. It serves to look for points.
    /// </summary>
    public DomainRules PlainRules => LazyInitializer.EnsureInitialized(ref plainRules, MakePlainRules);

    /// <summary>What makes a certificate short.</summary>
    public TreeCost Cost { get; }

    public CancellationToken Cancellation { get; }

    public PageStore Pages { get; }

    /// <summary>The log of the opening, which also takes in those of the parts.</summary>
    public ProofLog Log { get; set; }

    /// <summary>
    /// Whether a row or the objective has numbers that are too long, or too far apart, for a double to guide a search.
    /// </summary>
    public bool HasLongNumbers =>
        Problem.Constraints.Select(row => row.Row).Append(Row.Of(Objective.Direction, 0)).Any(IsLong);

    /// <summary>
    /// Reduces the model, and returns a trail that holds the findings. It works on the reduced rows, and so does every later
    /// trail that starts with its facts. Any other trail works on the model's own rows.
    /// </summary>
    public Trail Presolve()
    {
        ReducedModel model = Reduce(Presolver.Reductions());
        if (model.Premises == Premises)
        {
            return model.Trail;
        }

        ScaledProblem.MakeLazy(model.Premises);
        reduced = (model.Premises, model.Trail.Domain.Rules, [.. model.Trail.Domain.Facts]);
        plainRules = null;
        Trail trail = NewTrail(reduced.Value.Facts);
        trail.OtherWork = model.Trail.Work;
        return trail;
    }

    /// <summary>What some reductions make of the model.</summary>
    public ReducedModel Reduce(IReduction[] reductions)
    {
        IRelaxation relaxation = Relaxation.For(Premises, Cost, Cancellation);
        var model = new ReducedModel(Premises, Rules, rules => NewTrail(rules, relaxation, Log), Cancellation);
        Presolver.Run(model, reductions);
        return model;
    }

    /// <summary>The same as <see cref="Presolve"/>, from the rows that it has left and the cuts that held at the root.</summary>
    public Trail Restore(Inequality[] rows, IEnumerable<(TreeNode Cut, bool IsDormant)> cuts)
    {
        Premises view = rows.AsSpan().SequenceEqual(Premises.Constraints) ? Premises : Premises.Viewed(rows);
        if (view != Premises)
        {
            ScaledProblem.MakeLazy(view);
        }

        DomainRules rules = view == Premises ? Rules : new(view, [], propagates: true);
        Trail trail = NewTrail(rules, Relaxation.For(view, Cost, Cancellation), Log);
        foreach ((TreeNode cut, bool isDormant) in cuts)
        {
            trail.Domain.Assume(cut.LeftEdge!, cut, isDormant);
        }

        reduced = (view, rules, [.. trail.Domain.Facts]);
        plainRules = null;
        return trail;
    }

    /// <summary>
    /// A trail that starts with these facts. The sizes of its closures are about the bits of memory that they hold.
    /// </summary>
    public Trail NewTrail(Fact[]? facts = null, IRelaxation? relaxation = null, ProofLog? log = null)
    {
        (Premises rows, DomainRules rules) =
            reduced is { } view && facts?.Take(view.Facts.Length).SequenceEqual(view.Facts) == true
                ? (view.Premises, view.Rules)
                : (Premises, Rules);
        Trail trail = NewTrail(rules, relaxation ?? Relaxation.For(rows, Cost, Cancellation), log ?? Log);
        Array.ForEach(facts ?? [], trail.Domain.Push);
        return trail;
    }

    /// <summary>The best point that has the integers of a given one, or null. The objective must have a bound.</summary>
    public Solution? Complete(SparseVector near) =>
        Completion.Of(Problem, near, Cancellation).Point is { } point ? SolutionAt(point) : null;

    /// <summary>A feasible point with its objective.</summary>
    public Solution SolutionAt(SparseVector point) => new(point, Objective.Sign * Objective.At(point));

    private static bool IsLong(Row row)
    {
        int[] bits =
        [
            .. row
                .Values.Append(row.Bound)
                .Append(row.Denominator)
                .Where(value => !value.IsZero)
                .Select(value => value.BitLength),
        ];
        return bits.Max() - bits.Min() > Tuning.ExactSearch.MostBits;
    }

    private DomainRules MakePlainRules()
    {
        if (reduced is not { } view)
        {
            return Rules;
        }

        IEnumerable<Inequality> bounds = view
            .Facts.Select(fact => fact.Edge)
            .OfType<Inequality>()
            .Where(edge => edge.Row.Count == 1);
        Constraint[] rows = [.. view.Premises.Constraints.Concat(bounds).Select(row => row.AsConstraint())];
        return new(new(Problem with { Constraints = rows }), [], propagates: true);
    }

    private Trail NewTrail(DomainRules rules, IRelaxation relaxation, ProofLog log) =>
        new(Premises, relaxation, rules, MemoryBits) { Log = log };

    private static long MemoryBits(TreeNode node) =>
        8 * (node.Refutation is { } refutation ? 120 + (40L * refutation.Terms.Length) : 160);
}
