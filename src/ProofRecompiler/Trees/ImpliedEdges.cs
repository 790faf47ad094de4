using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>
/// An edge is implied if the leaf on the other side of its split adds up to it without rounding, as most of what propagation
/// finds does. The leaves that cite such an edge can add up those rows themselves, and its two nodes can go.
/// </summary>
internal sealed class ImpliedEdges
{
    /// <summary>
    /// The multipliers that folding one edge may repeat. Most of them merge with those that the leaves have already, so it pays
    /// far beyond the bytes of two nodes.
    /// </summary>
    private const int MostRepeated = 256;

    private readonly Dictionary<Inequality, long> uses = [];
    private readonly Dictionary<Inequality, Derivation> folded = [];
    private readonly PriorityQueue<Derivation, int> pending = new();
    private readonly MultipleSum sum = new();

    private ImpliedEdges() { }

    /// <summary>Folds each implied edge into its leaves, unless that repeats too much. One above a packed tree stays.</summary>
    public static void Fold(TreeNode root)
    {
        var edges = new ImpliedEdges();
        List<(TreeNode Split, TreeNode Kept)> splits = edges.Choose([.. root.PreOrder()]);
        foreach ((TreeNode split, TreeNode kept) in splits)
        {
            split.Become(kept);
        }

        foreach (TreeNode node in splits.Count == 0 ? [] : root.PreOrder())
        {
            if (node.Refutation is { } refutation && edges.CitesFolded(refutation))
            {
                node.Refutation = edges.Substituted(refutation);
            }
        }
    }

    /// <summary>The split's implied edge, the child below it, and the other side's edge and leaf.</summary>
    private static (Inequality Edge, TreeNode Kept, Inequality Opposite, Refutation Proof)? Implied(TreeNode split)
    {
        if (AddsUpTo(split.LeftEdge!, split.RightEdge!, split.Right!))
        {
            return (split.LeftEdge!, split.Left!, split.RightEdge!, split.Right!.Refutation!);
        }

        return !split.IsLemma && AddsUpTo(split.RightEdge!, split.LeftEdge!, split.Left!)
            ? (split.RightEdge!, split.Right!, split.LeftEdge!, split.Left!.Refutation!)
            : null;
    }

    /// <summary>A sum with a strict row in it stays, since VIPR lets a leaf cite only the innermost one.</summary>
    private static bool AddsUpTo(Inequality edge, Inequality opposite, TreeNode leaf)
    {
        if (leaf.Refutation is not { Symmetry: null } refutation || refutation.FactorOf(opposite) is not { IsZero: false } own)
        {
            return false;
        }

        Fraction rhs = 0;
        foreach ((Inequality row, Fraction factor) in refutation.Terms)
        {
            if (row != opposite && row.Row.IsStrict)
            {
                return false;
            }

            rhs += row == opposite || row.Row.Bound.IsZero ? 0 : factor * row.Row.Rhs;
        }

        return rhs <= own * edge.Row.Rhs;
    }

    /// <summary>The splits that go, each with the child that takes its place.</summary>
    /// <param name="nodes">A tree in pre-order.</param>
    private List<(TreeNode Split, TreeNode Kept)> Choose(List<TreeNode> nodes)
    {
        List<(TreeNode Split, TreeNode Kept)> splits = [];
        var isPinned = new Stack<bool>();

        // Children come before their parents, so all uses of an edge are counted when its turn comes.
        for (int i = nodes.Count - 1; i >= 0; i--)
        {
            TreeNode node = nodes[i];
            if (node.IsLeaf)
            {
                Count(node.Refutation?.Terms ?? [], node.IsBySymmetry ? int.MaxValue : 1);
                isPinned.Push(node.Packed is not null);
                continue;
            }

            isPinned.Push(isPinned.Pop() | isPinned.Pop());
            if (!isPinned.Peek() && Implied(node) is var (edge, kept, opposite, proof))
            {
                long copies = uses.GetValueOrDefault(edge) - 1;
                if (copies < int.MaxValue - 1 && copies * (proof.Terms.Length - 2) <= MostRepeated)
                {
                    Count(proof.Terms, copies);
                    folded[edge] = new(i, proof, opposite);
                    splits.Add((node, kept));
                }
            }
        }

        return splits;
    }

    private void Count(Multiple[] terms, long times)
    {
        foreach (ref readonly Multiple term in times == 0 ? [] : terms.AsSpan())
        {
            if (term.Of.Kind != RowKind.Constraint)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(uses, term.Of, out _) += times;
            }
        }
    }

    private Derivation? DerivationOf(Inequality row) =>
        row.Kind != RowKind.Constraint && folded.TryGetValue(row, out Derivation? derivation) ? derivation : null;

    private bool CitesFolded(Refutation refutation) => Array.Exists(refutation.Terms, term => DerivationOf(term.Of) is not null);

    /// <summary>The deepest edge goes first, since its derivation can cite only those above it.</summary>
    private Refutation Substituted(Refutation refutation)
    {
        Add(refutation.Terms, 1, null);
        while (pending.TryDequeue(out Derivation? next, out _))
        {
            Fraction weight = next.Weight / next.Proof.FactorOf(next.Opposite);
            next.Weight = 0;
            Add(next.Proof.Terms, weight, next.Opposite);
        }

        return new Refutation(sum.Take()).CoprimeUnlessLonger();
    }

    private void Add(Multiple[] terms, Fraction weight, Inequality? leftOut)
    {
        foreach ((Inequality row, Fraction factor) in terms)
        {
            if (DerivationOf(row) is { } derivation)
            {
                if (derivation.Weight.IsZero)
                {
                    pending.Enqueue(derivation, -derivation.Position);
                }

                derivation.Weight += weight * factor;
            }
            else if (row != leftOut)
            {
                sum.Add(row, weight * factor);
            }
        }
    }

    /// <summary>The place of a split in pre-order, and the leaf that refutes the opposite of its implied edge.</summary>
    private sealed record Derivation(int Position, Refutation Proof, Inequality Opposite)
    {
        /// <summary>The multiple of the edge that the certificate in hand still has to replace.</summary>
        public Fraction Weight { get; set; }
    }
}
