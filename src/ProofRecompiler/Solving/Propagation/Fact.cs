using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Propagation;

/// <summary>
/// One thing that holds at a node of a search: a bound on a variable, or a general row. A bound is named by its literal, which is
/// 2j for x ≤ limit on variable j, and 2j + 1 for −x ≤ limit.
/// </summary>
internal sealed class Fact(int literal, double limit)
{
    /// <summary>The literal, or −1 for a general row.</summary>
    public int Literal { get; } = literal;

    public double Limit { get; } = limit;

    /// <summary>Its place on the trail, or −1 for a bound that held before the search began.</summary>
    public int Position { get; set; } = -1;

    /// <summary>The bound that it replaced.</summary>
    public Fact? Weaker { get; set; }

    /// <summary>What certificates cite. An implied bound has none until one is needed.</summary>
    public Inequality? Edge { get; set; }

    /// <summary>The row that implies it, if one does. Its proof is worked out only if a certificate comes to cite it.</summary>
    public DomainRow? Reason { get; init; }

    /// <summary>Whether its reason implies it without rounding.</summary>
    public bool IsExact { get; init; }

    /// <summary>
    /// Whether certificates add its reason in its place, so that it never becomes a node and the LP need not know it.
    /// </summary>
    public bool IsInlined { get; init; }

    /// <summary>For a cut: its node, whose right side is proved already.</summary>
    public TreeNode? Cut { get; init; }

    /// <summary>Whether it is a cut that only the proofs of later cuts need.</summary>
    public bool IsDormant { get; init; }

    /// <summary>For a general row that is to be propagated.</summary>
    public DomainRow? Row { get; init; }

    public static int LiteralOf(int column, int side) => (2 * column) + (side > 0 ? 0 : 1);

    public static int SideOf(int literal) => 1 - (2 * (literal & 1));
}
