using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// Decides the node that a trail is set to: propagation, the relaxation, cuts and heuristics, and then a leaf or a branch.
/// </summary>
internal sealed class NodeSolver(Trail trail, SearchStyle style, Pseudocosts history)
{
    /// <summary>What stands for every closure where nothing is proved.</summary>
    private static readonly Closure Unproved = new(TreeNode.Leaf(), [], default);

    private readonly VariableBranching variables = new(trail, history, style);
    private readonly long firstWork = trail.Work;
    private double[]? reducedCosts;

    /// <summary>Where points go. Without one, a point ends the search as its <see cref="Obstacle"/>.</summary>
    public Incumbent? Incumbent { get; set; }

    /// <summary>
    /// Sees each node whose relaxation has a point, and returns whether it has added cuts or found a better point.
    /// </summary>
    public Func<SearchNode, bool>? Strengthen { get; set; }

    /// <summary>What strong branching may cost at a node, where that is not to follow the search's own work.</summary>
    public Func<SearchNode, long>? TryingWork { get; set; }

    /// <summary>Where it is to branch on thin directions before single variables.</summary>
    public ThinDirections? Directions { get; set; }

    /// <summary>Whether it has met a node that it can neither close nor split.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>A mixed-integer point of that node, if that was why.</summary>
    public Fraction[]? Obstacle { get; set; }

    public long Work => trail.Work - firstWork;

    /// <summary>A closure or a branch. It has neither where it is stuck, or has found a point that ends the search.</summary>
    public (Closure? Closure, Branch? Branch) Decide(SearchNode node)
    {
        bool isStrengthened = Strengthen is null;
        for (bool isFirst = true; !IsStuck && Incumbent?.IsFinal != true; isFirst = false)
        {
            FollowIncumbent();
            if (Propagate(node, isFirst) is { } conflict)
            {
                return (conflict, null);
            }

            IRelaxation relaxation = trail.Relaxation;
            bool looksEmpty = relaxation.LooksEmpty();
            if (isFirst && !style.IsThorough)
            {
                RecordGain(node, looksEmpty ? double.PositiveInfinity : relaxation.Value);
            }

            if (looksEmpty && Refute() is { } leaf)
            {
                return (leaf, null);
            }

            if (!looksEmpty)
            {
                node.Bound = relaxation.Value;
                bool hasChanged = !isStrengthened && Strengthen!(node);
                isStrengthened = true;
                if (hasChanged || trail.Relaxation.LooksEmpty() || FixByCost(relaxation))
                {
                    continue;
                }

                if ((ThinBranch(node) ?? variables.Choose(AllowedTrying(node))) is { } branch)
                {
                    return (null, branch);
                }

                if (Incumbent?.Offer(trail.Relaxation.Point) == true)
                {
                    continue;
                }
            }

            if (!style.Proves)
            {
                return (Unproved, null);
            }

            if (Incumbent is not null && SlightBranching.Choose(trail.Domain, trail.Relaxation.Point) is { } slight)
            {
                return (null, new(slight));
            }

            // Floating point sees a point here that is none, or an emptiness that it cannot certify.
            (Refutation? refutation, Fraction[]? point) = style.MayGoExact ? trail.Relaxation.Probe() : default;
            if (refutation is not null)
            {
                return (trail.Close(TreeNode.Leaf(refutation)), null);
            }

            if (point is not null && ExactBranch(point) is { } exact)
            {
                return (null, new(exact));
            }

            if (point is null || Incumbent?.Offer(SparseVector.Dense(point)) != true)
            {
                IsStuck = true;
                Obstacle = point;
            }
        }

        return default;
    }

    /// <summary>Has the trail use the incumbent's latest cutoff.</summary>
    public void FollowIncumbent()
    {
        if (Incumbent?.Cutoff is { } cutoff)
        {
            trail.Cutoff = cutoff;
            trail.Domain.Cutoff = trail.Domain.Cutoff?.Source == cutoff ? trail.Domain.Cutoff : DomainRow.Of(cutoff);
        }
    }

    /// <summary>Closes the node in hand by its relaxation, if that is quickly done.</summary>
    public Closure? Refute()
    {
        if (!style.Proves)
        {
            return trail.Relaxation.LooksEmpty() ? Unproved : null;
        }

        return trail.Relaxation.TryRefute() is { } refutation ? trail.Close(TreeNode.Leaf(refutation)) : null;
    }

    /// <summary>Where the relaxation has many optima, tries tell little, and so get less of the work.</summary>
    private long AllowedTrying(SearchNode node)
    {
        double earned = style.FreeTrying + (Tuning.Branching.TryingShare * (Work - variables.Work));
        double use = Math.Min(1, variables.Yield / Tuning.Branching.FullYield);
        return TryingWork?.Invoke(node) ?? (long)((use * earned) - variables.Work);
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
            history.AddImplications(move.Literal, trail.Count - node.Start - 1);
        }

        if (conflict is null)
        {
            return null;
        }

        return style.Proves ? trail.Refute(conflict, node.Start) : Unproved;
    }

    /// <summary>Notes how far the branch to a node has raised the objective.</summary>
    private void RecordGain(SearchNode node, double value)
    {
        if (node.Move is { } move && Math.Min(value, Incumbent?.Limit ?? value) - move.Value is var rise && double.IsFinite(rise))
        {
            history.AddGain(move.Literal, Math.Max(0, rise), move.Distance);
        }
    }

    /// <summary>
    /// Bounds each integer variable that cannot move far from the relaxation's point without passing the cutoff. Returns whether
    /// there were any. The relaxation proves such a bound later, if a leaf cites it.
    /// </summary>
    private bool FixByCost(IRelaxation relaxation)
    {
        Domain domain = trail.Domain;
        int count = trail.Count;
        double room = relaxation.Room;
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
