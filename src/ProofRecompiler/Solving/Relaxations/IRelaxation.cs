using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Relaxations;

/// <summary>Exactly one of a certificate that a node is empty and a point inside it.</summary>
internal readonly record struct Verdict(Refutation? Refutation, Fraction[]? Point);

/// <summary>A floating-point multiple of a row as it is stated.</summary>
internal readonly record struct Weighted(Inequality Of, double Weight);

/// <summary>
/// K, the goal row and a stack of edges: the one place that answers "is this node empty, and why", so that the passes
/// do not know which body they work on. Every certificate that it returns is exact, in coprime integers.
/// One instance serves one thread, and its answers depend on nothing but the calls made to it.
/// </summary>
internal interface IRelaxation
{
    /// <summary>The edges pushed so far, from the root's down.</summary>
    IReadOnlyList<Inequality> Path { get; }

    /// <summary>Roughly a point of the node, after <see cref="LooksEmpty"/> returned false.</summary>
    ReadOnlySpan<double> Point { get; }

    /// <summary>
    /// Roughly the floating-point operations so far, or their worth: a clock that does not depend on the machine.
    /// </summary>
    long Work { get; }

    /// <summary>
    /// After <see cref="LooksEmpty"/> returned false: roughly how far the objective can rise before the node is empty. The
    /// objective is the innermost strict row: the goal row, or in a lemma's proof the lemma's negation. Infinite where there is
    /// none.
    /// </summary>
    double Room => double.PositiveInfinity;

    /// <summary>
    /// After <see cref="LooksEmpty"/> returned false: roughly the least objective, or −∞ where that is not known.
    /// </summary>
    double Value => double.NegativeInfinity;

    void Push(Inequality edge);

    void Pop();

    /// <summary>
    /// Makes, on any thread, a relaxation of the root that starts from what this one has solved once this path is pushed on it.
    /// </summary>
    Func<IRelaxation>? Fork() => null;

    /// <summary>
    /// Where rows are too many for a guess to look at: until the next call, it looks at those that these certificates cite.
    /// </summary>
    void Expect(params ReadOnlySpan<Refutation?> nearby) { }

    /// <summary>A quick guess, which may be wrong either way.</summary>
    bool LooksEmpty();

    /// <summary>
    /// Roughly the node's point with the largest gains·x, or null if that cannot be had quickly. The next call may overwrite it.
    /// </summary>
    double[]? Farthest(double[] gains);

    /// <summary>
    /// Roughly how far this edge raises the objective within so many pivots, or ∞ if its side looks empty. Like the next three,
    /// it needs <see cref="LooksEmpty"/> to have returned false, and leaves that answer as it is.
    /// </summary>
    double Rise(Proofs.Row edge, int pivots)
    {
        Push(new(edge));
        bool looksEmpty = LooksEmpty();
        Pop();
        LooksEmpty();
        return looksEmpty ? double.PositiveInfinity : 0;
    }

    /// <summary>
    /// How fast the objective rises as a variable leaves the bound that it rests at: negative at an upper bound.
    /// </summary>
    void ReducedCosts(Span<double> costs) => costs.Clear();

    /// <summary>Tight rows and bounds whose weighted sum is roughly minus the objective. Empty if there are none.</summary>
    Weighted[] Duals() => [];

    /// <summary>
    /// Tight rows and bounds whose weighted sum is roughly one variable, or null if that variable is not basic.
    /// </summary>
    Weighted[]? Tableau(int column) => null;

    /// <summary>A short certificate if one can be had quickly. Null decides nothing.</summary>
    Refutation? TryRefute();

    /// <summary>The exact answer, whatever it costs.</summary>
    Verdict Decide();

    /// <summary>
    /// Like <see cref="Decide"/>, but with neither part where the node is empty and no multipliers can show it.
    /// </summary>
    Verdict Probe() => Decide();

    /// <summary>A certificate no longer than a valid one for this node, from the rows that it cites.</summary>
    Refutation Shorten(Refutation refutation);

    /// <summary>
    /// A rational bound on a·x over the node, or null if there is none: the exact maximum over a polyhedron, and one a
    /// little above it otherwise. The node must not be empty. The bound of <paramref name="direction"/> is ignored.
    /// </summary>
    Support? Maximize(Proofs.Row direction);
}

/// <summary>
/// a·x ≤ <paramref name="Value"/> over a node. The multiples add up to that row, less a part that holds over the ellipsoid.
/// </summary>
internal sealed record Support(Fraction Value, Multiple[] Reason);
