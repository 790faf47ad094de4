using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>Runs a strategy over a certified tree, and holds the result to the user's limits.</summary>
internal static class TreeRecompiler
{
    private const int MostBranchesNamed = 10;

    /// <summary>How many times their usual work the searches take under <see cref="Effort.High"/>.</summary>
    private const int HighEffort = 20;

    /// <summary>The share of a time limit after which optional passes stop, so that the guaranteed ones can finish.</summary>
    private const double OptionalShare = 0.6;

    /// <summary>Recompiles the tree in place.</summary>
    /// <param name="tree">Certified at every leaf.</param>
    /// <param name="options">What to aim for.</param>
    /// <param name="workers">How the work runs. The job cancels them at the time limit.</param>
    /// <param name="input">The flat form of the tree if it is at hand, which lets messages name lines.</param>
    /// <exception cref="TargetNotMetException">The limit on bits or on time was not met.</exception>
    public static Recompilation Run(ProofTree tree, RecompileOptions options, Workers workers, BranchingProof? input)
    {
        if (options.TimeLimit <= TimeSpan.Zero)
        {
            throw new TargetNotMetException("the time limit ran out before the guaranteed passes could finish");
        }

        string[] notes = [];
        if (options.Box && BoxRows.For(tree.Premises, workers.Cancellation) is ({ Length: > 0 } rows, int exponent))
        {
            tree = tree with { Premises = tree.Premises.With(rows) };
            notes =
            [
                $"--box added {rows.Length} rows, named box_*, that keep integer variables within 2^{exponent}: "
                    + "the output is a proof about that smaller problem",
            ];
        }

        var context = new PassContext(tree, CostOf(options), options.TimeLimit * OptionalShare, workers)
        {
            Effort = options.Effort == Effort.High ? HighEffort : 1,
            MaxBits = options.MaxBits ?? int.MaxValue,
        };
        context.Warnings.AddRange(notes);
        Pass[] passes = Strategies.Of(options);
        List<PassReport> reports =
            passes == Strategies.Auto ? Pipeline.RunWithoutGrowth(context, passes) : Pipeline.Run(context, passes);
        WarnOfUnbounded(context, input);
        if (context.Size.MaxBits > options.MaxBits)
        {
            throw new TargetNotMetException(
                $"--max-bits {options.MaxBits} was not met: {Describe(Branches(tree, options.MaxBits.Value), input)}"
            );
        }

        return new(tree, new(() => Bound(context)), reports, context.Warnings);
    }

    public static TreeCost CostOf(RecompileOptions options) =>
        options.Form switch
        {
            ProofForm.Weak => TreeCost.WeakVipr,
            ProofForm.Bare => TreeCost.Bare,
            _ => options.ForVipr ? TreeCost.Vipr : TreeCost.Json,
        };

    public static TheoremBound Bound(PassContext context)
    {
        (Box box, TreeSize output, long nodeBudget) = (context.Box, context.Size, context.NodeBudget);
        long? bits = box.Radius is { } radius ? TheoremSizes.Proved(box.IntegerVariables, radius) : null;
        return new(box.IntegerVariables, box.Radius, bits, nodeBudget, output.Nodes <= nodeBudget && output.MaxBits <= bits);
    }

    private static void WarnOfUnbounded(PassContext context, BranchingProof? input)
    {
        long large = Math.Max(64, TheoremSizes.Open(context.IntegerVariables, 1));
        TreeNode[] kept =
            context.Size.MaxBits <= large || context.Box.Emptiness is not null
                ? []
                : Array.FindAll(Branches(context.Tree, large), node => !context.Box.Covers(node.LeftEdge!.Row));
        if (kept.Length > 0)
        {
            int column = Array.Find(kept[0].LeftEdge!.Row.Columns, j =>
                !context.Box.HasBound(j, 1) || !context.Box.HasBound(j, -1)
            );
            context.Warnings.Add(
                $"{context.Tree.Problem.Variables[column]} is unbounded, so the theorem does not apply and "
                    + $"{Describe(kept, input)}; --box adds bounds, which changes the problem"
            );
        }
    }

    private static TreeNode[] Branches(ProofTree tree, long overBits) =>
        [.. tree.Root.PreOrder().Where(node => node.BranchBits > overBits)];

    /// <summary>Names branches by the input's nodes that they stand for, the largest first.</summary>
    private static string Describe(TreeNode[] branches, BranchingProof? input)
    {
        IEnumerable<string> named = branches
            .OrderByDescending(node => node.LeftEdge!.Row.MaxBits)
            .DistinctBy(node => node.Origin)
            .Take(MostBranchesNamed)
            .Select(node => $"{Place(node.Origin)} with {node.LeftEdge!.Row.MaxBits} bits");
        string count = branches.Length == 1 ? "1 branch stays" : $"{branches.Length} branches stay";
        string more = branches.DistinctBy(node => node.Origin).Count() > MostBranchesNamed ? ", and more" : "";
        return $"{count} large: {string.Join(", ", named)}{more}";

        string Place(int origin) => origin < 0 ? "a new branch" : input?.Place("node", origin) ?? $"node {origin}";
    }
}
