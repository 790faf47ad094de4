using System.Collections.Concurrent;
using ProofRecompiler.Checking;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// The steps behind a checked certificate's claim, which are often a small part of it. The others are let go. Any thread may ask.
/// </summary>
internal sealed class SolverSteps
{
    private static readonly ViprStep Unused = new(new(ViprVector.Zero, 0, 0), ViprRule.Linear);
    private static readonly Limits Checked = Limits.None with { MaxExponent = int.MaxValue };

    private readonly ConcurrentStack<Tools> idleTools = [];
    private readonly ViprSteps steps;
    private readonly StepArchive archive;
    private readonly int[]?[] cites;
    private readonly int given;
    private readonly int madeUp;

    /// <summary>
    /// Where no step proves the claim, one that does so under assumptions is taken, and those count as faults. Failing that, a
    /// faulty step is made up, which cites all that is known without assumptions.
    /// </summary>
    public SolverSteps(ViprLedger ledger, StepArchive archive)
    {
        (Claim, this.archive, given, madeUp) = (
            ledger.Claim,
            archive,
            ledger.Claim.Problem.Constraints.Length,
            ledger.Steps.Count
        );
        Proving =
            ledger.Proving >= 0 ? ledger.Proving
            : ledger.Conditional >= 0 ? ledger.Conditional
            : madeUp;
        (cites, var isUsed) = (new int[Proving + 1][], new bool[Math.Max(given, Proving + 1)]);
        isUsed.AsSpan(0, given).Fill(true);
        isUsed[Proving] = true;
        for (int index = Proving; index >= given; index--)
        {
            if (isUsed[index])
            {
                cites[index] =
                    index < madeUp
                        ? archive.CitesOf(index - given)
                        : [.. ledger.Steps.InOrder().Index().Skip(given).Where(IsSure).Select(step => step.Index)];
                Array.ForEach(cites[index]!, cited => isUsed[cited] = true);
            }
        }

        steps = new(Claim.Objective);
        ViprStep last = new(Claim.Goal!.Value, ViprRule.Linear) { Findings = Doubtful };
        foreach ((bool isKept, ViprStep step) in isUsed.Zip(ledger.Steps.InOrder().Append(last)))
        {
            steps.Add(isKept ? step : Unused);
        }

        List<int> open = [];
        steps[Proving].Assumptions?.CopyTo(open);
        foreach (int index in open)
        {
            steps[index].Findings |= Doubtful;
            string cause = $"no uns step discharges {steps[index].Row.ToText(Claim.Problem.Variables)}";
            Gaps.Add(new(index, $"the assumption of line {steps[index].Line}", cause));
        }

        Gaps.AddRange(Proving == madeUp ? [new(madeUp, "the last step", "it is missing")] : []);
        for (int index = open.FirstOrDefault(Proving + 1); index <= Proving; index++)
        {
            Array.ForEach(CitesOf(index), cited => steps[index].Findings |= steps[cited].Findings & ViprFindings.Tainted);
        }

        static bool IsSure((int, ViprStep Step) at) => at.Step.Assumptions is null && !at.Step.Is(ViprFindings.Tainted);
    }

    public ViprClaim Claim { get; }

    /// <summary>The step that states the claim, and the last one here.</summary>
    public int Proving { get; }

    /// <summary>The assumptions that it still rests on, or that it is made up.</summary>
    public List<ViprFault> Gaps { get; } = [];

    public int Count => steps.Count;

    private static ViprFindings Doubtful => ViprFindings.Faulty | ViprFindings.Tainted;

    public ViprStep this[int index] => steps[index];

    public bool IsUsed(int index) => index <= Proving && cites[index] is not null;

    /// <summary>The constraints that the reason cites, with those that complete it; i₁, l₁, i₂, l₂ for uns.</summary>
    public int[] CitesOf(int index) => cites[index] ?? [];

    /// <summary>The multipliers of a lin or rnd step that follows, with those that complete it.</summary>
    public List<ViprTerm> TermsOf(int index)
    {
        (ViprStep step, int[] cited) = (steps[index], CitesOf(index));
        if (step.Rule == ViprRule.Incomplete || index == madeUp)
        {
            return [.. archive.Completions.GetValueOrDefault(index) ?? []];
        }

        Tools tools = idleTools.TryPop(out Tools? idle) ? idle : new(new(Claim, Checked), new(Claim.Problem.Dimension, steps));
        tools.Parser.ReadReason(archive.ReasonOf(index - given), new(0, 0) { Step = step }, index);
        List<ViprTerm> terms = new(cited.Length);
        terms.AddRange(tools.Parser.Terms);
        if (terms.Count < cited.Length)
        {
            ViprShortfall shortfall = tools.Sum.Shortfall(tools.Parser.Terms, step.Row.Left);
            foreach ((_, Integer lack, Integer divisor) in shortfall.Lacks)
            {
                ViprVector left = steps[cited[terms.Count]].Row.Left;
                Integer numerator = lack * left.DenominatorAt(0) * left.Values[0].Sign;
                terms.Add(new(cited[terms.Count], numerator, shortfall.Denominator * divisor * Integer.Abs(left.Values[0])));
            }
        }

        idleTools.Push(tools);
        return terms;
    }

    private sealed record Tools(ViprStepParser Parser, ViprSum Sum);
}
