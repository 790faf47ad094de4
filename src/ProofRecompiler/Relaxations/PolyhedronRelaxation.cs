using ProofRecompiler.LinearProgramming;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Relaxations;

/// <summary>
/// A node of a polyhedron. It climbs from cheap to sure: a floating-point dual simplex warm-started down the tree, then
/// an exact solve of its last basis, then the exact simplex from that basis.
/// </summary>
internal sealed class PolyhedronRelaxation : IRelaxation
{
    /// <summary>The word multiplications that an optional exact solve may take: some tens of milliseconds.</summary>
    private const double QuickBudget = 5e7;

    /// <summary>What starting the exact simplex counts for on the clock.</summary>
    private const long ExactSolveWork = 200_000;

    /// <summary>
    /// The work that quick guesses may take on average, about a millisecond, so that a large LP cannot stall a pass.
    /// </summary>
    private const long WorkPerGuess = 3_000_000;

    /// <summary>What they may take beyond that, for the first LP, which has no warm start.</summary>
    private const long ColdWork = 200_000_000;

    private readonly NodeRows node;
    private readonly RowPricer pricer;
    private readonly FloatSimplex simplex;
    private readonly BasisHistory history;
    private readonly CertificateBuilder builder;
    private readonly CancellationToken cancellation;
    private readonly double[] guide;
    private readonly FloatBasis probe;
    private readonly bool forVipr;
    private Guess? guess;
    private long exactWork;
    private long credit = ColdWork;

    /// <param name="premises">K and the goal row.</param>
    /// <param name="forVipr">Whether only the innermost strict row may be cited, and bytes count for more than rows.</param>
    /// <param name="cancellation">Stops the exact simplex.</param>
    public PolyhedronRelaxation(Premises premises, bool forVipr, CancellationToken cancellation)
    {
        (this.forVipr, this.cancellation) = (forVipr, cancellation);
        node = new(premises, forVipr);
        pricer = new(node);
        (simplex, history, builder, probe) = (
            new(node, pricer, cancellation),
            new(node.Dimension),
            new(node, forVipr),
            new(node.Dimension)
        );

        // Minimizing the objective reaches the goal row last, as a solver would. A fixed jitter breaks ties.
        guide = new double[node.Dimension];
        if (premises.Goal is { } goal)
        {
            new FloatRow(goal, node.Dimension).AddTo(guide, 1);
        }

        for (int j = 0; j < guide.Length; j++)
        {
            double jitter = 1 + (j * 0.6180339887498949 % 1);
            guide[j] +=
                jitter
                * (
                    premises.Goal is null ? 1
                    : guide[j] == 0 ? 1e-9
                    : guide[j] * 1e-7
                )
                * (guide[j] == 0 && node.Lower[j] is null ? -1 : 1);
        }
    }

    public IReadOnlyList<Inequality> Path => node.Path;

    public ReadOnlySpan<double> Point => simplex.Point;

    public long Work => simplex.Work + exactWork;

    public void Push(Inequality edge)
    {
        node.Push(edge);
        guess = null;
    }

    public void Pop()
    {
        node.Pop();
        history.Retreat(node.Path.Count);
        guess = null;
    }

    public void Expect(params ReadOnlySpan<Refutation?> nearby) => guess = pricer.Expect(nearby) ? null : guess;

    public bool LooksEmpty() => (guess ??= Solve(thorough: false)) == Guess.Empty;

    public Refutation? TryRefute()
    {
        if (!LooksEmpty())
        {
            return null;
        }

        if (builder.Build(simplex.Ray, simplex.Cancelled, QuickBudget) is { } refutation)
        {
            exactWork += 2000 + (40 * refutation.StoredBits);
            return refutation;
        }

        if (node.General.Count > 1000 || Start(history.Current) is var start && ExactBasis.Cost(start.Rows) > QuickBudget / 20)
        {
            return null;
        }

        var exact = new ExactSimplex(node.Dimension, node.Essential(), start, cancellation);
        return Run(exact, QuickBudget / 20) ? exact.Refutation : null;
    }

    public Verdict Decide()
    {
        guess = guess == Guess.Empty ? guess : Solve(thorough: true);
        if (
            (
                guess == Guess.Empty
                    ? builder.Build(simplex.Ray, simplex.Cancelled, double.PositiveInfinity)
                    : builder.CrossedBounds()
            ) is
            { } refutation
        )
        {
            return new(refutation, null);
        }

        var exact = new ExactSimplex(node.Dimension, node.Essential(), Start(history.Current), cancellation);
        Run(exact, double.PositiveInfinity);
        return new(exact.Refutation, exact.Refutation is null ? exact.Point() : null);
    }

