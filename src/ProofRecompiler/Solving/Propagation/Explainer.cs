using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Propagation;

/// <summary>
/// Gives the exact certificate for a row that a node's bounds violate. It starts from that row and goes back along the trail. A
/// bound that the sum needs is passed over if a weaker one will do, replaced by its reason if it is inlined, and cited otherwise.
/// </summary>
internal sealed class Explainer(Domain domain)
{
    private readonly Fraction[] sum = new Fraction[domain.Rules.IsInteger.Length];
    private readonly List<int> touched = [];
    private readonly MultipleSum terms = new();

    /// <summary>The places of the bounds that the sum may need, the latest first.</summary>
    private readonly PriorityQueue<int, int> due = new();
    private Fraction total;
    private bool isStrict;

    /// <summary>Roughly the operations so far.</summary>
    public long Work { get; private set; }

    /// <summary>Null where floating point was wrong about the row.</summary>
    /// <param name="row">The row.</param>
    /// <param name="opposite">A further bound on one of its variables, which the domain does not hold.</param>
    /// <param name="inlinesFrom">From this place on, every bound that needs no rounding is replaced by its reason.</param>
    public Refutation? Explain(DomainRow row, Inequality? opposite = null, int inlinesFrom = int.MaxValue)
    {
        total = 0;
        isStrict = false;
        Add(row.Source, row.Sign);
        if (opposite is not null)
        {
            Cancel(opposite, opposite.Row.Columns[0]);
        }

        double spare = Shortfall() - row.Tolerance;
        Await(row.Source.Row.Columns, domain.Count);
        for (int last = -1; due.TryDequeue(out int i, out _); last = i)
        {
            Fact fact = domain.Facts[i];
            int column = fact.Literal >> 1;
            if (i == last || sum[column].Sign != -Fact.SideOf(fact.Literal))
            {
                continue;
            }

            double loss = Math.Abs(sum[column].ToDouble()) * ((fact.Weaker?.Limit ?? double.PositiveInfinity) - fact.Limit);
            if (loss < spare)
            {
                spare -= loss;
                Await([column], i);
            }
            else
            {
                bool isReplaced = fact.IsInlined || (i >= inlinesFrom && fact.IsExact);
                Cancel(isReplaced ? fact.Reason!.Source : domain.EdgeOf(fact), column);
                Await(isReplaced ? fact.Reason!.Source.Row.Columns : [], i);
            }
        }

        bool isContradiction = CancelRest() && total.Sign < (isStrict ? 1 : 0);
        Multiple[] multiples = terms.Take();
        Work += 300 + (30 * touched.Count);
        touched.ForEach(column => sum[column] = 0);
        touched.Clear();
        return isContradiction ? new Refutation(multiples).Coprime() : null;
    }

    /// <summary>Queues the latest bound before a place that each of these variables needs to cancel.</summary>
    private void Await(ReadOnlySpan<int> columns, int before)
    {
        foreach (int column in columns)
        {
            int sign = sum[column].Sign;
            if (sign != 0 && domain.BoundBefore(Fact.LiteralOf(column, -sign), before) is { Position: >= 0 } bound)
            {
                due.Enqueue(bound.Position, -bound.Position);
            }
        }
    }

    /// <summary>Roughly by how much the domain's bounds violate the sum.</summary>
    private double Shortfall()
    {
        double shortfall = -total.ToDouble();
        foreach (int column in touched)
        {
            if (sum[column] is { IsZero: false } entry)
            {
                shortfall -= Math.Abs(entry.ToDouble()) * domain.Limits[Fact.LiteralOf(column, -entry.Sign)];
            }
        }

        return shortfall;
    }

    /// <summary>Cancels what is left with the stated bounds. Returns false if one is missing.</summary>
    private bool CancelRest()
    {
        for (int k = 0; k < touched.Count; k++)
        {
            if (sum[touched[k]].Sign is not 0 and var sign)
            {
                if (domain.Rules.Bounds[Fact.LiteralOf(touched[k], -sign)] is not { } bound)
                {
                    return false;
                }

                Cancel(bound.Edge!, touched[k]);
            }
        }

        return true;
    }

    private void Cancel(Inequality source, int column)
    {
        Row row = source.Row;
        Integer value = row.Values[row.Count == 1 ? 0 : Array.BinarySearch(row.Columns, column)];
        Add(
            source,
            value.IsOne ? -sum[column]
                : (-value).IsOne ? sum[column]
                : -sum[column] / value
        );
    }

    /// <summary>Adds a multiple of a row without its denominator.</summary>
    private void Add(Inequality source, Fraction factor)
    {
        Row row = source.Row;
        for (int k = 0; k < row.Count; k++)
        {
            ref Fraction entry = ref sum[row.Columns[k]];
            if (entry.IsZero)
            {
                touched.Add(row.Columns[k]);
            }

            entry += factor * row.Values[k];
        }

        total += factor * row.Bound;
        isStrict |= row.IsStrict;
        terms.Add(source, factor * row.Denominator);
        Work += 60;
    }
}
