using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// VIPR has no strict rows. A leaf that cites one is written as a derivation of that row's negation, and uns steps carry the
/// result up to the lemma or the root. So a leaf may cite only the innermost strict row above it; this class sees to that.
/// </summary>
internal static class StrictRows
{
    private const int MaxCopiedNodes = 4_000_000;

    /// <summary>
    /// The proof with each leaf so restricted. The cutoff, if there is one, becomes a further row of its problem.
    /// </summary>
    public static BranchingProof Restrict(BranchingProof proof, Row? cutoff, Workers workers)
    {
        Problem problem = proof.Problem;
        var shape = new TreeShape(proof.Nodes);
        var innermost = new int[proof.Nodes.Length];
        innermost[0] = -1;
        for (int i = 1; i < innermost.Length; i++)
        {
            innermost[i] = IsStrictEdge(i) ? shape.Depths[i] - 1 : innermost[shape.Parents[i]];
        }

        Node[] nodes = [.. proof.Nodes];
        bool isRestricted = true;
        workers.ForRanges(nodes.Length, (start, end) =>
        {
            List<int> path = [.. shape.PathTo(start)];
            for (int i = start; i < end; i++)
            {
                if (i > start)
                {
                    path.RemoveRange(shape.Depths[i] - 1, path.Count - shape.Depths[i] + 1);
                    path.Add(i);
                }

                if (nodes[i].Farkas is { } farkas)
                {
                    nodes[i] = Node.Leaf(farkas = WithCutoff(farkas));
                    int allowed = innermost[i];
                    if (
                        allowed >= 0
                        && Array.Exists(farkas, term =>
                            term.Source == RowSource.Goal || (IsLemmaTerm(term, path) && term.Index != allowed)
                        )
                    )
                    {
                        isRestricted = false;
                    }
                }
            }
        });
        Constraint[] rows = cutoff is null ? problem.Constraints : [.. problem.Constraints, new(cutoff, Sense.AtMost)];
        var extended = new BranchingProof(problem with { Constraints = rows }, nodes);
        if (isRestricted)
        {
            return extended;
        }

        var tree = ProofTree.From(extended, workers);
        CertifyAgain(tree, workers.Cancellation);
        EliminateLemmas(tree.Root, workers.Cancellation);
        return tree.Flatten(workers);

        bool IsStrictEdge(int child) => !shape.IsLeftChild(child) && proof.Nodes[shape.Parents[child]].IsLemma;

        bool IsLemmaTerm(Term term, List<int> path) => term.Source == RowSource.Path && IsStrictEdge(path[term.Index]);

        Term[] WithCutoff(Term[] farkas)
        {
            int goal = Array.FindIndex(farkas, term => term.Source == RowSource.Goal);
            if (cutoff is null || goal < 0)
            {
                return farkas;
            }

            Term[] replaced = [.. farkas];
            replaced[goal] = new(RowSource.Constraint, problem.Constraints.Length, farkas[goal].Multiplier);
            return replaced;
        }
    }

    private static bool CitesOtherStrictRow(Refutation refutation, Inequality? allowed) =>
        Array.Exists(refutation.Terms, term => term.Of.Row.IsStrict && term.Of != allowed);

    private static void CertifyAgain(ProofTree tree, CancellationToken cancellation)
    {
        IRelaxation relaxation = Relaxation.For(tree.Premises, TreeCost.Vipr, cancellation);
        var pending = new Stack<(TreeNode Node, Inequality? Edge, int Depth, Inequality? Innermost)>([
            (tree.Root, null, 0, tree.Premises.Goal),
        ]);
        while (pending.TryPop(out var next))
        {
            (TreeNode node, Inequality? edge, int depth, Inequality? innermost) = next;
            if (edge is not null)
            {
                relaxation.PopTo(depth - 1);
                relaxation.Push(edge);
            }

            if (!node.IsLeaf)
            {
                pending.Push((node.Right, node.RightEdge, depth + 1, node.IsLemma ? node.RightEdge : innermost));
                pending.Push((node.Left, node.LeftEdge, depth + 1, innermost));
            }
            else if (
                CitesOtherStrictRow(node.Refutation!, innermost)
                && (relaxation.TryRefute() ?? relaxation.Decide().Refutation) is { } fresh
                && !CitesOtherStrictRow(fresh, innermost)
            )
            {
                node.Refutation = fresh;
            }
        }
    }

    /// <summary>
    /// Replaces each lemma whose proof still needs an outer strict row by that proof, with a copy of the lemma's left subtree at
    /// each leaf that cited the lemma's negation. Inner lemmas go first, and a copy has fewer lemmas than its source, so this
    /// ends.
    /// </summary>
    private static void EliminateLemmas(TreeNode root, CancellationToken cancellation)
    {
        long copied = 0;
        var pending = new Stack<(TreeNode Node, bool IsRightDone)>([(root, false)]);
        while (pending.TryPop(out var next))
        {
            cancellation.ThrowIfCancellationRequested();
            TreeNode node = next.Node;
            if (node.IsLeaf)
            {
                continue;
            }

            if (!next.IsRightDone)
            {
                pending.Push(node.IsLemma ? (node, true) : (node.Left, false));
                pending.Push((node.Right, false));
                continue;
            }

            (TreeNode uses, Inequality row, Inequality negation) = (node.Left, node.LeftEdge, node.RightEdge);
            if (!LeavesOutsideLemmas(node.Right).Exists(leaf => CitesOtherStrictRow(leaf.Refutation!, negation)))
            {
                pending.Push((uses, false));
                continue;
            }

            node.Become(node.Right);
            foreach (TreeNode leaf in LeavesOutsideLemmas(node))
            {
                if (leaf.Refutation!.FactorOf(negation) is { IsZero: false } factor)
                {
                    Multiple[] derivation =
                    [
                        .. leaf
                            .Refutation.Terms.Where(term => term.Of != negation)
                            .Select(term => term with { Factor = term.Factor / factor }),
                    ];
                    if ((copied += Graft(uses, leaf, row, derivation)) > MaxCopiedNodes)
                    {
                        throw new BadInputException(
                            "the proof's lemmas rest on outer strict rows, which VIPR cannot state, "
                                + $"and spelling them out takes over {MaxCopiedNodes} nodes; write JSON"
                        );
                    }

                    pending.Push((leaf, false));
                }
            }
        }
    }

    /// <summary>The leaves below a node that are in no further lemma's proof.</summary>
    private static List<TreeNode> LeavesOutsideLemmas(TreeNode top)
    {
        List<TreeNode> leaves = [];
        var pending = new Stack<TreeNode>([top]);
        while (pending.TryPop(out TreeNode? node))
        {
            if (node.IsLeaf)
            {
                leaves.Add(node);
                continue;
            }

            pending.Push(node.Left);
            if (!node.IsLemma)
            {
                pending.Push(node.Right);
            }
        }

        return leaves;
    }

    /// <summary>
    /// Makes the target a copy of the source in which a derivation stands for a row, and returns its number of nodes.
    /// </summary>
    private static int Graft(TreeNode source, TreeNode target, Inequality row, Multiple[] derivation)
    {
        target.Become(source.Copy(row, derivation));
        int count = 0;
        foreach (TreeNode node in target.PreOrder())
        {
            node.Refutation = node.Refutation?.Coprime();
            count++;
        }

        return count;
    }
}
