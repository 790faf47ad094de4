using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>A step to be written. Its row and multipliers are held as for rows with ≤; the text gets the signs.</summary>
/// <param name="Rule">asm, lin, rnd or uns.</param>
/// <param name="Row">What it derives.</param>
/// <param name="Side">1 to state the row with ≤, and −1 to state its negation with ≥.</param>
internal sealed record Step(ViprRule Rule, Row Row, int Side)
{
    /// <summary>0 ≤ −1.</summary>
    public static Row Absurdity { get; } = new([], [], -1, 1);

    /// <summary>The certificate behind a lin or rnd, which is shared with its leaf and not copied.</summary>
    public Multiple[] Terms { get; set; } = [];

    /// <summary>The row among the terms that the step contradicts, and so does not cite.</summary>
    public Inequality? Negation { get; init; }

    /// <summary>What the multipliers are divided by. Null for an absurd sum, which holds at any scale.</summary>
    public Fraction? Divisor { get; set; }

    /// <summary>The i₁, l₁, i₂, l₂ of an uns.</summary>
    public int[] Sides { get; init; } = [];

    /// <summary>Further steps that go just before this one in the file.</summary>
    public List<int>? Preamble { get; set; }

    public bool IsAbsurd => ReferenceEquals(Row, Absurdity);
}

/// <summary>
/// The steps of a certificate, numbered on from the problem's rows. An edge of the tree stands for the step whose number is its
/// <see cref="Inequality.Index"/>, and the goal row for the first step, which is then the cutoff.
/// </summary>
/// <param name="problem">What the steps are about.</param>
/// <param name="isWeak">Whether lin steps leave out their multipliers on bounds, wherever that is shorter.</param>
internal sealed class StepList(Problem problem, bool isWeak)
{
    private readonly List<Step> steps = [];

    public Problem Problem => problem;

    public bool IsWeak => isWeak;

    /// <summary>The number of the problem's rows.</summary>
    public int Given { get; } = problem.Constraints.Length;

    public int Count => Given + steps.Count;

    /// <summary>The step that proves the claim. It states the claim's row itself, as viprchk wants.</summary>
    public int Last { get; set; }

    public Step this[int number] => steps[number - Given];

    public int Add(Step step)
    {
        steps.Add(step);
        return Count - 1;
    }

    public int NumberOf(Inequality row) => row.Source == RowSource.Goal ? Given : row.Index;

    public int SideOf(int number) =>
        number >= Given ? this[number].Side
        : problem.Constraints[number].Sense == Sense.AtLeast ? -1
        : 1;

    /// <summary>Whether a weak step leaves the row's multiplier to the checker at no cost.</summary>
    public bool IsFree(Inequality row) => isWeak && NumberOf(row) < Given && row.Row.Count == 1;

    /// <summary>The terms that a lin step spells out.</summary>
    public Multiple[] Written(Multiple[] terms) => isWeak ? Array.FindAll(terms, term => !IsFree(term.Of)) : terms;

    /// <summary>Visits the number of each earlier step that a step cites.</summary>
    public void ForEachSource(Step step, Action<int> visit)
    {
        Array.ForEach(step.Sides, visit);
        foreach ((Inequality row, _) in step.Terms.AsSpan())
        {
            if (row != step.Negation && NumberOf(row) >= Given)
            {
                visit(NumberOf(row));
            }
        }
    }

    /// <summary>The multiples that a lin or rnd step cites: at their final scale, by number, and one for each.</summary>
    public Span<Multiple> TermsOf(Step step)
    {
        Fraction divisor = step.Divisor ??= TextCost.BestScale(Written(step.Terms));
        Span<Multiple> terms = step.Terms.AsSpan().ToArray();
        Span<int> numbers = new int[terms.Length];
        for (int k = 0; k < terms.Length; k++)
        {
            numbers[k] = terms[k].Of == step.Negation ? int.MaxValue : NumberOf(terms[k].Of);
        }

        numbers.Sort(terms);
        int count = 0;
        for (int k = 0; k < terms.Length && numbers[k] < int.MaxValue; k++)
        {
            // Two edges of a path can be one step, and a reason may cite it only once.
            Fraction factor = divisor == 1 ? terms[k].Factor : terms[k].Factor / divisor;
            factor = k > 0 && numbers[k] == numbers[k - 1] ? factor + terms[--count].Factor : factor;
            terms[count++] = new(terms[k].Of, factor);
        }

        return terms[..count];
    }

    /// <summary>The steps that the last one rests on, in the file's order. Assumptions come first, where indices are short.</summary>
    public int[] Needed()
    {
        var isNeeded = new bool[Count];
        Action<int> need = number => isNeeded[number] = true;
        need(Last);
        for (int number = Last; number >= Given; number--)
        {
            if (isNeeded[number])
            {
                ForEachSource(this[number], need);
                this[number].Preamble?.ForEach(earlier => ForEachSource(this[earlier], need));
            }
        }

        return
        [
            .. Enumerable
                .Range(Given, Last + 1 - Given)
                .Where(number => isNeeded[number])
                .OrderBy(number => this[number].Rule != ViprRule.Assume)
                .SelectMany(number => this[number].Preamble?.Append(number) ?? [number]),
        ];
    }
}
