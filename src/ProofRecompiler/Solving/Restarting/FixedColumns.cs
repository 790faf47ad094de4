using ProofRecompiler.Numbers;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Trails;

namespace ProofRecompiler.Solving.Restarting;

/// <summary>
/// The variables that have one value left at a node. Some are fixed by their bounds. The others are integers that are fixed by
/// cost: their reduced cost is so high that one step from the relaxation's point would pass the cutoff.
/// </summary>
internal sealed class FixedColumns
{
    private readonly double[] costs;
    private readonly double value;

    /// <param name="trail">Set to the node, which must not look empty.</param>
    public FixedColumns(Trail trail)
    {
        Bounds = new(trail.Domain);
        costs = new double[trail.Domain.Rules.IsInteger.Length];
        trail.Relaxation.ReducedCosts(costs);
        value = trail.Relaxation.Value;
        for (int j = 0; j < costs.Length; j++)
        {
            bool restsAtInteger = Bounds.Edge(RestOf(j)) is not null && Bounds.Exact(RestOf(j)).IsInteger;
            if (!trail.Domain.Rules.IsInteger[j] || !restsAtInteger || Bounds.IsFixed(j))
            {
                costs[j] = 0;
            }
        }
    }

    public StatedBounds Bounds { get; }

    /// <summary>How many variables are not fixed.</summary>
    /// <param name="limit">Roughly the objective past which the node is empty.</param>
    public int Free(double limit) =>
        Enumerable.Range(0, costs.Length).Count(j => !Bounds.IsFixed(j) && !IsFixedByCost(j, limit));

    /// <summary>For each variable that is fixed by cost, the literal of the bound that it rests at.</summary>
    public int[] ByCost(double limit) =>
        [.. Enumerable.Range(0, costs.Length).Where(j => IsFixedByCost(j, limit)).Select(RestOf)];

    /// <summary>By variable: its one value, or null.</summary>
    public Fraction?[] Values(double limit)
    {
        var values = new Fraction?[costs.Length];
        for (int j = 0; j < values.Length; j++)
        {
            if (IsFixedByCost(j, limit) || (Bounds.IsFixed(j) && Bounds.Exact(2 * j) == Bounds.Exact((2 * j) + 1)))
            {
                values[j] = Bounds.Exact(RestOf(j));
            }
        }

        return values;
    }

    private int RestOf(int column) => Fact.LiteralOf(column, costs[column] < 0 ? 1 : -1);

    private bool IsFixedByCost(int column, double limit)
    {
        double room = Math.Max(0, limit - value);
        double noise = 1e-7 * (1 + Math.Abs(value));
        return Math.Abs(costs[column]) > ((1 + Tuning.Restarts.CostMargin) * room) + noise;
    }
}
