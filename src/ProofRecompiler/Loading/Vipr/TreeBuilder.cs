using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// Turns the steps behind a certificate's proving step into a tree. An uns that closes a node is a branch. A rnd, or an uns
/// whose row is used further, is a cut or a lemma at the lowest node above its uses. A leaf that rests on a fault is bare.
/// </summary>
internal sealed class TreeBuilder
{
    /// <summary>A sum of no more rows than this is as short to repeat as to cite.</summary>
    private const int ShortSum = 2;

    /// <summary>
    /// A sum with more uses and more multipliers than these is always a lemma. In the leaves it would dwarf the file.
    /// </summary>
    private const int ManyUses = 64;
    private const int LongSum = 500;

    private readonly SolverSteps steps;
    private readonly Limits limits;
    private readonly CancellationToken cancellation;
    private readonly Premises premises;
    private readonly Placement placement;
    private readonly LeafFolder folder;
    private readonly TreeNode? objectiveBranch;
    private readonly int[] uses;
    private readonly bool[] needsNodes;
    private readonly bool[] isKeptSum;
    private long nodes;

    /// <param name="steps">The certificate.</param>
    /// <param name="keepsSums">
    /// Whether a lin step with several uses becomes a lemma too, and is not added to each leaf that uses it.
    /// </param>
    /// <param name="limits">On the nodes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public TreeBuilder(SolverSteps steps, bool keepsSums, Limits limits, CancellationToken cancellation)
    {
        (this.steps, this.limits, this.cancellation) = (steps, limits, cancellation);
        (premises, placement) = (new(steps.Claim.Problem), new(steps));
        if (premises.Goal is { Row: var goal } && steps.Claim.IsIntegral)
        {
            objectiveBranch = TreeNode.Split(Cutoff.Rounded(goal));
        }

        (uses, needsNodes, isKeptSum) = (new int[steps.Count], new bool[steps.Count], new bool[steps.Count]);
        folder = new(steps, premises, placement, objectiveBranch?.LeftEdge ?? premises.Goal, isKeptSum);
        CountUses(keepsSums);
    }

    /// <summary>The left edges of the cuts and lemmas that rest on a fault. The proof may do without them.</summary>
    public HashSet<Inequality> Doubtful { get; } = [];

