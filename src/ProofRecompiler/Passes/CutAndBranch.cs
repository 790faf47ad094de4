using ProofRecompiler.Relaxations;
using ProofRecompiler.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// The cut-and-branch pass proves the claim afresh: short cuts at the root, and a search below them. A solver chose its cuts
/// for speed, and many of its branches before it knew the optimum.
/// </summary>
internal static class CutAndBranch
{
    public const string Name = "cut-and-branch";

    /// <summary>A tree without any cuts is taken to have so many times the leaves of the solver's.</summary>
    public const double Growth = 30;

    private const int MostDerivedBounds = 5000;

    /// <summary>The work for each multiplier of the input, which keeps the pass in proportion to reading it.</summary>
    private const long WorkPerTerm = 6000;
    private const long LeastWork = 10_000_000;
    private const long MostWork = 8_000_000_000;

    /// <summary>
    /// The attempts, in order, for as long as the work lasts: how many times more leaves than the input's a tree without cuts is
    /// taken to have, which sets how many cuts pay; and how many variables a node tries.
    /// </summary>
    private static readonly (double Growth, int Tries)[] Attempts =
    [
        (Growth, 8),
        (1000, 16),
        (1, 16),
        (16, 48),
        (100_000, 48),
        (0, 48),
    ];

    public static bool Suits(ProofTree tree) =>
        tree.Problem.Ellipsoid is null && tree.Premises.Goal is not null && !tree.Root.IsLeaf;

    /// <summary>Replaces the tree if it finds one that costs less than the forecast.</summary>
    public static PassReport Run(PassContext context, Forecast input, long nodeBudget, long coefficientBits)
    {
        long work = context.Effort * (long)Math.Min(MostWork, LeastWork + (WorkPerTerm * input.Terms));
        (TreeNode? Root, long Bits) best = (null, (long)input.Bits);
        foreach ((double growth, int tries) in Attempts.Take(context.Effort > 1 ? Attempts.Length : 1).TakeWhile(_ => work > 0))
        {
            double leaves = growth * input.Bits / input.BitsPerLeaf;
            if (
                Prove(context, leaves, input.BitsPerLeaf, tries, new(nodeBudget, best.Bits, work, coefficientBits), ref work)
                    is { } root
                && context.TreeCost.Of(root) is var bits
                && bits < best.Bits
                && TreeSize.Of(root).Nodes <= nodeBudget
            )
            {
                best = (root, bits);
            }
        }

        if (best.Root is null)
        {
            return new(Name);
        }

        best.Root.Origin = context.Tree.Root.Origin;
        context.Tree.Root.Become(best.Root);
        return new(Name) { ProvedAgain = 1 };
    }

    private static TreeNode? Prove(
        PassContext context,
        double leaves,
        double bitsPerLeaf,
        int tries,
        SearchLimits limits,
        ref long work
    )
    {
        Premises premises = context.Tree.Premises;
        List<TreeNode> chain = BoundDeriver.Lemmas(premises, MostDerivedBounds, context.Workers.Cancellation);
        if (LocalSearch.RoundedGoal(premises, limits.CoefficientBits) is { } rounded)
        {
            chain.Insert(0, rounded);
        }

        IRelaxation relaxation = context.NewRelaxation();
        chain.ForEach(cut => relaxation.Push(cut.LeftEdge!));
        var search = new LocalSearch(relaxation, premises, context.Workers.Cancellation)
        {
            Cost = context.TreeCost,
            Cuts = new(relaxation, premises, context.TreeCost, leaves, bitsPerLeaf),
            Tries = tries,
            IsLate = () => context.IsLate,
        };
        TreeNode? root = search.TryClose(limits);
        work -= search.Work;
        if (root is not null)
        {
            root.PutBelow(chain);
            Pruner.DropUnused(root);
        }

        return root;
    }
}
