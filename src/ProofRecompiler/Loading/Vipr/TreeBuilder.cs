using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// Turns the steps behind a certificate's proving step into a tree. An uns that closes a node is a branch. A rnd, or an uns
/// whose row is used further, is a cut or a lemma at the lowest node above its uses. A leaf that rests on a fault is bare.
/// </summary>
internal sealed class TreeBuilder
{
    private readonly ViprLedger ledger;
    private readonly List<ViprStep> steps;
    private readonly Limits limits;
    private readonly CancellationToken cancellation;
    private readonly Premises premises;
    private readonly Placement placement;
    private readonly StepMultipliers multipliers;
    private readonly LeafFolder folder;
    private readonly TreeNode? objectiveBranch;
    private readonly int[] uses;
    private readonly bool[] needsNodes;
    private long nodes;

    public TreeBuilder(ViprLedger ledger, StepMultipliers multipliers, Limits limits, CancellationToken cancellation)
    {
        (this.ledger, steps, this.limits, this.cancellation) = (ledger, ledger.Steps, limits, cancellation);
        (premises, placement, this.multipliers) = (new(ledger.Claim.Problem), new(steps), multipliers);
        if (premises.Goal is { Row: var goal } && ledger.Claim.IsIntegral)
        {
            objectiveBranch = TreeNode.Split(Cutoff.Rounded(goal));
        }

        folder = new(steps, multipliers, premises, placement, objectiveBranch?.LeftEdge ?? premises.Goal);
        (uses, needsNodes) = (new int[steps.Count], new bool[steps.Count]);
        CountUses();
    }

    /// <summary>The left edges of the cuts and lemmas that rest on a fault. The proof may do without them.</summary>
    public HashSet<Inequality> Doubtful { get; } = [];

    public bool IsUsed(int step) => uses[step] > 0;

    public ProofTree Build()
    {
        var top = new BranchPoint(null, null);
        int weight = -ledger.Claim.Sense;
        Close(new(ledger.Proving, weight, objectiveBranch?.LeftEdge ?? premises.Goal), top, isLemma: false);

        // A step is cited only by later ones, so all its uses are known when its turn comes.
        for (int step = ledger.Proving; step >= 0; step--)
        {
            for (PlacedStep? instance = placement.InstancesOf(step); instance is not null; instance = instance.Next)
            {
                cancellation.ThrowIfCancellationRequested();
                Place(step, instance);
            }
        }

        if (objectiveBranch is not null)
        {
            objectiveBranch.Right = TreeNode.Leaf(new([new(premises.Goal!, 1), new(objectiveBranch.RightEdge!, 1)]));
            top.Stack(objectiveBranch);
        }

        int position = 0;
        foreach (TreeNode node in top.Node.PreOrder())
        {
            node.Origin = position++;
        }

        return new(premises, top.Node);
    }

    private static bool IsBranch(ViprStep step) => step.Rule == ViprRule.Unsplit && step.Is(ViprFindings.Splits);

    /// <summary>The steps whose rows a step rests on. An uns on a false disjunction offers nothing to build on.</summary>
    private static int[] Sources(ViprStep step) =>
        step.Rule != ViprRule.Unsplit ? step.Cites
        : IsBranch(step) ? [step.Cites[0], step.Cites[2]]
        : [];

    /// <summary>A rnd whose multipliers are wrong may still state a true cut.</summary>
    private bool IsCut(ViprStep step) =>
        LeafFolder.IsCut(step)
        || (
            step.Rule == ViprRule.Round
            && step.Is(ViprFindings.Faulty)
            && step.Row.Sense != 0
            && step.Row.Left.IsIntegral(premises.Problem)
        );

    private void CountUses()
    {
        uses[ledger.Proving] = 1;
        for (int step = ledger.Proving; step >= 0; step--)
        {
            foreach (int source in uses[step] > 0 ? Sources(steps[step]) : [])
            {
                uses[source]++;
            }
        }

        Predicate<int> sourceNeedsNodes = source => needsNodes[source];
        for (int step = 0; step <= ledger.Proving; step++)
        {
            needsNodes[step] =
                uses[step] > 0
                && (IsBranch(steps[step]) || IsCut(steps[step]) || Array.Exists(Sources(steps[step]), sourceNeedsNodes));
        }
    }

