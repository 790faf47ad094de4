using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Trees;
using static ProofRecompiler.Solving.Tuning.Polyhedra;

namespace ProofRecompiler.Solving.Relaxations;

/// <summary>
/// A node of a polyhedron. It climbs from cheap to sure: a floating-point dual simplex warm-started down the tree, then
/// an exact solve of its last basis, then the exact simplex from that basis.
/// </summary>
internal sealed class PolyhedronRelaxation : IRelaxation
{
    private readonly Premises premises;
    private readonly TreeCost cost;
    private readonly NodeRows node;
    private readonly DualSimplex simplex;
    private readonly WarmStarts starts;
    private readonly CertificateBuilder builder;
    private readonly CancellationToken cancellation;

    private DualSimplex? scout;
    private RayBasis? lastRays;
    private Guess? guess;
    private double room;
    private long exactWork;
    private long lastSolve;

    /// <param name="premises">K and the goal row.</param>
    /// <param name="cost">What makes a certificate short.</param>
    /// <param name="cancellation">Stops both simplex methods.</param>
    public PolyhedronRelaxation(Premises premises, TreeCost cost, CancellationToken cancellation)
    {
        this.premises = premises;
        this.cost = cost;
        this.cancellation = cancellation;
        node = new(premises, onlyInnermostStrict: true);
        simplex = new(node, cancellation);
        builder = new(node, cost, cancellation);
        starts = new(simplex, node.Dimension);
    }

    public IReadOnlyList<Inequality> Path => node.Path;

    public ReadOnlySpan<double> Point => simplex.Point;

    public double Room => room;

    public double Value { get; private set; }

    public long Work => simplex.Work + (scout?.Work ?? 0) + builder.Work + exactWork;

    public void Push(Inequality edge)
    {
        node.Push(edge);
        guess = null;
    }

    public void Pop()
    {
        node.Pop();
        starts.Retreat(node.Path.Count);
        guess = null;
    }

    public Func<IRelaxation>? Fork()
    {
        if (starts.Nearest is not { } nearest)
        {
            return null;
        }

        var basis = new Basis(node.Dimension);
        basis.CopyFrom(nearest);
        return () =>
        {
            var fork = new PolyhedronRelaxation(premises, cost, cancellation);
            var own = new Basis(node.Dimension);
            own.CopyFrom(basis);
            fork.starts.Adopt(own);
            return fork;
        };
    }

    public void Expect(params ReadOnlySpan<Refutation?> nearby)
    {
        simplex.Expected.Clear();
        foreach (Refutation? refutation in node.Problem.IsCrowded ? nearby : [])
        {
            foreach (Multiple term in refutation?.Terms ?? [])
            {
                if (node.Problem.IndexOfLazyRow(term.Of) is >= 0 and var place && !simplex.Expected.Contains(place))
                {
                    simplex.Expected.Add(place);
                    guess = null;
                }
            }
        }
    }

    public bool LooksEmpty() => (guess ??= Solve(thorough: false)) == Guess.Empty;

    public double Rise(Row edge, int pivots)
    {
        var child = new Inequality(edge);
        node.Push(child);
        double rise =
            !Ready() ? 0
            : simplex.Glance(pivots, !NodeRows.IsBound(child)) == Guess.Empty ? double.PositiveInfinity
            : double.IsFinite(Value) ? Math.Max(0, ValueAtHand() - Value)
            : 0;
        node.Pop();
        starts.Retreat(node.Path.Count);
        return rise;
    }

    public void ReducedCosts(Span<double> costs)
    {
        costs.Clear();
        if (Recall() && simplex.IsBounded)
        {
            simplex.ReducedCosts(costs, simplex.Basis.Objective!.StatedLength);
        }
    }

    /// <summary>
    /// The exact point with the largest a·x, or any point where there is no largest. There must be no strict row.
    /// </summary>
    public (Fraction[]? Point, bool IsUnbounded) Best(Row direction)
    {
        var gains = new double[node.Dimension];
        new FloatRow(new(direction), node.Dimension).AddTo(gains, 1);
        Optimize(gains, thorough: true);
        var exact = new ExactSimplex(node.Dimension, node.Essential(), Start(scout!), cancellation);
        Run(exact);
        bool isUnbounded = exact.Refutation is null && exact.Maximize(direction) is null;
        return (exact.Refutation is null ? exact.Point() : null, isUnbounded);
    }

    public Weighted[] Duals() =>
        Recall() && simplex.IsBounded ? WithBounds(simplex.Duals(), -1, simplex.Basis.Objective!.StatedLength) : [];

    public Weighted[]? Tableau(int column) =>
        Recall() && simplex.InverseRow(column) is { } weights ? WithBounds(weights, column, 1) : null;

    public Refutation? TryRefute() => LooksEmpty() ? Confirm(QuickBudget) : null;

    public Verdict Decide()
    {
        guess = guess == Guess.Empty ? guess : Solve(thorough: true);
        Refutation? refutation = Confirm(double.PositiveInfinity);
        if (refutation is null && !cost.IsVipr && node.HasOuterStrictRows)
        {
            node.OnlyInnermostStrict = false;
            guess = Solve(thorough: true);
            refutation = Confirm(double.PositiveInfinity);
            guess = null;
        }

        Verdict verdict = new(refutation, null);
        if (refutation is null)
        {
            // Once floating point has been far off, the last exact basis is the better start.
            IExactBasis start = lastRays is not null ? lastRays : Start(simplex);
            var exact = new ExactSimplex(node.Dimension, node.Essential(), start, cancellation);
            Run(exact);
            lastRays = lastRays is not null || exact.Pivots > node.Dimension ? exact.Rays : null;
            verdict = new(exact.Refutation, exact.Refutation is null ? exact.Point() : null);
        }

        node.OnlyInnermostStrict = true;
        return verdict;
    }

