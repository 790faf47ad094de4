using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading;

/// <summary>
/// Decides an enumerative proof and turns it into a certified branching proof of at most 5|T| nodes. A node with k
/// children becomes a binary search over its k values, with a leaf past each bound that is not an integer.
/// </summary>
internal sealed class EnumToBranching(EnumerativeProof proof, IRelaxation relaxation)
{
    private readonly Stack<Part> pending = new();
    private int next;

    /// <exception cref="InvalidProofException">A bound fails at some point of its node, or a node that is claimed empty is
    /// not.</exception>
    public static ProofTree Convert(EnumerativeProof proof, Workers workers)
    {
        Solutions.Check(proof.Problem);
        var premises = new Premises(proof.Problem);
        return new(
            premises,
            new EnumToBranching(proof, Relaxation.For(premises, workers.Cancellation)).Run(workers.Cancellation)
        );
    }

    private TreeNode Run(CancellationToken cancellation)
    {
        var root = TreeNode.Leaf();
        Open(root);
        while (pending.TryPop(out Part part))
        {
            cancellation.ThrowIfCancellationRequested();
            relaxation.PopTo(part.Depth);
            if (part.Edge is not null)
            {
                relaxation.Push(part.Edge);
            }

            Expand(part);
        }

        return root;
    }

    /// <summary>Checks the next node of the proof, whose relaxation is the current one, and plans its search.</summary>
    private void Open(TreeNode slot)
    {
        int position = next++;
        EnumerativeNode node = proof.Nodes[position];
        if (node.Direction is not { } a)
        {
            slot.Refutation = Refute(relaxation.Decide(), position, () => "the node is not empty");
            return;
        }

        var direction = Row.Of(a, 0);
        if (ProofChecker.SplitFault(proof.Problem, direction) is { } fault)
        {
            throw new InvalidProofException($"the direction of {fault}") { Place = proof.Place("node", position) };
        }

        Outside below = Beyond(a.Negated(), -node.Lower, "below", node.Lower),
            above = Beyond(a, node.Upper, "above", node.Upper);
        var range = new Range(direction, node.Lower.Ceiling(), node.Upper.Floor(), below, above);
        (Integer low, Integer high) = node.ChildCount.IsZero
            ? (range.Last, range.Last + 1)
            : (node.Lower.Floor(), node.Upper.Ceiling());
        pending.Push(new(slot, range, low, high, relaxation.Path.Count, null));

        Outside Beyond(SparseVector side, Fraction bound, string word, Fraction stated)
        {
            var row = new Inequality(Row.Of(side, bound).Negation());
            return new(
                row,
                Refute(relaxation.ProbeWith(row), position, () =>
                    $"{RowText.Of(a, proof.Problem.Variables)} goes {word} its bound {RowText.Number(stated)}"
                )
            );
        }
    }

    private void Expand(Part part)
    {
        (TreeNode slot, Range range, Integer low, Integer high, _, Inequality? edge) = part;
        if (low < high)
        {
            Integer middle = Integer.FloorDivide(low + high, 2);
            var branch = TreeNode.Split(range.Direction.WithRhs(middle));
            (branch.Left, branch.Right) = (TreeNode.Leaf(), TreeNode.Leaf());
            slot.Become(branch);
            pending.Push(new(branch.Right, range, middle + 1, high, relaxation.Path.Count, branch.RightEdge));
            pending.Push(new(branch.Left, range, low, middle, relaxation.Path.Count, branch.LeftEdge));
        }
        else if (low >= range.First && low <= range.Last)
        {
            Open(slot);
        }
        else
        {
            // The edge into an outermost value is stronger than the strict row that was refuted, and takes its place.
            // It is closed too, so it has a certificate where that row only misses a point of tangency.
            (Inequality row, Refutation? refutation) = low > range.Last ? range.Above : range.Below;
            slot.Refutation = refutation is null
                ? relaxation.Decide().Refutation
                : new(Array.ConvertAll(refutation.Terms, term => term.Of == row ? term with { Of = edge! } : term));
        }
    }

    private Refutation? Refute(Verdict verdict, int position, Func<string> otherwise) =>
        verdict.Point is { } point
            ? throw new InvalidProofException($"{otherwise()}, as this point of it shows: {RowText.Point(point, proof.Problem.Variables)}")
            {
                Place = proof.Place("node", position),
            }
            : verdict.Refutation;

    /// <summary>The strict row past one bound of a node, and why no point of the node satisfies it.</summary>
    private readonly record struct Outside(Inequality Row, Refutation? Refutation);

    /// <summary>A node's direction, and the values of its first and last child.</summary>
    private sealed record Range(Row Direction, Integer First, Integer Last, Outside Below, Outside Above);

    /// <summary>The values Low … High of a range, still to be searched at Slot, which Edge leads to from this depth.</summary>
    private readonly record struct Part(TreeNode Slot, Range Range, Integer Low, Integer High, int Depth, Inequality? Edge);
}
