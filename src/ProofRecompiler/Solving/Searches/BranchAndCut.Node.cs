using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

// One node: propagation, the relaxation, cuts, heuristics, and then a leaf or a branch.
internal sealed partial class BranchAndCut
{
    /// <summary>Strong branching may take this multiple of all other work.</summary>
    private const double TryingShare = 1.5;

    /// <summary>What stands for every closure where nothing is proved.</summary>
    private static readonly Closure Unproved = new(TreeNode.Leaf(), [], default);

    private readonly VariableBranching variables;
    private double[]? reducedCosts;

    /// <summary>
    /// Sees each node whose relaxation has a point, and returns whether it has added cuts or found a better point.
    /// </summary>
    public Func<SearchNode, bool>? Strengthen { get; set; }

    /// <summary>What strong branching may cost at a node, where that is not to follow the search's own work.</summary>
    public Func<SearchNode, long>? TryingWork { get; set; }

    /// <summary>Where it is to branch on thin directions before single variables.</summary>
    public ThinDirections? Directions { get; init; }

    /// <summary>Closes the open node in hand, or else splits it and returns null.</summary>
    private Closure? Decide(SearchNode node)
    {
        (bool isFirst, bool isStrengthened) = (true, Strengthen is null);
        for (; !IsOver; isFirst = false)
        {
            FollowIncumbent();
            if (Propagate(node, isFirst) is { } conflict)
            {
                return conflict;
            }

            IRelaxation relaxation = trail.Relaxation;
            bool looksEmpty = relaxation.LooksEmpty();
            if (isFirst && !style.IsThorough)
            {
                Measure(node, looksEmpty ? double.PositiveInfinity : relaxation.Value);
            }

            if (looksEmpty && Refute() is { } leaf)
            {
                return leaf;
            }

            if (!looksEmpty)
            {
                node.Bound = relaxation.Value;
                (bool hasChanged, isStrengthened) = (!isStrengthened && Strengthen!(node), true);
                if (hasChanged || trail.Relaxation.LooksEmpty() || FixByCost(relaxation))
                {
                    continue;
                }

                long allowed = TryingWork?.Invoke(node)
                    ?? (long)(style.FreeTrying + (TryingShare * (Work - variables.Work)) - variables.Work);
                if ((ThinBranch(node) ?? variables.Choose(allowed)) is { } branch)
                {
                    Split(node, branch);
                    return null;
                }

                if (Incumbent?.Offer(trail.Relaxation.Point) == true)
                {
                    continue;
                }
            }

            if (!style.Proves)
            {
                return Unproved;
            }

            // Floating point sees a point here that is none, or an emptiness that it cannot certify.
            (Refutation? refutation, Fraction[]? point) = style.MayGoExact ? trail.Relaxation.Probe() : default;
            if (refutation is not null)
            {
                return trail.Close(TreeNode.Leaf(refutation));
            }

            if (point is not null && ExactBranch(point) is { } exact)
            {
                Split(node, new(exact));
                return null;
            }

            if (point is null || Incumbent?.Offer(SparseVector.Dense(point)) != true)
            {
                (IsStuck, Obstacle) = (true, point);
            }
        }

        return null;
    }

    private void FollowIncumbent()
    {
        if (Incumbent?.Cutoff is { } cutoff)
        {
            trail.Cutoff = cutoff;
            trail.Domain.Cutoff = trail.Domain.Cutoff?.Source == cutoff ? trail.Domain.Cutoff : DomainRow.Of(cutoff);
        }
    }

    private Closure? Propagate(SearchNode node, bool isFirst)
    {
        if (!style.Propagates)
        {
            return null;
        }

        DomainRow? conflict = trail.Domain.Propagate();
        if (isFirst && node.Move is { } move)
        {
            History.AddImplications(move.Literal, trail.Count - node.Start - 1);
        }

        return conflict is null ? null
            : style.Proves ? trail.Refute(conflict, node.Start)
            : Unproved;
    }

    /// <summary>Closes the node in hand by its relaxation, if that is quickly done.</summary>
    private Closure? Refute() =>
        !style.Proves ? (trail.Relaxation.LooksEmpty() ? Unproved : null)
        : trail.Relaxation.TryRefute() is { } refutation ? trail.Close(TreeNode.Leaf(refutation))
        : null;

    /// <summary>Notes how far the branch to a node has raised the objective.</summary>
    private void Measure(SearchNode node, double value)
    {
        if (node.Move is { } move && Math.Min(value, Incumbent?.Limit ?? value) - move.Value is var rise && double.IsFinite(rise))
        {
            History.AddGain(move.Literal, Math.Max(0, rise), move.Distance);
        }
    }

    /// <summary>Notes which variables a leaf cites.</summary>
    private void Heed(Closure closure)
    {
        foreach (int place in closure.Cited)
        {
            if (trail.Domain.Facts[place].Literal is >= 0 and var literal && place >= Root.Start + Root.Facts.Length)
            {
                History.AddConflict(literal >> 1);
            }
        }

        History.Age();
    }

    /// <summary>
    /// Bounds each integer variable that cannot move far from the relaxation's point without passing the cutoff. Returns whether
    /// there were any. The relaxation proves such a bound later, if a leaf cites it.
    /// </summary>
    private bool FixByCost(IRelaxation relaxation)
    {
        (Domain domain, int count, double room) = (trail.Domain, trail.Count, relaxation.Room);
        if (
            !(room < DomainRules.Largest)
            || style.FixesRangesFrom >= double.PositiveInfinity
            || domain.Rules.WidestInteger < style.FixesRangesFrom
        )
        {
            return false;
        }

        relaxation.ReducedCosts(reducedCosts ??= new double[domain.Rules.IsInteger.Length]);
        for (int j = 0; j < reducedCosts.Length; j++)
        {
            if (reducedCosts[j] != 0 && domain.Rules.IsInteger[j])
            {
                int literal = Fact.LiteralOf(j, Math.Sign(reducedCosts[j]));
                double at = Fact.SideOf(literal) * relaxation.Point[j];
                double limit = Math.Floor(at + (1.001 * Math.Max(0, room) / Math.Abs(reducedCosts[j])) + 1e-4);
                double range = domain.Limits[literal] + domain.Limits[literal ^ 1];
                double left = limit + domain.Limits[literal ^ 1];
                if (range >= style.FixesRangesFrom && left >= 0 && left < range / 2 && Math.Abs(limit) < 1e9)
                {
                    domain.Push(new(literal, limit));
                }
            }
        }

        trail.OtherWork += 5 * reducedCosts.Length;
        return trail.Count > count;
    }

    private Branch? ThinBranch(SearchNode node)
    {
        double[][]? basis = node.Directions;
        Row? split = Directions?.Choose(trail.Relaxation, ref basis, style.CoefficientBits, style.Work);
        node.Directions = basis;
        return split is null || trail.Relaxation.LooksEmpty() ? null : new(split);
    }

    private Row? ExactBranch(Fraction[] point)
    {
        int column = Enumerable
            .Range(0, point.Length)
            .FirstOrDefault(j => trail.Domain.Rules.IsInteger[j] && !point[j].IsInteger, -1);
        return column < 0 ? null : new([column], [1], point[column].Floor(), 1);
    }
}
