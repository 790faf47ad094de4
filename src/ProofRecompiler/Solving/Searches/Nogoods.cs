using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// Learns from closed subtrees. One that cites only a few bounds of binary variables shows that these never hold together, which
/// is a row that the rest of the search can propagate. If the finished proof cites that row, the subtree moves up to be its
/// proof.
/// </summary>
/// <param name="trail">The search's trail.</param>
/// <param name="top">The facts before this place hold wherever the rows are used.</param>
internal sealed class Nogoods(Trail trail, int top)
{
    /// <summary>A longer row seldom applies again.</summary>
    private const int MostLiterals = 16;

    /// <summary>Past so many rows, half of them are no longer watched.</summary>
    private const int MostWatched = 4000;

    private readonly List<Nogood> learnt = [];
    private TreeNode? last;

    /// <summary>Learns the row of a closure of the node in hand, if it has a short one.</summary>
    public void Learn(Closure closure)
    {
        int first = Array.BinarySearch(closure.Cited, top) is var found && found < 0 ? ~found : found;
        ReadOnlySpan<int> places = closure.Cited.AsSpan(first);
        if (places.Length is 0 || places.Length > MostLiterals || closure.Root == last)
        {
            return;
        }

        var facts = new Fact[places.Length];
        for (int k = 0; k < facts.Length; k++)
        {
            Fact fact = facts[k] = trail.Domain.Facts[places[^(k + 1)]];
            if (fact.Literal < 0 || !trail.Domain.Rules.IsBinary(fact.Literal >> 1) || fact.Limit != -(fact.Literal & 1))
            {
                return;
            }
        }

        // Each bound holds where x, or 1 − x, is 1. These add up to less than their number.
        int[] literals = Array.ConvertAll(facts, fact => fact.Literal),
            sorted = [.. literals];
        Array.Sort(sorted);
        int[] columns = Array.ConvertAll(sorted, literal => literal >> 1);
        if (columns.Zip(columns.Skip(1)).Any(pair => pair.First == pair.Second))
        {
            return;
        }

        Integer[] values = Array.ConvertAll(sorted, literal => (Integer)(-Fact.SideOf(literal)));
        var edge = new Inequality(new(columns, values, sorted.Count(literal => Fact.SideOf(literal) < 0) - 1, 1));
        learnt.Add(new(edge, last = closure.Root, facts));
        trail.Domain.Clauses.Add(DomainRow.Of(edge)!, literals);
        trail.OtherWork += 500 + (50 * facts.Length);
        if (trail.Domain.Clauses.Count > MostWatched)
        {
            trail.Domain.Clauses.Thin();
        }
    }

    /// <summary>The finished proof below the rows that it cites, each with its own proof.</summary>
    public TreeNode Prove(TreeNode root)
    {
        // A proof cites only rows that were learnt before it was finished.
        HashSet<Inequality> cited = [];
        HashSet<TreeNode> subtrees = [.. learnt.Select(nogood => nogood.Proof)],
            seen = [];
        List<Nogood> used = [];
        Scan(root);
        for (int i = learnt.Count - 1; i >= 0; i--)
        {
            if (cited.Contains(learnt[i].Edge))
            {
                used.Add(learnt[i]);
                Scan(learnt[i].Proof);
            }
        }

        TreeNode[] proved = [.. Enumerable.Reverse(used).Select(MoveUp)];
        foreach (TreeNode row in Enumerable.Reverse(proved))
        {
            (row.Left, root) = (root, row);
        }

        return root;

        void Scan(TreeNode start)
        {
            for (var pending = new Stack<TreeNode>([start]); pending.TryPop(out TreeNode? node);)
            {
                if (subtrees.Contains(node) && !seen.Add(node))
                {
                    continue;
                }

                if (!node.IsLeaf)
                {
                    pending.Push(node.Left);
                    pending.Push(node.Right);
                }

                foreach (Multiple term in node.Refutation?.Terms ?? [])
                {
                    if (term.Of is { Source: RowSource.Path, Row.Count: > 0, Index: < 0 })
                    {
                        cited.Add(term.Of);
                    }
                }
            }
        }
    }

    /// <summary>
    /// The row's node. On its right each bound is derived in turn, and the subtree follows. Where that stood, a leaf cites the
    /// row. It is a lemma, unless the subtree rests on a strict row, which the proof of a lemma may not do in VIPR.
    /// </summary>
    private TreeNode MoveUp(Nogood nogood)
    {
        Inequality[] edges = Array.ConvertAll(nogood.Facts, fact => fact.Edge!);
        Inequality[] copies = Array.ConvertAll(edges, edge => new Inequality(edge.Row));
        TreeNode proof = TreeNode.Leaf();
        proof.Become(nogood.Proof);
        nogood.Proof.Become(TreeNode.Leaf(new([new(nogood.Edge, 1), .. edges.Select(edge => new Multiple(edge, 1))])));
        bool isStrict = false;
        foreach (TreeNode node in proof.PreOrder())
        {
            foreach (ref Multiple term in (node.Refutation?.Terms ?? []).AsSpan())
            {
                isStrict |= term.Of.Row.IsStrict;
                if (term.Of.Source == RowSource.Path && Array.IndexOf(edges, term.Of) is >= 0 and var k)
                {
                    term = term with { Of = copies[k] };
                }
            }
        }

        var negation = new Inequality(isStrict ? nogood.Edge.Row.IntegerComplement() : nogood.Edge.Row.Negation());
        Multiple[] stated = Array.ConvertAll(nogood.Facts, fact => Stated(fact.Literal ^ 1));
        for (int k = 0; k < edges.Length; k++)
        {
            var opposite = new Inequality(trail.Domain.OppositeOf(nogood.Facts[k]));
            var refutation = new Refutation([new(negation, 1), .. stated[..k], new(opposite, 1), .. stated[(k + 1)..]]);
            proof = TreeNode.Join(copies[k], proof, opposite, TreeNode.Leaf(refutation));
        }

        return TreeNode.Join(nogood.Edge, proof, negation, proof);
    }

    /// <summary>The multiple of a stated bound that reads ±x ≤ limit.</summary>
    private Multiple Stated(int literal)
    {
        Inequality bound = trail.Domain.Rules.Bounds[literal]!.Edge!;
        return new(bound, Fact.SideOf(literal) / bound.Row.Coefficient(0));
    }

    private sealed record Nogood(Inequality Edge, TreeNode Proof, Fact[] Facts);
}