    public ProofTree Build()
    {
        var top = new BranchPoint(null, null);
        int weight = -steps.Claim.Sense;
        Close(new(steps.Proving, weight, objectiveBranch?.LeftEdge ?? premises.Goal), top, isLemma: false);

        // A step is cited only by later ones, so all its uses are known when its turn comes.
        for (int step = steps.Proving; step >= 0; step--)
        {
            for (PlacedStep? placed = placement.PlacingsOf(step); placed is not null; placed = placed.Next)
            {
                cancellation.ThrowIfCancellationRequested();
                Place(step, placed);
            }
        }

        if (objectiveBranch is not null)
        {
            objectiveBranch.Right = TreeNode.Leaf(new([new(premises.Goal!, 1), new(objectiveBranch.RightEdge!, 1)]));
            top.Node.PutBelow([objectiveBranch]);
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
    private int[] Sources(int step) =>
        steps[step].Rule != ViprRule.Unsplit ? steps.CitesOf(step)
        : IsBranch(steps[step]) ? [steps.CitesOf(step)[0], steps.CitesOf(step)[2]]
        : [];

    /// <summary>A rnd whose multipliers are wrong may still state a true cut.</summary>
    private bool IsCut(ViprStep step) =>
        LeafFolder.IsCut(step)
        || (
            step.Rule == ViprRule.Round
            && step.Is(ViprFindings.Faulty)
            && !step.Is(ViprFindings.Infinite)
            && step.Row.Sense != 0
            && step.Row.Left.IsIntegral(premises.Problem)
        );

    private void CountUses(bool keepsSums)
    {
        uses[steps.Proving] = 1;
        for (int step = steps.Proving; step >= 0; step--)
        {
            foreach (int source in uses[step] > 0 ? Sources(step) : [])
            {
                uses[source]++;
            }
        }

        // VIPR cannot state a lemma whose proof cites the goal row, so a sum with the cutoff in it is not kept.
        var hasCutoff = new bool[steps.Count];
        var lengths = new int[steps.Count];
        Predicate<int> sourceNeedsNodes = source => needsNodes[source];
        Predicate<int> sourceHasCutoff = source => hasCutoff[source];
        foreach (int index in Enumerable.Range(0, steps.Proving + 1).Where(index => uses[index] > 0))
        {
            (ViprStep step, int[] sources) = (steps[index], Sources(index));
            bool isNode = IsBranch(step) || IsCut(step);
            hasCutoff[index] = !isNode && (step.Rule == ViprRule.Solution || Array.Exists(sources, sourceHasCutoff));
            long length = 0;
            foreach (int source in sources)
            {
                length += Math.Max(1, lengths[source]);
            }

            bool isWorthKeeping =
                (keepsSums && uses[index] > 1 && sources.Length > ShortSum)
                || (uses[index] > ManyUses && length > LongSum);
            isKeptSum[index] =
                isWorthKeeping && !isNode && !hasCutoff[index]
                && step.Row is { Sense: not 0, Left.Count: > 0 } && !step.Is(ViprFindings.Absurd | ViprFindings.Tainted);
            lengths[index] = isNode || isKeptSum[index] ? 1 : (int)Math.Min(length, int.MaxValue);
            needsNodes[index] = isNode || isKeptSum[index] || Array.Exists(sources, sourceNeedsNodes);
        }
    }

    /// <summary>Grows the branches under a point, down to the leaves.</summary>
    private void Close(Closer first, BranchPoint start, bool isLemma)
    {
        var pending = new Stack<(Closer Closer, BranchPoint BranchPoint, bool IsAstray)>([(first, start, false)]);
        while (pending.TryPop(out var next))
        {
            (Closer closer, BranchPoint point, bool isAstray) = next;
            ViprStep step = steps[closer.Step];
            bool isOnlyUse = uses[closer.Step] == 1 || (isLemma && closer.Step == first.Step);
            if (!isOnlyUse || !IsBranch(step))
            {
                // Against the branch on the objective, a bound on the objective closes a node before its rounding too.
                bool skipsRounding = IsCut(step) && closer.Against == objectiveBranch?.LeftEdge;
                point.Node.Become(Leaf(closer, point, skipsRounding, isAstray));
                continue;
            }

            int[] cites = steps.CitesOf(closer.Step);
            int low = steps[cites[1]].Row.Sense < 0 ? 0 : 2;
            point.Node.Become(Split(steps[cites[low + 1]].Row.Half(1), isLemma: false));
            point.Node.Right = Side(2 - low, point.Node.RightEdge);
            point.Node.Left = Side(low, point.Node.LeftEdge);

            TreeNode Side(int at, Inequality? edge)
            {
                var below = new BranchPoint(point, edge);
                placement.Bind(cites[at + 1], below);

                // Below a faulty step, a row need not close its node, even if it follows.
                pending.Push((closer with { Step = cites[at] }, below, isAstray || step.Is(ViprFindings.Faulty)));
                return below.Node;
            }
        }
    }

    private TreeNode Leaf(Closer closer, BranchPoint point, bool beforeRounding, bool isAstray)
    {
        Use(beforeRounding ? steps.CitesOf(closer.Step) : [closer.Step], point);
        return isAstray || steps[closer.Step].Is(ViprFindings.Tainted)
            ? TreeNode.Leaf()
            : TreeNode.DeferredLeaf(folder.Defer(closer, point, beforeRounding));
    }

    private void Use(ReadOnlySpan<int> sources, BranchPoint point)
    {
        foreach (int source in sources)
        {
            if (needsNodes[source])
            {
                placement.Use(source, point);
            }
        }
    }

    private void Place(int index, PlacedStep placed)
    {
        ViprStep step = steps[index];
        if (!IsBranch(step) && !IsCut(step) && !isKeptSum[index])
        {
            Use(steps.CitesOf(index), placed.Point);
            return;
        }

        BranchPoint point = placement.OutsideLemma(index, placed.Point);
        placed.AtMost = step.Row.Sense <= 0 ? Stack(index, 1, point) : null;
        placed.AtLeast = step.Row.Sense >= 0 ? Stack(index, -1, point) : null;
    }

    /// <summary>Puts one half of a step's row on top of a point, as a cut or a lemma, and returns its edge.</summary>
    private Inequality Stack(int index, int side, BranchPoint point)
    {
        ViprStep step = steps[index];
        TreeNode node = IsBranch(step) || isKeptSum[index]
            ? Split(step.Row.Half(side), isLemma: true)
            : Split(ViprRules.Rounded(step.Row).Half(side), isLemma: false);
        var closer = new Closer(index, side, node.RightEdge);
        if (IsBranch(step))
        {
            var proof = new BranchPoint(point, node.RightEdge) { LemmaPoint = point };
            Close(closer, proof, isLemma: true);
            node.Right = proof.Node;
        }
        else
        {
            node.Right = Leaf(closer, point, beforeRounding: true, isAstray: false);
        }

        if (step.Is(ViprFindings.Tainted))
        {
            Doubtful.Add(node.LeftEdge!);
        }

        point.Node.PutBelow([node]);
        return node.LeftEdge!;
    }

    private TreeNode Split(Row row, bool isLemma) =>
        (nodes += 2) < limits.MaxNodes
            ? TreeNode.Split(row, isLemma)
            : throw new BadInputException(
                $"as a tree the certificate has more than {limits.MaxNodes} nodes; raise the limit with --max-nodes"
            );
}
