using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>What a row is to a proof.</summary>
internal enum RowKind : byte
{
    /// <summary>An edge of a tree: one side of a branch, a cut or a lemma.</summary>
    Edge,

    /// <summary>A row of K.</summary>
    Constraint,

    /// <summary>The negation of the claim.</summary>
    Goal,

    /// <summary>A search's demand for a better point than its best. In the proof, the last one stands for all.</summary>
    Cutoff,

    /// <summary>An edge that a search has learnt from a closed subtree. Its proof is the other side of its branch.</summary>
    Learnt,
}

/// <summary>
/// A row that a certificate can cite: a row of K, the goal row, or one edge of a tree. Certificates cite it by identity
/// and not by depth, so that a pass can move or drop nodes without rewriting the leaves below.
/// </summary>
internal sealed class Inequality(Row row, RowKind kind = RowKind.Edge, int index = -1, bool isEquality = false)
{
    public Row Row { get; } = row;

    public RowKind Kind { get; } = kind;

    /// <summary>The part of a file's multipliers that cites it.</summary>
    public RowSource Source =>
        Kind switch
        {
            RowKind.Constraint => RowSource.Constraint,
            RowKind.Goal => RowSource.Goal,
            _ => RowSource.Path,
        };

    /// <summary>
    /// The position by which a file cites it, where that is fixed: a constraint's, or a cut's in a list of cuts.
    /// </summary>
    public int Index { get; } = index;

    /// <summary>Whether the reverse holds too, so that a multiplier may be negative.</summary>
    public bool IsEquality { get; } = isEquality;

    /// <summary>
    /// What a search's log calls an edge. It is 0 until the log first meets the edge, and never changes after that.
    /// </summary>
    public long Id
    {
        get;
        set => field = field == 0 ? value : throw new InvalidOperationException("The id of a row never changes.");
    }

    /// <summary>Where a search last put it on its trail, or −1. Only the trail knows whether it is still there.</summary>
    public int TrailPlace { get; set; } = -1;

    /// <summary>The row as a constraint of another problem. It must not be strict.</summary>
    public Constraint AsConstraint() => new(Row, IsEquality ? Sense.Equal : Sense.AtMost);
}
