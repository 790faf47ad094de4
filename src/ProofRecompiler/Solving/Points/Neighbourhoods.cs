using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Points;

/// <summary>
/// Large neighbourhood search. It sets most integer variables as the best point or the relaxation has them, and searches what is
/// left as a small problem of its own, with no proof. The share that it sets grows while those searches run out of work.
/// </summary>
internal sealed class Neighbourhoods(HeuristicContext context) : IHeuristic
{
    private const int Rules = (int)Rule.NearAny + 1;

    private readonly Trail trail = context.Trail;
    private readonly Incumbent incumbent = context.Incumbent;
    private readonly Random random = new(context.Seed);

    /// <summary>By rule: the share of the integer variables that it sets.</summary>
    private readonly double[] shares = [.. Enumerable.Repeat(Tuning.Neighbourhoods.FirstShare, Rules)];
    private int rounds = context.Seed;

    private enum Rule
    {
        /// <summary>Sets the variables with high reduced costs as the relaxation has them.</summary>
        Costs,

        /// <summary>Sets those on which the relaxation agrees with the best point: RINS, or without a point RENS.</summary>
        Agreement,

        /// <summary>Leaves those free that are near one on which the two disagree.</summary>
        NearDisagreement,

        /// <summary>Leaves those free that are near any that the best point uses.</summary>
        NearAny,
    }

    public double Weight => context.HasPoint ? Tuning.Neighbourhoods.Weight : Tuning.Neighbourhoods.FirstWeight;

    private Domain Domain => field ??= Propagated(new(context.Model.PlainRules));

    /// <summary>The integer variables that presolve has not fixed.</summary>
    private int[] Integers => field ??= [.. Enumerable.Range(0, Domain.Rules.IsInteger.Length).Where(IsFreeInteger)];

    public bool Run()
    {
        long work = Math.Min(trail.Work, Tuning.Neighbourhoods.LeastWork + (long)(Tuning.Neighbourhoods.TryShare * trail.Work));
        double[] relaxed = [.. trail.Relaxation.Point];
        double[] centre = context.BestPoint() ?? Array.ConvertAll(relaxed, Math.Round);
        long before = Domain.Work;
        Rule rule = context.HasPoint ? (Rule)(rounds++ % Rules) : Rule.Agreement;
        ref double share = ref shares[(int)rule];
        Solution? known = incumbent.Best;
        int top = Domain.Count;
        int[] order = rule switch
        {
            Rule.Costs => ByReducedCost(centre, relaxed),
            Rule.Agreement => ByAgreement(centre, relaxed),
            Rule.NearDisagreement => ByDistance(centre, relaxed),
            _ => ByDistance(centre, null),
        };
        Set(order, rule == Rule.Costs ? relaxed : centre, share);
        (bool isFinished, long nodes) = Search(work);
        Domain.PopTo(top);
        bool isFound = known != incumbent.Best;
        double free = 1 - share;
        int narrowings = nodes < Tuning.Neighbourhoods.FewNodes && !isFound ? 2 : 1;
        share = isFinished
            ? Math.Max(Tuning.Neighbourhoods.LeastShare, 1 - (free * (isFound ? 1 : Tuning.Neighbourhoods.Widening)))
            : 1 - (free / Math.Pow(Tuning.Neighbourhoods.Narrowing, narrowings));
        trail.OtherWork += Domain.Work - before + (100 * Integers.Length);
        return isFound;
    }

    private static Domain Propagated(Domain domain)
    {
        domain.Propagate();
        return domain;
    }

    private bool IsFreeInteger(int column) => Domain.Rules.IsInteger[column] && Domain.Low(column) < Domain.High(column);

    /// <summary>First the variables on which the relaxation agrees with the centre.</summary>
    private int[] ByAgreement(double[] centre, double[] relaxed) =>
        [.. Integers.OrderBy(j => Math.Abs(centre[j] - relaxed[j]) + (0.01 * random.NextDouble()))];

    /// <summary>First the variables that cost most to move from the relaxation's point, and then as by agreement.</summary>
    private int[] ByReducedCost(double[] centre, double[] relaxed)
    {
        var costs = new double[relaxed.Length];
        trail.Relaxation.ReducedCosts(costs);
        return [.. ByAgreement(centre, relaxed).OrderByDescending(j => Math.Abs(costs[j]) > 1e-7 ? Math.Abs(costs[j]) : 0)];
    }

