using System.Collections.Immutable;
using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>A step under one meaning of its assumptions.</summary>
internal sealed class PlacedStep(BranchPoint site, PlacedStep? next)
{
    /// <summary>The lowest site above all its uses so far.</summary>
    public BranchPoint Point { get; set; } = site;

    /// <summary>Another instance of the same step.</summary>
    public PlacedStep? Next { get; } = next;

    /// <summary>The edge a·x ≤ b that a cut or lemma gives, once it is placed.</summary>
    public Inequality? AtMost { get; set; }

    /// <summary>The edge −a·x ≤ −b, likewise.</summary>
    public Inequality? AtLeast { get; set; }
}

/// <summary>
/// Which edge an assumption, a cut or a lemma stands for at a site. One asm step may serve many uns steps, so a step that
/// rests on it has an instance for each. Once the tree is built, any thread may ask.
/// </summary>
internal sealed class Placement(List<ViprStep> steps)
{
    private readonly BranchPoint?[] firstBinding = new BranchPoint?[steps.Count];
    private readonly PlacedStep?[] instancesOf = new PlacedStep?[steps.Count];

    // Nearly every instance has no context, and those are found by their step alone.
    private readonly PlacedStep?[] plain = new PlacedStep?[steps.Count];
    private readonly Dictionary<(int Step, BranchPoint Context), PlacedStep?> inContext = [];

    /// <summary>Lets the edge above a new site stand for an assumption, there and below.</summary>
    public void Bind(int assumption, BranchPoint site)
    {
        if ((firstBinding[assumption] ??= site) != site)
        {
            site.Rebound = (site.Rebound ?? ImmutableDictionary<int, BranchPoint>.Empty).SetItem(assumption, site);
        }
    }

    /// <summary>
    /// The nearest site above that binds an assumption. A first binding is never below a later one. Only a fault leaves none.
    /// </summary>
    public BranchPoint? BindingOf(int assumption, BranchPoint site) =>
        site.Rebound is not null && site.Rebound.TryGetValue(assumption, out BranchPoint? nearer) ? nearer : firstBinding[assumption];

    /// <summary>Notes that a step's row is needed at a site.</summary>
    public void Use(int step, BranchPoint site)
    {
        ref PlacedStep? instance = ref Context(step, site) is { } context
            ? ref CollectionsMarshal.GetValueRefOrAddDefault(inContext, (step, context), out _)
            : ref plain[step];
        if (instance is null)
        {
            instance = instancesOf[step] = new(site, instancesOf[step]);
        }
        else
        {
            instance.Point = BranchPoint.Meet(instance.Point, site);
        }
    }

    public PlacedStep InstanceAt(int step, BranchPoint site) =>
        (Context(step, site) is { } context ? inContext[(step, context)] : plain[step])!;

    /// <summary>The head of the list of a step's instances.</summary>
    public PlacedStep? InstancesOf(int step) => instancesOf[step];

    /// <summary>
    /// The site, or the one outside its lemma's proof if the step needs nothing from inside: nested lemmas are hard to write.
    /// </summary>
    public BranchPoint OutsideLemma(int step, BranchPoint site) =>
        site.LemmaSite is { } outside
        && AssumptionsOf(step).TrueForAll(assumption => !(BindingOf(assumption, site)?.Depth > outside.Depth))
            ? outside
            : site;

    /// <summary>The deepest later binding of any of the step's assumptions, which settles what they all mean.</summary>
    private BranchPoint? Context(int step, BranchPoint site)
    {
        if (site.Rebound is null || steps[step].Assumptions is null)
        {
            return null;
        }

        BranchPoint? deepest = null;
        foreach (int assumption in AssumptionsOf(step))
        {
            deepest =
                site.Rebound.TryGetValue(assumption, out BranchPoint? binding) && binding.Depth > (deepest?.Depth ?? -1)
                    ? binding
                    : deepest;
        }

        return deepest;
    }

    private List<int> AssumptionsOf(int step)
    {
        List<int> assumptions = [];
        steps[step].Assumptions?.CopyTo(assumptions);
        return assumptions;
    }
}
