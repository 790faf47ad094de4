using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// A cut that needs no rounding is a plain sum of rows, so the leaves that cite it can cite those rows instead. Propagation leaves
/// long chains of such cuts, which fold into single leaves. This takes no LP.
/// </summary>
internal sealed class CutFolder
{
    /// <summary>A cut that more leaves cite is worth keeping, and they are not tracked.</summary>
    private const int MostTracked = 64;

    /// <summary>Each user gets a copy of the cut's terms, so folding is tried only for this many.</summary>
    private const int MostUsers = 8;

    // By the edge of a cut, the leaves that cite it; and by leaf, the negation of the innermost lemma whose proof it is part of.
    private readonly Dictionary<Inequality, List<TreeNode>> users = [];
    private readonly Dictionary<TreeNode, Inequality> lemmas = [];

    /// <summary>Folds each cut of a certified tree over a polyhedron, wherever that makes the proof shorter.</summary>
    public static void Run(ProofTree tree, Workers workers)
    {
        tree.WorkOut(workers);
        var folder = new CutFolder();
        List<(TreeNode Node, TreeNode Kept)> folded = [];

        // From the leaves up, since the users of an early cut are often later cuts, which first fold into one leaf.
        foreach ((TreeNode node, TreeNode leaf) in folder.FindCuts(tree.Root).AsEnumerable().Reverse())
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            if (folder.TryFold(node, leaf))
            {
                folded.Add((node, leaf == node.Right ? node.Left! : node.Right!));
            }
        }

        folded.ForEach(cut => cut.Node.Become(cut.Kept));
    }

    /// <summary>The branches with a leaf on one side, in pre-order.</summary>
    private List<(TreeNode Node, TreeNode Leaf)> FindCuts(TreeNode root)
    {
        List<(TreeNode, TreeNode)> cuts = [];
        var pending = new Stack<(TreeNode Node, Inequality? Lemma)>([(root, null)]);
        while (pending.TryPop(out var next))
        {
            (TreeNode node, Inequality? lemma) = next;
            if (node.IsLeaf)
            {
                Track(node, node.Refutation?.Terms ?? []);
                _ = lemma is not null && lemmas.TryAdd(node, lemma);
                continue;
            }

            if (!node.IsLemma && (node.Left.IsLeaf || node.Right.IsLeaf))
            {
                cuts.Add((node, node.Right.IsLeaf ? node.Right : node.Left));
                users[node.Right.IsLeaf ? node.LeftEdge : node.RightEdge] = [];
            }

            pending.Push((node.Right, node.IsLemma ? node.RightEdge : lemma));
            pending.Push((node.Left, lemma));
        }

        return cuts;
    }

    private void Track(TreeNode leaf, Multiple[] terms)
    {
        foreach (ref readonly Multiple term in terms.AsSpan())
        {
            if (term.Of.Source == RowSource.Path && users.TryGetValue(term.Of, out List<TreeNode>? leaves) && !leaves.Contains(leaf))
            {
                leaves.Add(leaf);
                _ = leaves.Count > MostTracked && users.Remove(term.Of);
            }
        }
    }

    private bool TryFold(TreeNode node, TreeNode leaf)
    {
        (Inequality cut, Inequality complement) = leaf == node.Right ? (node.LeftEdge!, node.RightEdge!) : (node.RightEdge!, node.LeftEdge!);
        Refutation own = leaf.Refutation!;
        if (!users.TryGetValue(cut, out List<TreeNode>? citing) || citing.Count > MostUsers || own.FactorOf(complement) is not { IsZero: false } factor)
        {
            return false;
        }

        // With its complement the sum must miss by a whole unit. And VIPR lets no strict row into the proof of a further lemma.
        if (
            own.Terms.Aggregate(factor, (sum, term) => term.Of.Row.Bound.IsZero ? sum : sum + (term.Factor * term.Of.Row.Rhs)).Sign > 0
            || (Array.Exists(own.Terms, term => term.Of.Row.IsStrict) && citing.Exists(user => lemmas.GetValueOrDefault(user) != lemmas.GetValueOrDefault(leaf)))
        )
        {
            return false;
        }

        Multiple[] derivation = ProvedCut.Of(cut.Row, complement, own)!.From.Terms;
        List<Refutation> fresh = citing.ConvertAll(user => Refutation.Sum(user.Refutation!.Terms.SelectMany(Replaced)).Coprime());
        TreeCost cost = TreeCost.Vipr;
        if (fresh.Sum(cost.Of) >= citing.Sum(user => cost.Of(user.Refutation!)) + cost.Alone(leaf) + cut.Row.StoredBits)
        {
            return false;
        }

        Array.ForEach(derivation, term => users.GetValueOrDefault(term.Of)?.Remove(leaf));
        foreach ((TreeNode user, Refutation refutation) in citing.Zip(fresh))
        {
            user.Refutation = refutation;
            Track(user, derivation);
        }

        return true;

        IEnumerable<Multiple> Replaced(Multiple term) =>
            term.Of == cut ? derivation.Select(part => part with { Factor = part.Factor * term.Factor }) : [term];
    }
}
