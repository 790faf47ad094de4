using System.Collections.Immutable;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// A place in the tree that the uns steps of a certificate span. Cuts and lemmas are stacked on top of a point's node as
/// they turn up, so the points, unlike the nodes, keep their depths and ancestors.
/// </summary>
internal sealed class BranchPoint
{
    // Skew-binary jump pointers reach any ancestor in logarithmic time.
    private readonly BranchPoint jump;

    public BranchPoint(BranchPoint? parent, Inequality? edge)
    {
        (Parent, Edge, Depth) = (parent ?? this, edge, (parent?.Depth ?? -1) + 1);
        jump =
            parent is null ? this
            : parent.Depth - parent.jump.Depth == parent.jump.Depth - parent.jump.jump.Depth ? parent.jump.jump
            : parent;
        (Rebound, LemmaPoint) = (parent?.Rebound, parent?.LemmaPoint);
    }

    public BranchPoint Parent { get; }

    public int Depth { get; }

    /// <summary>The edge that leads here.</summary>
    public Inequality? Edge { get; }

    /// <summary>The topmost node here.</summary>
    public TreeNode Node { get; } = TreeNode.Leaf();

    /// <summary>
    /// The points, from here up, whose edges stand for assumptions that another point stood for first. Null for none.
    /// </summary>
    public ImmutableDictionary<int, BranchPoint>? Rebound { get; set; }

    /// <summary>Where the innermost lemma stands whose proof this point is part of.</summary>
    public BranchPoint? LemmaPoint { get; init; }

    /// <summary>The lowest point above both.</summary>
    public static BranchPoint Meet(BranchPoint first, BranchPoint second)
    {
        (BranchPoint deep, BranchPoint other) = first.Depth >= second.Depth ? (first, second) : (second, first);
        while (deep.Depth > other.Depth)
        {
            deep = deep.jump.Depth >= other.Depth ? deep.jump : deep.Parent;
        }

        while (deep != other)
        {
            (deep, other) = deep.jump != other.jump ? (deep.jump, other.jump) : (deep.Parent, other.Parent);
        }

        return deep;
    }
}
