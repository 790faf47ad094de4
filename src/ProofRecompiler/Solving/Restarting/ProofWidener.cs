using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Restarting;

/// <summary>
/// Restates the proof of a smaller model in the variables and rows of the whole. It goes from one log to the other a piece at a
/// time, so a proof of any size passes through in little memory.
/// </summary>
/// <param name="smaller">The smaller model.</param>
/// <param name="trail">Set to the node of the whole model's search that it stands for.</param>
internal sealed class ProofWidener(SmallerModel smaller, Trail trail)
{
    private readonly Dictionary<Inequality, Inequality> edges = [];
    private readonly List<Multiple> terms = [];

    /// <summary>A leaf that stands for the restated tree. It cites the lemmas that the smaller model has made for it.</summary>
    public TreeNode Widen(TreeNode root)
    {
        var open = new Stack<Piece>([Open(root)]);
        while (open.TryPeek(out Piece? piece))
        {
            smaller.Model.Cancellation.ThrowIfCancellationRequested();
            if (piece.Packed.TryPop(out TreeNode? below))
            {
                open.Push(Open(below));
                continue;
            }

            open.Pop();
            piece.Edges.ForEach(edge => edges.Remove(edge));
            piece.Root.Become(trail.Pack(trail.Close(piece.Root)).Root);
        }

        return root;
    }

    /// <summary>Unpacks a node, and restates it in place down to the leaves that are packed in turn.</summary>
    private Piece Open(TreeNode root)
    {
        root.Become(root.Opened());
        var piece = new Piece(root);
        foreach (TreeNode node in root.PreOrder())
        {
            if (!node.IsLeaf)
            {
                node.Become(TreeNode.Join(Widen(node.LeftEdge, piece), node.Left, Widen(node.RightEdge, piece), node.Right));
            }
            else if (node.Refutation is { } refutation)
            {
                node.Refutation = Widen(refutation);
            }
            else
            {
                piece.Packed.Push(node);
            }
        }

        return piece;
    }

    private Inequality Widen(Inequality edge, Piece piece)
    {
        piece.Edges.Add(edge);
        return edges[edge] = new(smaller.Widen(edge.Row), edge.Kind);
    }

    private Refutation Widen(Refutation refutation)
    {
        terms.Clear();
        foreach (Multiple term in refutation.Terms)
        {
            if (term.Of.Kind is RowKind.Constraint or RowKind.Goal)
            {
                smaller.AddWidened(term, terms);
            }
            else
            {
                terms.Add(term with { Of = edges[term.Of] });
            }
        }

        return new([.. terms]);
    }

    /// <summary>A restated part of the tree, with the smaller model's edges in it and the leaves that are still packed.</summary>
    private sealed record Piece(TreeNode Root)
    {
        public List<Inequality> Edges { get; } = [];

        public Stack<TreeNode> Packed { get; } = [];
    }
}
