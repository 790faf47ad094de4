using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>A step under one meaning of its assumptions.</summary>
internal sealed class PlacedStep(BranchPoint point, PlacedStep? next)
{
    /// <summary>The lowest point above all its uses so far.</summary>
    public BranchPoint Point { get; set; } = point;

    /// <summary>Another placing of the same step.</summary>
    public PlacedStep? Next { get; } = next;

    /// <summary>The edge a·x ≤ b that a cut or lemma gives, once it is placed.</summary>
    public Inequality? AtMost { get; set; }

    /// <summary>The edge −a·x ≤ −b, likewise.</summary>
    public Inequality? AtLeast { get; set; }
}

/// <summary>
/// Which edge an assumption, a cut or a lemma stands for at a point. One asm step may serve many uns steps, so a step that
/// rests on it has a placing for each. Once the tree is built, any thread may ask.
/// </summary>
internal sealed class Placement(SolverSteps steps)
{
    private readonly BranchPoint?[] firstBinding = new BranchPoint?[steps.Count];
    private readonly PlacedStep?[] placingsOf = new PlacedStep?[steps.Count];

    // Nearly every placing has no context, and those are found by their step alone.
    private readonly PlacedStep?[] plain = new PlacedStep?[steps.Count];
    private readonly Dictionary<(int Step, BranchPoint Context), PlacedStep?> inContext = [];

    /// <summary>Lets the edge above a new point stand for an assumption, there and below.</summary>
    public void Bind(int assumption, BranchPoint point)
    {
        if ((firstBinding[assumption] ??= point) != point)
        {
            point.Rebound = (point.Rebound ?? ImmutableDictionary<int, BranchPoint>.Empty).SetItem(assumption, point);
        }
    }

    /// <summary>
    /// The nearest point above that binds an assumption. A first binding is never below a later one. Only a fault leaves none.
    /// </summary>
    public BranchPoint? BindingOf(int assumption, BranchPoint point) =>
        point.Rebound is not null && point.Rebound.TryGetValue(assumption, out BranchPoint? nearer)
            ? nearer
            : firstBinding[assumption];

    /// <summary>Notes that a step's row is needed at a point.</summary>
    public void Use(int step, BranchPoint point)
    {
        ref PlacedStep? placed = ref Context(step, point) is { } context
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(inContext, (step, context), out _)
            : ref plain[step];
        if (placed is null)
        {
            placed = placingsOf[step] = new(point, placingsOf[step]);
        }
        else
        {
            placed.Point = BranchPoint.Meet(placed.Point, point);
        }
    }

    public PlacedStep PlacedAt(int step, BranchPoint point) =>
        (Context(step, point) is { } context ? inContext[(step, context)] : plain[step])!;

    /// <summary>The head of the list of a step's placings.</summary>
    public PlacedStep? PlacingsOf(int step) => placingsOf[step];

    /// <summary>
    /// The point, or the one outside its lemma's proof if the step needs nothing from inside: nested lemmas are hard to write.
    /// </summary>
    public BranchPoint OutsideLemma(int step, BranchPoint point) =>
        point.LemmaPoint is { } outside
        && AssumptionsOf(step).TrueForAll(assumption => !(BindingOf(assumption, point)?.Depth > outside.Depth))
            ? outside
            : point;

    /// <summary>The deepest later binding of any of the step's assumptions, which settles what they all mean.</summary>
    private BranchPoint? Context(int step, BranchPoint point) =>
        point.Rebound is { } rebound && steps[step].Assumptions is not null
            ? AssumptionsOf(step).Select(assumption => rebound.GetValueOrDefault(assumption)).MaxBy(binding => binding?.Depth)
            : null;

    private List<int> AssumptionsOf(int step)
    {
        List<int> assumptions = [];
        steps[step].Assumptions?.CopyTo(assumptions);
        return assumptions;
    }
}
