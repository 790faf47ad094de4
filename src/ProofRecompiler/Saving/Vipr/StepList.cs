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
    public Multiple[] Terms { get; init; } = [];

    /// <summary>By position, the terms that the step leaves to sums; null for none.</summary>
    public bool[]? IsSummed { get; set; }

    /// <summary>Its multiples of those sums, at their final scale.</summary>
    public Multiple[] OnSums { get; set; } = [];

    /// <summary>The row among the terms that the step contradicts, and so does not cite.</summary>
    public Inequality? Negation { get; init; }

    /// <summary>What the multipliers are divided by. Null for an absurd sum, which holds at any scale.</summary>
    public Fraction? Divisor { get; set; }

    /// <summary>The i₁, l₁, i₂, l₂ of an uns.</summary>
    public int[] Sides { get; init; } = [];

    /// <summary>Further steps that go just before this one in the file.</summary>
    public List<int>? Preamble { get; set; }

    public bool IsAbsurd => ReferenceEquals(Row, Absurdity);

    /// <summary>Whether the reason cites the term at this position.</summary>
    public bool Cites(int position) => Terms[position].Of != Negation && IsSummed?[position] != true;
}

/// <summary>
/// The steps of a certificate, numbered on from the problem's rows. An edge of the tree stands for the step whose number is its
/// <see cref="Inequality.Index"/>, and the goal row for the first step, which is then the cutoff.
/// </summary>
/// <param name="problem">What the steps are about.</param>
/// <param name="isWeak">Whether lin steps leave out their multipliers on bounds, wherever that is shorter.</param>
internal sealed class StepList(Problem problem, bool isWeak)
{
    private const int MostKeysOnStack = 1024;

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

    public Fraction DivisorOf(Step step) => step.Divisor ??= TextCost.BestScale(Written(step.Terms));

    /// <summary>Visits the number of each earlier step that a step cites.</summary>
    public void ForEachSource(Step step, Action<int> visit)
    {
        Array.ForEach(step.Sides, visit);
        for (int k = 0; k < step.Terms.Length; k++)
        {
            if (step.Cites(k) && NumberOf(step.Terms[k].Of) is var number && number >= Given)
            {
                visit(number);
            }
        }

        foreach (Multiple term in step.OnSums)
        {
            visit(term.Of.Index);
        }
    }

    /// <summary>The multiples that a lin or rnd step cites: at their final scale, by number, and one for each.</summary>
    public ReadOnlySpan<Multiple> TermsOf(Step step)
    {
        // A key holds a number above the position of its term.
        (Multiple[] stated, Fraction divisor) = (step.Terms, DivisorOf(step));
        Span<long> keys = stated.Length <= MostKeysOnStack ? stackalloc long[stated.Length] : new long[stated.Length];
        (int cited, bool divides) = (0, divisor != 1);
        for (int k = 0; k < stated.Length; k++)
        {
            keys[cited] = ((long)NumberOf(stated[k].Of) << 32) + k;
            cited += step.Cites(k) ? 1 : 0;
        }

        keys[..cited].Sort();
        (var terms, int count) = (new Multiple[cited + step.OnSums.Length], 0);
        for (int k = 0; k < cited; k++)
        {
            // Two edges of a path can be one step, and a reason may cite it only once.
            ref readonly Multiple term = ref stated[(int)keys[k]];
            Fraction factor = divides ? term.Factor / divisor : term.Factor;
            factor = k > 0 && keys[k - 1] >> 32 == keys[k] >> 32 ? factor + terms[--count].Factor : factor;
            terms[count++] = new(term.Of, factor);
        }

        step.OnSums.CopyTo(terms, count);
        return terms.AsSpan(0, count + step.OnSums.Length);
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
