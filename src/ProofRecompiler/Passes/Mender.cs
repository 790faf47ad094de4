using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Passes;

/// <summary>
/// Certifies the bare leaves of a tree afresh. A doubtful cut or lemma whose own proof fails is dropped: the leaves that
/// used it are bare too. Any other leaf that is not empty gets a short search, and failing that the proof is refused.
/// </summary>
internal static class Mender
{
    private const int SearchLeaves = 4096;

    /// <summary>Some seconds. The limit on leaves does not end a search that keeps dropping what it has built.</summary>
    private const long SearchWork = 2_000_000_000;

    /// <summary>
    /// As <see cref="Mend"/>, but where doubtful lemmas are long it first tries them rounded, since their exact certificates are
    /// costly to find.
    /// </summary>
    public static Fraction[]? MendRounding(ProofTree tree, HashSet<Inequality> doubtful, Workers workers)
    {
        if (doubtful.Any(cut => !RowRounding.IsShort(cut.Row)))
        {
            ProofTree rounded = tree with { Root = tree.Root.Snapshot() };
            var context = new PassContext(rounded, TreeCost.Vipr, null, workers);
            BoundDeriver.Run(context, TreeSize.Of(rounded.Root).Leaves / 2);
            LemmaRounder.Round(context);

            // Fresh certificates may cite any cut, so none can be dropped any more.
            if (Mend(rounded, [], workers) is null)
            {
                tree.Root.Become(rounded.Root);
                return null;
            }
        }

        return Mend(tree, doubtful, workers);
    }

    /// <summary>Returns null, or a point of a leaf that could not be closed.</summary>
    public static Fraction[]? Mend(ProofTree tree, HashSet<Inequality> doubtful, Workers workers)
    {
        IRelaxation relaxation = Relaxation.For(tree.Premises, workers.Cancellation);
        var pending = new Stack<Visit>([new(tree.Root, null, 0, null)]);
        while (pending.TryPop(out Visit? visit))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            TreeNode node = visit.Node;
            if (node.IsLeaf && (node.IsDeferred || node.Refutation is not null))
            {
                continue;
            }

            relaxation.PopTo(Math.Max(0, visit.Depth - 1));
            if (visit.Edge is not null)
            {
                relaxation.Push(visit.Edge);
            }

            if (!node.IsLeaf)
            {
                pending.Push(new(node.Left, node.LeftEdge, visit.Depth + 1, visit.Proves));
                pending.Push(
                    new(node.Right, node.RightEdge, visit.Depth + 1, doubtful.Contains(node.LeftEdge) ? visit : visit.Proves)
                );
                continue;
            }

            (node.Refutation, Fraction[]? point) = relaxation.TryRefute() is { } quick ? new(quick, null) : relaxation.Decide();
            if (point is not null && visit.Proves is { } failed)
            {
                while (pending.Pop().Node != failed.Node.Left)
                {
                    // The rest of the failed proof is skipped.
                }

                failed.Node.Become(failed.Node.Left!);
                pending.Push(failed);
            }
            else if (point is not null)
            {
                var search = new SubtreeSearch(relaxation, tree.Premises, workers.Cancellation) { MayGoExact = true };
                if (search.TryClose(new(2 * SearchLeaves, long.MaxValue, SearchWork, long.MaxValue)) is not { } closed)
                {
                    return search.Obstacle ?? point;
                }

                node.Become(closed);
            }
        }

        return null;
    }

    /// <summary>What a point that <see cref="Mend"/> returns says about the claim.</summary>
    public static string Obstacle(Problem problem, Fraction[] point) =>
        Solutions.Fault(problem, SparseVector.Dense(point)) is null
            ? $"the claim is false, as the feasible point {RowText.Point(point, problem.Variables)} shows"
            : $"a node that it should close holds the point {RowText.Point(point, problem.Variables)}, and a short search did not close it";

    /// <summary>A node to visit, and the innermost doubtful cut or lemma whose proof it is part of.</summary>
    private sealed record Visit(TreeNode Node, Inequality? Edge, int Depth, Visit? Proves);
}
