using ProofRecompiler.Solving.Clauses;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Points;

/// <summary>
/// A clause search among the points whose reduced costs at the top node add up to little. The objective exceeds the relaxation's
/// by at least that sum, so the best points are among them, and the sum rules out far more than the objective itself does. The
/// allowance for it starts at nothing, and grows whenever a search shows that no better point is within it.
/// </summary>
internal sealed class CheapClauses : IHeuristic
{
    /// <summary>The allowance in the whole units of the row that states it.</summary>
    private const long Units = 1 << 20;

    private readonly HeuristicContext context;
    private readonly Random random;
    private readonly double[] point = [];
    private readonly double[] costs = [];
    private readonly double value;
    private Domain? domain;

    /// <summary>The next allowance, and the largest that is known to hold no better point.</summary>
    private double allowance;
    private double exhausted;
    private bool isOver = true;

    public CheapClauses(HeuristicContext context)
    {
        this.context = context;
        random = new(context.Seed);
        Trail trail = context.Trail;
        if (BinaryShape.Of(trail.Domain) is not { IsCounting: true, Others: 0 })
        {
            return;
        }

        point = [.. trail.Relaxation.Point];
        costs = new double[point.Length];
        if (context.Incumbent.Costs.Count > 0)
        {
            value = trail.Relaxation.Value;
            trail.Relaxation.ReducedCosts(costs);
            costs = Array.ConvertAll(costs, Math.Abs);
        }

        isOver = !double.IsFinite(value);
    }

    public double Weight =>
        isOver || context.Trail.Work < Tuning.CheapClauses.Delay ? 0
        : context.HasPoint ? Tuning.CheapClauses.Weight
        : Tuning.CheapClauses.FirstWeight;

    public bool Run()
    {
        Trail trail = context.Trail;
        Solution? known = context.Incumbent.Best;
        long end = trail.Work + (long)(Tuning.CheapClauses.TryShare * trail.Work);
        Domain own = domain ??= context.NewDomain();
        double noise = 1e-9 * (1 + costs.Max());
        int[] dear = [.. Enumerable.Range(0, costs.Length).Where(j => costs[j] > noise && BinaryRow.IsFree(own, j))];
        Array.Sort(Array.ConvertAll(dear, j => -costs[j]), dear);
        double least = dear.Length == 0 ? 0 : costs[dear[^(1 + (int)(Tuning.CheapClauses.LeastShare * dear.Length))]];
        while (!isOver && trail.Work < end)
        {
            allowance = Math.Min(allowance, Math.Max(0, context.Incumbent.Limit - value));
            if (Search(own, dear, allowance + noise, end - trail.Work))
            {
                exhausted = allowance;
                allowance = Math.Max(least, Tuning.CheapClauses.Widening * allowance);
                double most = Math.Min(context.Incumbent.Limit - value, dear.Sum(j => costs[j]));
                isOver = exhausted >= most || context.Incumbent.IsFinal;
            }
            else if (known == context.Incumbent.Best)
            {
                allowance -= Tuning.CheapClauses.Narrowing * (allowance - exhausted);
            }
        }

        return known != context.Incumbent.Best;
    }

    /// <summary>Returns whether the search came to its end.</summary>
    /// <param name="own">Set to the top node.</param>
    /// <param name="dear">The variables with a reduced cost, the dearest first.</param>
    /// <param name="most">What their costs may add up to.</param>
    /// <param name="work">What the search may cost once it is set up.</param>
    private bool Search(Domain own, int[] dear, double most, long work)
    {
        int[] kept = Array.FindAll(dear, j => costs[j] <= most);
        int top = own.Count;
        long before = own.Work;
        foreach (int literal in dear[..^kept.Length].Select(j => Leaves(j) ^ 1))
        {
            own.Push(new(literal, -(literal & 1)));
        }

        var search = new ClauseSearch(own, context.Incumbent, context.Model.Cancellation);
        long[] weights = Array.ConvertAll(kept, j => (long)(Units * costs[j] / most));
        search.Restrict(new(Array.ConvertAll(kept, Leaves), weights, Units));
        search.Prefer(Array.ConvertAll(point, x => x * (1 + (Tuning.CheapClauses.Noise * random.NextDouble()))));
        long end = search.Work + work;
        search.Run(() => search.Work > end);
        own.PopTo(top);
        context.Trail.OtherWork += search.Work + own.Work - before + (100L * point.Length);
        return search.IsOver;
    }

    /// <summary>
    /// The literal by which a variable leaves the bound that the relaxation has it at, and so pays its reduced cost.
    /// </summary>
    private int Leaves(int column) => (2 * column) + (point[column] < 0.5 ? 1 : 0);
}