    public Refutation Shorten(Refutation refutation)
    {
        Refutation best = refutation.CoprimeUnlessLonger();
        return builder.WantsBasic(best) ? CertificateShortener.TowardsBasic(best, node.Dimension, cancellation) : best;
    }

    public Support? Maximize(Row direction)
    {
        var gains = new double[node.Dimension];
        new FloatRow(new(direction), node.Dimension).AddTo(gains, 1);
        node.OnlyInnermostStrict = cost.IsVipr;
        Optimize(gains, thorough: true);
        var exact = new ExactSimplex(node.Dimension, node.Essential(), Start(scout!), cancellation);
        node.OnlyInnermostStrict = true;
        Run(exact);
        return exact.Refutation is not null ? throw new InvalidOperationException("An empty node has no maximum.")
            : exact.Maximize(direction) is (Fraction value, Multiple[] reason) ? new(value, reason)
            : null;
    }

    public double[]? Farthest(double[] gains) => Optimize(gains, thorough: false) ? scout!.Point : null;

    /// <summary>An exact certificate from the last solve, if it found the node empty.</summary>
    private Refutation? Confirm(double budget)
    {
        if (guess != Guess.Empty)
        {
            return builder.CrossedBounds();
        }

        bool isCutOff = simplex.IsCutOff;
        if (isCutOff && !cost.IsFree)
        {
            simplex.Deepen();
        }

        return builder.Build(simplex.Ray, simplex.Cancelled, budget)
            ?? (isCutOff && simplex.Sharpen() ? builder.Build(simplex.Ray, simplex.Cancelled, budget, isSharp: true) : null);
    }

    private void Run(ExactSimplex exact)
    {
        exact.Solve();
        exactWork += ExactSolveWork + (long)(10 * exact.Work);
    }

    private bool Optimize(double[] gains, bool thorough)
    {
        scout ??= new(node, cancellation);
        scout.SetCosts(Array.ConvertAll(gains, gain => -gain));
        scout.Reset();
        return scout.Solve(thorough) == Guess.Feasible && scout.IsBounded;
    }

    private Guess Solve(bool thorough)
    {
        // A walk that solves only leaves would start each from far above, so the fork between the last two is solved first.
        int fork = starts.Lowest;
        if (lastSolve > CostlySolve && fork > (starts.Nearest?.Depth ?? -1) && fork < node.Path.Count)
        {
            Inequality[] below = [.. node.Path.Skip(fork)];
            Array.ForEach(below, _ => node.Pop());
            Solve(thorough: false);
            Array.ForEach(below, node.Push);
        }

        long before = simplex.Work;
        bool isWarm = Ready();
        Guess result = simplex.Solve(thorough);
        if (result == Guess.Unknown && isWarm)
        {
            simplex.Reset();
            result = simplex.Solve(thorough);
        }

        if (result == Guess.Unknown)
        {
            starts.Retreat(node.Path.Count - 1);
        }

        room = RoomLeft();
        lastSolve = simplex.Work - before;
        Value = result == Guess.Feasible && simplex.IsBounded ? ValueAtHand() : double.NegativeInfinity;
        return result;
    }

    /// <summary>Sets the simplex to the nearest solved ancestor's basis. Returns false if it had to start cold.</summary>
    private bool Ready()
    {
        bool isWarm = starts.Advance(node.Path.Count);
        simplex.Aim();
        if (!isWarm)
        {
            simplex.Reset();
        }

        return isWarm;
    }

    private double ValueAtHand() => simplex.Objective * simplex.Basis.Objective!.StatedLength;

    private double RoomLeft() =>
        simplex.Cutoff is { } cutoff
            ? (cutoff.Rhs - simplex.Objective) * simplex.Basis.Objective!.StatedLength
            : double.PositiveInfinity;

    /// <summary>Brings the node's own basis back after a look at a child. Returns false if there is none.</summary>
    private bool Recall() => guess == Guess.Feasible && starts.Nearest is not null && Ready();

    /// <summary>
    /// Adds the bounds that turn the sum of general rows into a basic variable, or with none into minus the costs.
    /// </summary>
    private Weighted[] WithBounds(List<(FloatRow Row, double Weight)> weights, int column, double unit)
    {
        var sum = new double[node.Dimension];
        (column < 0 ? simplex.Basis.Objective : null)?.AddTo(sum, 1);
        weights.ForEach(term => term.Row.AddTo(sum, term.Weight));
        List<Weighted> terms = weights.ConvertAll(term => new Weighted(
            term.Row.Source,
            unit * term.Weight / term.Row.StatedLength
        ));
        for (int j = 0; j < sum.Length; j++)
        {
            if (Math.Abs(sum[j]) > 1e-12 && simplex.SideOf(j) is not 0 and var side && node.BoundOf(j, side) is { } bound)
            {
                terms.Add(new(bound.Source, -unit * sum[j] / bound.Source.Row.Coefficient(0).ToDouble()));
            }
        }

        return [.. terms];
    }

    private ExactBasis Start(DualSimplex solved)
    {
        var start = new ExactBasis(node.Dimension);
        start.Rows.AddRange(solved.TightRows.Select(row => row.Source));
        for (int j = 0; j < node.Dimension; j++)
        {
            if (solved.SideOf(j) is not 0 and var side && node.BoundOf(j, side) is { } bound)
            {
                start.Rows.Add(bound.Source);
            }
            else if (solved.Basis.Statuses[j] != Status.Basic)
            {
                start.Pinned.Add(j);
            }
        }

        return start;
    }
}