    /// <summary>
    /// First the variables that are most rows away from a random one, on which the relaxation disagrees if it is given.
    /// </summary>
    private int[] ByDistance(double[] centre, double[]? relaxed)
    {
        int[] seeds = Array.FindAll(Integers, j => Math.Abs(centre[j] - (relaxed?[j] ?? Domain.Low(j))) > 0.1);
        var ranks = new double[centre.Length];
        var isSeen = new bool[Domain.Rules.Rows.Length];
        var pending = new PriorityQueue<int, double>();
        foreach (int origin in seeds.OrderBy(_ => random.Next()).Take(1 + random.Next(3)))
        {
            pending.Enqueue(origin, ranks[origin] = 1);
        }

        while (pending.TryDequeue(out int column, out double rank))
        {
            foreach (
                int i in Domain
                    .Rules.Uses[2 * column]
                    .Concat(Domain.Rules.Uses[(2 * column) + 1])
                    .Select(use => use.Index)
                    .Where(i => !isSeen[i])
            )
            {
                isSeen[i] = true;
                int[] literals = Domain.Rules.Rows[i].Literals;
                double step = Math.Log(1 + literals.Length) * (0.5 + random.NextDouble());
                foreach (int other in literals.Select(literal => literal >> 1).Where(j => ranks[j] == 0))
                {
                    pending.Enqueue(other, ranks[other] = rank + step + (0.1 * random.NextDouble()));
                }

                trail.OtherWork += 100 + (20 * literals.Length);
            }
        }

        return [.. Integers.OrderByDescending(j => ranks[j] == 0 ? double.MaxValue : ranks[j])];
    }

    /// <summary>Sets variables in order until a share of them is set, those that propagation sets included.</summary>
    private void Set(int[] order, double[] centre, double share)
    {
        int count = 0;
        for (int k = 0; k < order.Length && count < share * order.Length; k++)
        {
            int start = Domain.Count;
            Fixing.TryFix(Domain, order[k], Fixing.Nearest(Domain, order[k], centre[order[k]]));
            foreach (Fact fact in Domain.Facts[start..])
            {
                count += Domain.Rules.IsInteger[fact.Literal >> 1] && fact.Limit == -Domain.Limits[fact.Literal ^ 1] ? 1 : 0;
            }
        }
    }

    /// <summary>Returns whether the search came to its end, and its nodes.</summary>
    private (bool IsFinished, long Nodes) Search(long work)
    {
        Problem problem = Domain.Rules.View.Problem;
        Fraction?[] values =
        [
            .. Enumerable
                .Range(0, problem.Dimension)
                .Select(j =>
                    Domain.Low(j) == Domain.High(j) && double.IsInteger(Domain.Low(j))
                        ? Integer.Round(Domain.Low(j))
                        : default(Fraction?)
                ),
        ];
        var isIdle = new bool[problem.Constraints.Length];
        foreach (DomainRow row in Domain.Rules.Rows)
        {
            if (row.Source is not { IsEquality: false, Source: RowSource.Constraint })
            {
                continue;
            }

            double most = 0;
            for (int k = 0; k < row.Literals.Length; k++)
            {
                int literal = row.Literals[k];
                most += row.Weights[k] * (values[literal >> 1] is null ? Domain.Rules.Limits[literal] : Domain.Limits[literal]);
            }

            isIdle[row.Source.Index] = most <= row.Rhs;
            trail.OtherWork += 50 + (20 * row.Literals.Length);
        }

        var part = new Restriction(problem, values, i => !isIdle[i]);
        Objective rest = part.Restrict(context.Model.Objective);
        if (part.IsViolated || part.Columns.Length == 0 || (rest.Direction.Count == 0 && incumbent.Best is not null))
        {
            if (!part.IsViolated)
            {
                incumbent.Offer(part.Extend(new Fraction[part.Columns.Length]));
            }

            return (true, 0);
        }

        var small = new OpenModel(part.Problem, rest, TreeCost.Bare, context.Model.Cancellation);
        var local = new Incumbent(part.Problem, rest, small.Complete);
        if (incumbent.Target is { } target)
        {
            local.Aim(target - (rest.Sign * rest.Constant));
        }

        Trail inner = small.NewTrail();
        var search = new BranchAndCut(
            inner,
            new()
            {
                Proves = false,
                Learns = false,
                FixesRangesFrom = 1,
                Reliability = 1,
                Tries = 4,
            },
            new(part.Columns.Length),
            context.Model.Cancellation
        )
        {
            Incumbent = local,
        };
        search.Run(() => inner.Work > work);
        if (local.Best is { } best)
        {
            incumbent.Offer(part.Extend(best.Point.ToDense(part.Columns.Length)));
        }

        trail.OtherWork += inner.Work + (300L * part.Problem.Constraints.Length);
        return (search.IsOver, search.Nodes);
    }
}
