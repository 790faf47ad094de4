using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Numbers the steps of a certificate on from the problem's rows. It keeps only their sides, and hands the steps on in batches.
/// </summary>
/// <param name="problem">What the steps are about.</param>
/// <param name="isWeak">Whether lin steps leave out their multipliers on bounds, wherever that is shorter.</param>
internal sealed class StepList(Problem problem, bool isWeak)
{
    private const int MostKeysOnStack = 1024;

    /// <summary>A batch ends after about so many steps and multipliers.</summary>
    private const int BatchLength = 1 << 17;

    private readonly List<sbyte> sides = [.. problem.Constraints.Select(row => (sbyte)(row.Sense == Sense.AtLeast ? -1 : 1))];
    private readonly List<Step> batch = [];
    private long batchLength;

    public Problem Problem => problem;

    public bool IsWeak => isWeak;

    /// <summary>The number of the problem's rows.</summary>
    public int Given { get; } = problem.Constraints.Length;

    public int Count => sides.Count;

    /// <summary>Takes each batch. It must not keep the list.</summary>
    public Action<List<Step>> Consumer { get; set; } = _ => { };

    public Step Add(Step step)
    {
        Number(step);
        batch.Add(step);
        batchLength += step.Rule == ViprRule.Assume ? 0 : 1 + step.Terms.Length;
        if (batchLength > BatchLength)
        {
            Flush();
        }

        return step;
    }

    /// <summary>Gives a step its number, without putting it into a batch.</summary>
    public void Number(Step step)
    {
        step.Number = Count;
        sides.Add((sbyte)step.Side);
    }

    public void Flush()
    {
        Consumer(batch);
        batch.Clear();
        batchLength = 0;
    }

    public int SideOf(int number) => sides[number];

    /// <summary>Whether a weak step leaves the row's multiplier to the checker at no cost.</summary>
    public bool IsFree(Inequality row) => isWeak && row.Kind == RowKind.Constraint && row.Index < Given && row.Row.Count == 1;

    /// <summary>The terms that a lin step spells out.</summary>
    public Multiple[] Written(Multiple[] terms) => isWeak ? Array.FindAll(terms, term => !IsFree(term.Of)) : terms;

    public Fraction DivisorOf(Step step) => step.Divisor ??= TextCost.BestScale(Written(step.Terms));

    /// <summary>The multiples that a lin or rnd step cites: at their final scale, by number, and one for each.</summary>
    public ReadOnlySpan<Citation> CitationsOf(Step step)
    {
        // A key holds a number above the position of its term.
        Multiple[] stated = step.Terms;
        Fraction divisor = DivisorOf(step);
        Span<long> keys = stated.Length <= MostKeysOnStack ? stackalloc long[stated.Length] : new long[stated.Length];
        int cited = 0;
        for (int k = 0; k < stated.Length; k++)
        {
            keys[cited] = ((long)step.Numbers[k] << 32) + k;
            cited += step.Cites(k) ? 1 : 0;
        }

        keys[..cited].Sort();
        var citations = new Citation[cited + step.OnSums.Length];
        bool divides = divisor != 1;
        int count = 0;
        for (int k = 0; k < cited; k++)
        {
            ref readonly Multiple term = ref stated[(int)keys[k]];
            int number = (int)(keys[k] >> 32);
            Fraction factor = divides ? term.Factor / divisor : term.Factor;

            // Two edges of a path can be one step, and a reason may cite it only once.
            if (count > 0 && citations[count - 1].Number == number)
            {
                factor += citations[--count].Factor;
            }

            citations[count++] = new(number, term.Of.Row, factor);
        }

        foreach ((Step sum, Fraction factor) in step.OnSums)
        {
            citations[count++] = new(sum.Number, sum.Row, factor);
        }

        return citations.AsSpan(0, count);
    }
}
