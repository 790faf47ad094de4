using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// The prune pass. From the root down, a node that is empty becomes a leaf and each leaf gets a short certificate. From
/// the leaves up, a split that one side never cites gives way to that side.
/// </summary>
internal static class Pruner
{
    /// <summary>Pruning goes on for as long as it saves this share of the tree's cost.</summary>
    private const double LeastSaving = 0.03;

    /// <summary>Where pruning saves this share, many cuts were idle, and fresh certificates may make more of them so.</summary>
    private const double SavingForAfresh = 0.12;

    public static Pass Pass { get; } = new("prune", Run) { TakesDeferred = true };

    /// <summary>The same, but only where a branch has been substituted.</summary>
    public static Pass Repairs { get; } =
        new("prune-repairs", Run)
        {
            Suits = context => context.Tree.Root.PreOrder().Any(node => node.Change == Change.Substituted),
        };

    /// <summary>
    /// The same, but each leaf takes the LP's certificate even where its own is shorter. Leaves that are solved one after another tend to
    /// cite the same cuts, so that the others can go.
    /// </summary>
    public static Pass Afresh { get; } =
        new("prune-afresh", context => Run(context, isAfresh: true))
        {
            Suits = context => context.PrunedShare >= SavingForAfresh && context.Tree.Root.PreOrder().Any(IsSearchedCut),
        };

    /// <summary>Once cuts have gone, those that their proofs cited can sink further, and may then go too.</summary>
    public static Pass Again { get; } = new("prune-again", RunAgain) { Suits = MayGainAgain };

    private static bool MayGainAgain(PassContext context) => context.PrunedShare >= LeastSaving && CutSinker.HasNewCuts(context.Tree.Root);

    /// <summary>Rounding lemmas has given each leaf the LP's certificate already, but a search has not.</summary>
    private static bool IsSearchedCut(TreeNode node) => node.Change == Change.ProvedAgain && CutSinker.IsCut(node);

    private static void RunAgain(PassContext context)
    {
        while (MayGainAgain(context) && !context.IsLate)
        {
            CutSinker.Run(context.Tree.Root);
            Run(context);
        }
    }

    private static void Run(PassContext context)
    {
        long before = context.Cost.Of(context.Tree.Root);
        Run(context, isAfresh: false);
        context.PrunedShare = 1 - ((double)context.Cost.Of(context.Tree.Root) / Math.Max(1, before));
    }

    private static void Run(PassContext context, bool isAfresh)
    {
        CutShares? shares = !isAfresh && CutSinker.HasNewCuts(context.Tree.Root) ? new(context.Tree.Root, context.Cost) : null;
        TreeWalk.Parallel(
            context.Tree,
            context.NewRelaxation,
            () => (node, relaxation) => !context.IsLate && Visit(node, relaxation, context.Cost, shares, isAfresh),
            context.Workers
        );
        DropUnused(context.Tree.Root);
    }

    /// <summary>Prunes the subtree of the node that the relaxation is set to.</summary>
    public static void Run(TreeNode root, IRelaxation relaxation, CancellationToken cancellation)
    {
        TreeWalk.Serial(root, relaxation, (node, at) => Visit(node, at, TreeCost.Json, null, isAfresh: false), cancellation);
        DropUnused(root);
    }

    /// <summary>Replaces each split by a side that does not cite it, until none is left.</summary>
    public static void DropUnused(TreeNode root)
    {
        // Children come before their parents, and a subtree is scanned once: when it is dropped.
        List<TreeNode> nodes = [.. root.PreOrder()];
        foreach (TreeNode node in nodes)
        {
            if (!node.IsLeaf)
            {
                node.LeftEdge.Uses = node.RightEdge.Uses = 0;
            }
        }

        nodes.ForEach(node => Count(node, 1));
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            TreeNode node = nodes[i];
            if (!node.IsLeaf && (node.LeftEdge.Uses == 0 || node.RightEdge.Uses == 0))
            {
                bool keepsLeft = node.LeftEdge.Uses == 0 && (node.RightEdge.Uses > 0 || !IsSmaller(node.Right, node.Left));
                foreach (TreeNode dropped in (keepsLeft ? node.Right : node.Left).PreOrder())
                {
                    Count(dropped, -1);
                }

                node.Become(keepsLeft ? node.Left : node.Right);
            }
        }
    }

    private static bool Visit(TreeNode node, IRelaxation relaxation, TreeCost cost, CutShares? shares, bool isAfresh)
    {
        relaxation.Expect(node.Refutation, node.Left?.Refutation, node.Right?.Refutation);
        Refutation? fresh = relaxation.TryRefute();
        if (!node.IsLeaf)
        {
            if (fresh is not null && CostsAtLeast(node, cost, cost.Alone(TreeNode.Leaf(fresh))))
            {
                node.Become(TreeNode.Leaf(fresh));
            }

            return true;
        }

        node.Refutation =
            fresh is not null && (isAfresh || node.IsDeferred || Price(TreeNode.Leaf(fresh)) < Price(node))
                ? fresh
                : relaxation.Shorten(node.WorkOut()!);
        return false;

        long Price(TreeNode leaf) => cost.Alone(leaf) + (shares?.Of(leaf) ?? 0);
    }

    private static bool CostsAtLeast(TreeNode root, TreeCost cost, long bits) =>
        root.PreOrder().Any(node => node.IsDeferred || (bits -= cost.Alone(node)) <= 0);

    /// <summary>Whether the first subtree has fewer nodes, in time proportional to the smaller.</summary>
    private static bool IsSmaller(TreeNode first, TreeNode second)
    {
        using IEnumerator<TreeNode> others = second.PreOrder().GetEnumerator();
        return first.PreOrder().All(_ => others.MoveNext()) && others.MoveNext();
    }

    private static void Count(TreeNode node, int change)
    {
        foreach (Multiple term in node.WorkOut()?.Terms ?? [])
        {
            term.Of.Uses += change;
        }
    }
}
