using System.Runtime.InteropServices;

namespace ProofRecompiler.Checking;

/// <summary>
/// Proposes multipliers for an incomplete step from the given rows and the active ones, or null. It is not trusted.
/// </summary>
internal delegate ViprTerm[]? ViprCompleter(ViprLedger ledger, ViprRow stated, int[] active);

/// <summary>
/// The part of checking a VIPR certificate that goes in order: each step's assumptions, the completion of weak and
/// incomplete steps, and whether the claim is proved.
/// </summary>
internal sealed class ViprLedger
{
    private readonly ViprBounds global;
    private readonly ViprBounds local;
    private readonly ViprRules rules;
    private readonly ViprCompleter? completer;
    private readonly bool keepsCites;
    private readonly List<int> cited = [];
    private readonly List<int> taken = [];

    /// <param name="claim">What is to be proved.</param>
    /// <param name="given">The rows of the CON section.</param>
    /// <param name="completer">Without one, an incomplete step is a fault.</param>
    /// <param name="keepsCites">Whether to fill in <see cref="ViprStep.Cites"/> and <see cref="Completions"/>.</param>
    public ViprLedger(ViprClaim claim, IEnumerable<ViprRow> given, ViprCompleter? completer, bool keepsCites)
    {
        (Claim, this.completer, this.keepsCites) = (claim, completer, keepsCites);
        (global, local, rules) = (new(claim.Problem.Dimension), new(claim.Problem.Dimension), new(claim, Steps));
        foreach (ViprRow row in given)
        {
            Steps.Add(new(row, ViprRule.Given));
            Conclude(Steps.Count - 1);
        }
    }

    public ViprClaim Claim { get; }

    /// <summary>All constraints by index, the given ones first. The reader appends them before it settles them.</summary>
    public List<ViprStep> Steps { get; } = [];

    /// <summary>
    /// The first constraint that proves the claim with no fault behind it; failing that the last with one; or −1.
    /// </summary>
    public int Proving { get; private set; } = -1;

    /// <summary>The last step that would prove the claim but for its assumptions, or −1.</summary>
    public int Conditional { get; private set; } = -1;

    public bool IsProved => Claim.Goal is null || (Proving >= 0 && !Steps[Proving].Is(ViprFindings.Tainted));

    public int WeakSteps { get; private set; }

    public int IncompleteSteps { get; private set; }

    /// <summary>The multipliers found for incomplete steps.</summary>
    public Dictionary<int, ViprTerm[]> Completions { get; } = [];

    /// <summary>Settles the next step, and returns null or why it does not follow.</summary>
    /// <param name="index">Its index.</param>
    /// <param name="cites">The indices of its terms, or what its uns or incomplete reason lists.</param>
    /// <param name="fault">What <see cref="ViprRules"/> said of it.</param>
    /// <param name="shortfall">What a weak step lacks.</param>
    /// <param name="localBounds">The constraints that a weak step offers as bounds.</param>
    public string? Settle(
        int index,
        ReadOnlySpan<int> cites,
        string? fault,
        ViprShortfall? shortfall,
        ReadOnlySpan<int> localBounds
    )
    {
        ViprStep step = Steps[index];
        if (shortfall is not null)
        {
            fault = CompleteWeak(step, shortfall, localBounds);
            cited.Clear();
            cited.AddRange(cites);
            cited.AddRange(fault is null ? CollectionsMarshal.AsSpan(taken) : localBounds);
            cites = CollectionsMarshal.AsSpan(cited);
        }
        else if (step.Rule == ViprRule.Incomplete)
        {
            ViprTerm[]? terms = completer?.Invoke(this, step.Row, cites.ToArray());
            fault =
                terms is null || !Array.TrueForAll(terms, term => (uint)term.Index < index)
                    ? $"it states {step.Row.ToText(Claim.Problem.Variables)}, "
                        + "which no combination of the problem's rows and the active ones gives"
                    : rules.Combination(step, terms);
            cites = fault is null ? Array.ConvertAll(terms!, term => term.Index) : cites;
            if (keepsCites && fault is null)
            {
                Completions[index] = terms!;
            }
        }

        WeakSteps += step.Rule == ViprRule.Weak ? 1 : 0;
        IncompleteSteps += step.Rule == ViprRule.Incomplete ? 1 : 0;
        step.Findings |= fault is null ? ViprFindings.None : ViprFindings.Faulty | ViprFindings.Tainted;
        step.Cites = keepsCites ? cites.ToArray() : step.Cites;
        Inherit(index, cites);
        Conclude(index);
        return fault;
    }

    /// <summary>
    /// Takes the step that would prove the claim but for its assumptions as one that rests on faults: those assumptions.
    /// It needs the steps' cites, and returns the assumptions. The claim stays unproved.
    /// </summary>
    public List<int> DoubtOpenAssumptions()
    {
        List<int> open = [];
        Steps[Proving = Conditional].Assumptions!.CopyTo(open);
        open.ForEach(index => Steps[index].Findings |= ViprFindings.Faulty | ViprFindings.Tainted);
        for (int index = open[0]; index <= Proving; index++)
        {
            foreach (int cited in Steps[index].Cites)
            {
                Steps[index].Findings |= Steps[cited].Findings & ViprFindings.Tainted;
            }
        }

        return open;
    }

    /// <summary>Local bounds bring assumptions with them, so they come second.</summary>
    private string? CompleteWeak(ViprStep step, ViprShortfall shortfall, ReadOnlySpan<int> localBounds)
    {
        if (global.Complete(step, shortfall, null, taken))
        {
            return null;
        }

        local.Clear();
        foreach (int index in localBounds)
        {
            local.Offer(index, Steps[index].Row);
        }

        return global.Complete(step, shortfall, local, taken)
            ? null
            : global.Explain(step.Row, shortfall, local, Claim.Problem.Variables);
    }

    private void Inherit(int index, ReadOnlySpan<int> cites)
    {
        ViprStep step = Steps[index];
        ViprAssumptions? assumptions = step.Rule == ViprRule.Assume ? ViprAssumptions.Of(index) : null;
        ViprFindings findings = ViprFindings.None;
        bool unsplits = step.Rule == ViprRule.Unsplit;
        for (int k = 0; k < cites.Length; k += unsplits ? 2 : 1)
        {
            ViprStep source = Steps[cites[k]];
            assumptions = ViprAssumptions.Union(
                assumptions,
                unsplits ? ViprAssumptions.Without(source.Assumptions, cites[k + 1]) : source.Assumptions
            );
            findings |= source.Findings;
        }

        step.Assumptions = assumptions;
        step.Findings |= findings & ViprFindings.Tainted;
    }

    private void Conclude(int index)
    {
        ViprStep step = Steps[index];
        if (step.Assumptions is null && !step.Is(ViprFindings.Tainted))
        {
            global.Offer(index, step.Row);
        }

        if (!IsProved && step.Row.Dominates(Claim.Goal!.Value))
        {
            _ = step.Assumptions is null ? Proving = index : Conditional = index;
        }
    }
}