    public Refutation Shorten(Refutation refutation)
    {
        // Multipliers with unrelated denominators are shorter as fractions.
        Refutation best =
            refutation.Coprime() is var coprime && coprime.StoredBits <= refutation.StoredBits ? coprime : refutation;
        if (best.Terms.Length <= node.Dimension + 1 && best.StoredBits <= 16 * best.Terms.Length)
        {
            return best;
        }

        if (Rebuild(best) is { } rebuilt && rebuilt.StoredBits < best.StoredBits)
        {
            best = rebuilt;
        }

        if (best.Terms.Length > node.Dimension + 1 && !forVipr)
        {
            var exact = new ExactSimplex(node.Dimension, [.. best.Terms.Select(term => term.Of)], null, cancellation);
            best = exact.Solve(4 * QuickBudget) && exact.Refutation!.StoredBits <= best.StoredBits ? exact.Refutation : best;
        }

        return best;
    }

    public Support? Maximize(Row direction)
    {
        var gains = new double[node.Dimension];
        new FloatRow(new(direction), node.Dimension).AddTo(gains, 1);
        Optimize(gains, thorough: true);
        var exact = new ExactSimplex(node.Dimension, node.Essential(), Start(probe), cancellation);
        Run(exact, double.PositiveInfinity);
        return exact.Refutation is not null ? throw new InvalidOperationException("An empty node has no maximum.")
            : exact.Maximize(direction) is (Fraction value, Multiple[] reason) ? new(value, reason)
            : null;
    }

    public double[]? Farthest(double[] gains) => Optimize(gains, thorough: false) ? simplex.Point : null;

    private bool Run(ExactSimplex exact, double budget)
    {
        bool isDecided = exact.Solve(budget);
        exactWork += ExactSolveWork + (long)(10 * exact.Work);
        return isDecided;
    }

    private bool Optimize(double[] gains, bool thorough)
    {
        simplex.Reset(probe, Array.ConvertAll(gains, gain => -gain), onlyGuides: false);
        guess = null;
        return simplex.Solve(probe, thorough, thorough ? long.MaxValue : simplex.Work + (5 * ColdWork)) == Guess.Feasible;
    }

    private Guess Solve(bool thorough)
    {
        credit += WorkPerGuess;
        if (credit <= 0 && !thorough)
        {
            return Guess.Unfinished;
        }

        FloatBasis basis = history.Current;
        long deadline = thorough ? long.MaxValue : simplex.Work + credit;
        bool isWarm = history.Advance(node.Path.Count);
        foreach (FloatRow row in basis.Rows.AsSpan(0, basis.Size))
        {
            isWarm &= !node.IsHidden(row);
        }

        Guess result = isWarm ? simplex.Solve(basis, thorough, deadline) : Guess.Unknown;
        if (result == Guess.Unknown)
        {
            simplex.Reset(basis, guide, onlyGuides: true);
            result = simplex.Solve(basis, thorough, deadline);
        }

        if (result == Guess.Unknown)
        {
            history.Discard();
        }

        credit = thorough ? credit : deadline - simplex.Work;
        return result;
    }

    /// <summary>A solver's multipliers are doubles near a basic solution, plus corrections. This finds that solution.</summary>
    private Refutation? Rebuild(Refutation refutation)
    {
        Multiple[] general = Array.FindAll(refutation.Terms, term => !NodeRows.IsBound(term.Of));
        Fraction[] factors = Array.ConvertAll(general, term => term.Factor / term.Of.Row.Denominator);
        int shift = factors.Select(factor => factor.Numerator.BitLength - factor.Denominator.BitLength).DefaultIfEmpty().Max();
        List<(FloatRow Row, double Weight)> ray = [];
        var sum = new double[node.Dimension];
        var mass = new double[node.Dimension];
        foreach ((int i, Multiple term) in general.Index())
        {
            var row = new FloatRow(term.Of, node.Dimension);
            int bits = factors[i].Denominator.BitLength;
            ray.Add((row, factors[i].Numerator.ToDouble(shift + bits) / factors[i].Denominator.ToDouble(bits) * row.Length));
            row.AddTo(sum, ray[i].Weight);
            foreach ((int k, int column) in row.Columns.Index())
            {
                mass[column] += Math.Abs(ray[i].Weight * row.Values[k]);
            }
        }

        List<int> cancelled = [.. Enumerable.Range(0, sum.Length).Where(j => mass[j] > 0 && Math.Abs(sum[j]) <= 1e-9 * mass[j])];
        return ray.TrueForAll(entry => double.IsFinite(entry.Weight)) ? builder.Build(ray, cancelled, QuickBudget) : null;
    }

    private ExactBasis Start(FloatBasis basis)
    {
        var start = new ExactBasis(node.Dimension);
        start.Rows.AddRange(basis.Rows.Take(basis.Size).Select(row => row.Source));
        for (int j = 0; j < node.Dimension; j++)
        {
            if (basis.Sides[j] is 1 or -1 && node.BoundOf(j, basis.Sides[j]) is { } bound)
            {
                start.Rows.Add(bound.Source);
            }
            else if (basis.Sides[j] != FloatBasis.Basic)
            {
                start.Pinned.Add(j);
            }
        }

        return start;
    }
}
