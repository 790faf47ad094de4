using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>A branching proof in the linked form that the passes edit.</summary>
internal sealed record ProofTree(Premises Premises, TreeNode Root)
{
    public Problem Problem => Premises.Problem;

    /// <summary>Links a flat proof whose certificates cite only rows that exist.</summary>
    public static ProofTree From(BranchingProof proof, Workers workers)
    {
        var premises = new Premises(proof.Problem);
        var shape = new TreeShape(proof.Nodes);
        var nodes = new TreeNode[proof.Nodes.Length];
        workers.ForRanges(nodes.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                nodes[i] = proof.Nodes[i].Split is { } split ? TreeNode.Split(split, proof.Nodes[i].IsLemma) : TreeNode.Leaf();
                nodes[i].Origin = i;
            }
        });
        workers.ForRanges(nodes.Length, (start, end) =>
        {
            List<Inequality> path = [.. shape.PathTo(start).Select(EdgeTo)];
            for (int i = start; i < end; i++)
            {
                if (i > 0)
                {
                    TreeNode parent = nodes[shape.Parents[i]];
                    _ = shape.IsLeftChild(i) ? parent.Left = nodes[i] : parent.Right = nodes[i];
                    path.RemoveRange(shape.Depths[i] - 1, path.Count - shape.Depths[i] + 1);
                    path.Add(EdgeTo(i));
                }

                if (proof.Nodes[i].Farkas is { } farkas)
                {
                    nodes[i].Refutation = Refutation.Resolve(farkas, premises, path);
                }
            }
        });
        return new(premises, nodes[0]);

        Inequality EdgeTo(int node) =>
            shape.IsLeftChild(node) ? nodes[node - 1].LeftEdge! : nodes[shape.Parents[node]].RightEdge!;
    }

    /// <summary>Sets each edge's <see cref="Inequality.Index"/> to its depth, and returns the nodes in pre-order.</summary>
    public List<TreeNode> Number()
    {
        var nodes = new List<TreeNode>();
        var pending = new Stack<(TreeNode Node, int Depth)>([(Root, 0)]);
        while (pending.TryPop(out var next))
        {
            (TreeNode node, int depth) = next;
            nodes.Add(node);
            if (!node.IsLeaf)
            {
                node.LeftEdge.Index = node.RightEdge.Index = depth;
                pending.Push((node.Right, depth + 1));
                pending.Push((node.Left, depth + 1));
            }
        }

        return nodes;
    }

    /// <summary>Gives each deferred leaf its certificate.</summary>
    public void WorkOut(Workers workers)
    {
        TreeNode[] leaves = [.. Root.PreOrder().Where(node => node.IsDeferred)];
        workers.ForRanges(leaves.Length, (start, end) => Array.ForEach(leaves[start..end], leaf => leaf.WorkOut()));
    }

    /// <summary>The flat proof, with deferred certificates worked out.</summary>
    public BranchingProof Flatten(Workers workers)
    {
        List<TreeNode> nodes = Number();
        var flat = new Node[nodes.Count];
        workers.ForRanges(flat.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                flat[i] = new(nodes[i].LeftEdge?.Row, nodes[i].IsLemma, nodes[i].WorkOut()?.ToTerms());
            }
        });
        return new(Problem, flat);
    }

    /// <summary>The flat proof with only the sizes of its certificates, for figures and reports.</summary>
    public Outline Outline(Workers workers)
    {
        TreeNode[] nodes = [.. Root.PreOrder()];
        (var flat, var sizes) = (new Node[nodes.Length], new CertificateSize?[nodes.Length]);
        workers.ForRanges(flat.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                flat[i] = new(nodes[i].LeftEdge?.Row, nodes[i].IsLemma, null);
                sizes[i] = nodes[i].Deferred?.Measure() ?? nodes[i].Refutation?.Size;
            }
        });
        return new(new BranchingProof(Problem, flat), sizes);
    }
}
