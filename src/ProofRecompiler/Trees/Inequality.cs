using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>
/// A row that a certificate can cite: a row of K, the goal row, or one edge of a tree. Certificates cite it by identity
/// and not by depth, so that a pass can move or drop nodes without rewriting the leaves below.
/// </summary>
internal sealed class Inequality(Row row, RowSource source = RowSource.Path, int index = -1, bool isEquality = false)
{
    public Row Row { get; } = row;

    public RowSource Source { get; } = source;

    /// <summary>A constraint's position. For an edge, its depth as the last walk that numbered the tree left it.</summary>
    public int Index { get; set; } = index;

    /// <summary>For an edge, how many leaves cite it, while a pass that has counted them runs.</summary>
    public int Uses { get; set; }

    /// <summary>Whether the reverse holds too, so that a multiplier may be negative.</summary>
    public bool IsEquality { get; } = isEquality;
}