    /// <summary>Grows the branches under a site, down to the leaves.</summary>
    private void Close(Closer first, BranchPoint start, bool isLemma)
    {
        var pending = new Stack<(Closer Closer, BranchPoint BranchPoint, bool IsAstray)>([(first, start, false)]);
        while (pending.TryPop(out var next))
        {
            (Closer closer, BranchPoint site, bool isAstray) = next;
            ViprStep step = steps[closer.Step];
            bool isOnlyUse = uses[closer.Step] == 1 || (isLemma && closer.Step == first.Step);

            // Below a faulty step, a row need not close its node, even if it follows.
            bool sourcesAreAstray = isAstray || step.Is(ViprFindings.Faulty);

            // Against the branch on the objective, a bound on the objective closes a node before its rounding too.
            bool skipsRounding = IsCut(step) && closer.Against == objectiveBranch?.LeftEdge && Fraction.Abs(closer.Weight) == 1;
            if (isOnlyUse && IsBranch(step))
            {
                (BranchPoint left, BranchPoint right) = Branch(step, site, out int leftStep, out int rightStep);
                pending.Push((closer with { Step = rightStep }, right, sourcesAreAstray));
                pending.Push((closer with { Step = leftStep }, left, sourcesAreAstray));
            }
            else if (
                isOnlyUse
                && step is { Rule: ViprRule.Linear or ViprRule.Round, Cites.Length: 1 }
                && (skipsRounding || !IsCut(step))
            )
            {
                ViprTerm term = multipliers.TermsOf(closer.Step)[0];
                pending.Push((new(term.Index, closer.Weight * term.Multiplier, closer.Against), site, sourcesAreAstray));
            }
            else
            {
                site.Node.Become(Leaf(closer, site, skipsRounding, isAstray));
            }
        }
    }

    private (BranchPoint Left, BranchPoint Right) Branch(ViprStep step, BranchPoint site, out int leftStep, out int rightStep)
    {
        int low = steps[step.Cites[1]].Row.Sense < 0 ? 0 : 2;
        (leftStep, rightStep) = (step.Cites[low], step.Cites[2 - low]);
        TreeNode node = Split(steps[step.Cites[low + 1]].Row.Half(1), isLemma: false);
        (BranchPoint left, BranchPoint right) = (new(site, node.LeftEdge), new(site, node.RightEdge));
        placement.Bind(step.Cites[low + 1], left);
        placement.Bind(step.Cites[3 - low], right);
        (node.Left, node.Right) = (left.Node, right.Node);
        site.Node.Become(node);
        return (left, right);
    }

    private TreeNode Leaf(Closer closer, BranchPoint site, bool beforeRounding, bool isAstray)
    {
        Use(beforeRounding ? steps[closer.Step].Cites : [closer.Step], site);
        return isAstray || steps[closer.Step].Is(ViprFindings.Tainted)
            ? TreeNode.Leaf()
            : TreeNode.DeferredLeaf(folder.Defer(closer, site, beforeRounding));
    }

    private void Use(ReadOnlySpan<int> sources, BranchPoint site)
    {
        foreach (int source in sources)
        {
            if (needsNodes[source])
            {
                placement.Use(source, site);
            }
        }
    }

    private void Place(int index, PlacedStep instance)
    {
        ViprStep step = steps[index];
        if (!IsBranch(step) && !IsCut(step))
        {
            Use(step.Cites, instance.Point);
            return;
        }

        BranchPoint site = placement.OutsideLemma(index, instance.Point);
        instance.AtMost = step.Row.Sense <= 0 ? Stack(index, 1, site) : null;
        instance.AtLeast = step.Row.Sense >= 0 ? Stack(index, -1, site) : null;
    }

    /// <summary>Puts one half of a step's row on top of a site, as a cut or a lemma, and returns its edge.</summary>
    private Inequality Stack(int index, int side, BranchPoint site)
    {
        ViprStep step = steps[index];
        TreeNode node = IsBranch(step)
            ? Split(step.Row.Half(side), isLemma: true)
            : Split(ViprRules.Rounded(step.Row).Half(side), isLemma: false);
        var closer = new Closer(index, side, node.RightEdge);
        if (node.IsLemma)
        {
            var proof = new BranchPoint(site, node.RightEdge) { LemmaSite = site };
            Close(closer, proof, isLemma: true);
            node.Right = proof.Node;
        }
        else
        {
            node.Right = Leaf(closer, site, beforeRounding: true, isAstray: false);
        }

        if (step.Is(ViprFindings.Tainted))
        {
            Doubtful.Add(node.LeftEdge!);
        }

        site.Stack(node);
        return node.LeftEdge!;
    }

    private TreeNode Split(Row row, bool isLemma) =>
        (nodes += 2) < limits.MaxNodes
            ? TreeNode.Split(row, isLemma)
            : throw new BadInputException(
                $"as a tree the certificate has more than {limits.MaxNodes} nodes; raise the limit with --max-nodes"
            );
}
