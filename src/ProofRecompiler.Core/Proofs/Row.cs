using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>
/// An immutable inequality a·x ≤ b, or a·x &lt; b where strict, as sparse integers over one denominator:
/// a = <see cref="Values"/> / <see cref="Denominator"/> and b = <see cref="Bound"/> / <see cref="Denominator"/>.
/// Columns ascend, no value is zero, and the denominator is the least positive one, so equal rows have equal fields.
/// </summary>
internal sealed class Row(int[] columns, Integer[] values, Integer bound, Integer denominator, bool isStrict = false)
    : IEquatable<Row>
{
    public int[] Columns { get; } = columns;

    public Integer[] Values { get; } = values;

    public Integer Bound { get; } = bound;

    public Integer Denominator { get; } = denominator;

    public bool IsStrict { get; } = isStrict;

    public int Count => Columns.Length;

    /// <summary>b.</summary>
    public Fraction Rhs => Fraction.Of(Bound, Denominator);

    /// <summary>Whether the row reads 0 ≤ negative, or 0 &lt; 0.</summary>
    public bool IsContradiction => Count == 0 && (Bound.Sign < 0 || (Bound.IsZero && IsStrict));

    public static Row Of(SparseVector a, Fraction b, bool isStrict = false)
    {
        Integer denominator = b.Denominator;
        foreach (Fraction value in a.Values)
        {
            denominator = Integer.Lcm(denominator, value.Denominator);
        }

        var values = new Integer[a.Count];
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = a.Values[k].Numerator * (denominator / a.Values[k].Denominator);
        }

        return new(a.Columns, values, b.Numerator * (denominator / b.Denominator), denominator, isStrict);
    }

    /// <summary>The k-th non-zero entry of a.</summary>
    public Fraction Coefficient(int k) => Fraction.Of(Values[k], Denominator);

    /// <summary>a.</summary>
    public SparseVector Direction() => new(Columns, Array.ConvertAll(Values, value => Fraction.Of(value, Denominator)));

    /// <summary>The same a with another b.</summary>
    public Row WithRhs(Fraction b) =>
        Denominator.IsOne && b.IsInteger ? new(Columns, Values, b.Numerator, 1, IsStrict) : Of(Direction(), b, IsStrict);

    /// <summary>−a·x ≤ −b, never strict: the other half of an equality.</summary>
    public Row Reversed() => new(Columns, NegatedValues(), -Bound, Denominator);

    /// <summary>The row that holds exactly where this one fails: the right edge of a lemma.</summary>
    public Row Negation() => new(Columns, NegatedValues(), -Bound, Denominator, !IsStrict);

    /// <summary>−a·x ≤ −b−1: the right edge of a branch.</summary>
    public Row IntegerComplement() => new(Columns, NegatedValues(), -Bound - Denominator, Denominator);

    /// <summary>a·x − b, for a point with one value a variable.</summary>
    public Fraction Excess(ReadOnlySpan<Fraction> point)
    {
        Fraction sum = -Bound;
        for (int k = 0; k < Count; k++)
        {
            sum += Values[k] * point[Columns[k]];
        }

        return sum / Denominator;
    }

    public bool Equals(Row? other) =>
        other is not null
        && Bound == other.Bound
        && Denominator == other.Denominator
        && IsStrict == other.IsStrict
        && Columns.AsSpan().SequenceEqual(other.Columns)
        && Values.AsSpan().SequenceEqual(other.Values);

    public override bool Equals(object? obj) => Equals(obj as Row);

    public override int GetHashCode()
    {
        int hash = Bound.GetHashCode();
        for (int k = 0; k < Count; k++)
        {
            hash = HashCode.Combine(hash, Columns[k], Values[k].GetHashCode());
        }

        return hash;
    }

    private Integer[] NegatedValues() => Array.ConvertAll(Values, value => -value);
}
