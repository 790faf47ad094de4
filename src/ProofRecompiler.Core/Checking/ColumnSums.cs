using System.Numerics;
using System.Runtime.CompilerServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// Sums of integer multiples of vectors' numerators, one for each column, in two's complement of one fixed width and in place:
/// adding allocates nothing. One instance serves one thread, sum after sum.
/// </summary>
[SkipLocalsInit]
internal sealed class ColumnSums(int dimension)
{
    // A column in use has its words at (slots[column] − 1) · width; the others have slot 0.
    private readonly int[] slots = new int[dimension];
    private ulong[] words = new ulong[256];
    private int width;

    /// <summary>The columns that have had an entry.</summary>
    public List<int> Columns { get; } = [];

    public bool AreZero => !words.AsSpan(0, Columns.Count * width).ContainsAnyExcept(0UL);

    /// <summary>Whether a · b = c · d, for positive b and d.</summary>
    public static bool AreEqualProducts(Integer a, Integer b, Integer c, Integer d)
    {
        if (a.Sign != c.Sign || a.IsZero)
        {
            return a.Sign == c.Sign;
        }

        if (a.IsSmall && b.IsSmall && c.IsSmall && d.IsSmall)
        {
            return Math.BigMul(a.Small, b.Small) == Math.BigMul(c.Small, d.Small);
        }

        int split = a.Magnitude(out _).Length + b.Magnitude(out _).Length;
        int length = split + c.Magnitude(out _).Length + d.Magnitude(out _).Length;
        if (length > 64)
        {
            return a * b == c * d;
        }

        Span<ulong> products = stackalloc ulong[64];
        Span<ulong> first = products[..split];
        Span<ulong> second = products[split..length];
        Limbs.Multiply(a.Magnitude(out _), b.Magnitude(out _), first);
        Limbs.Multiply(c.Magnitude(out _), d.Magnitude(out _), second);
        return Limbs.Compare(first[..Limbs.Length(first)], second[..Limbs.Length(second)]) == 0;
    }

    /// <summary>
    /// Starts sums of at most this many products, in each of which the two factors have at most this many bits together.
    /// </summary>
    public void Clear(int productBits, int products)
    {
        words.AsSpan(0, Columns.Count * width).Clear();
        foreach (int column in Columns)
        {
            slots[column] = 0;
        }

        Columns.Clear();

        // Room for the carries and the sign. The operands' words then number at most width + 1 together.
        width = ((productBits + BitOperations.Log2((uint)products) + 2) / 64) + 1;
    }

    /// <summary>Adds factor · vector.Values.</summary>
    public void Add(ViprVector vector, Integer factor)
    {
        ReadOnlySpan<ulong> size = factor.Magnitude(out _);
        int[] columns = vector.Columns;
        Integer[] values = vector.Values;
        for (int k = 0; k < columns.Length; k++)
        {
            Span<ulong> sum = Slot(columns[k]);
            if (width == 1)
            {
                sum[0] += (ulong)(factor.Small * values[k].Small);
                continue;
            }

            bool subtract = (factor.Small ^ values[k].Small) < 0;
            foreach (ulong word in values[k].Magnitude(out _))
            {
                // A carry out of the top word is dropped, as two's complement wants.
                ulong carry = subtract ? Limbs.SubtractProduct(sum, size, word) : Limbs.AddProduct(sum, size, word);
                for (int i = size.Length; i < sum.Length; i++)
                {
                    ulong before = sum[i];
                    sum[i] = subtract ? before - carry : before + carry;
                    carry = (subtract ? before < carry : sum[i] < carry) ? 1UL : 0UL;
                }

                sum = sum[1..];
            }
        }
    }

    /// <summary>Returns a column's sum, and sets it to zero.</summary>
    public Integer Take(int column)
    {
        if (slots[column] == 0)
        {
            return default;
        }

        Span<ulong> sum = Slot(column);
        if (width == 1)
        {
            (long small, sum[0]) = ((long)sum[0], 0);
            return small;
        }

        bool isNegative = (long)sum[^1] < 0;
        if (isNegative)
        {
            Limbs.Negate(sum);
        }

        var value = Integer.FromMagnitude(isNegative ? -1 : 1, sum);
        sum.Clear();
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<ulong> Slot(int column)
    {
        int slot = slots[column] is > 0 and var open ? open : Open(column);
        return words.AsSpan((slot - 1) * width, width);
    }

    private int Open(int column)
    {
        Columns.Add(column);
        if (checked(Columns.Count * width) > words.Length)
        {
            Array.Resize(ref words, checked(2 * Columns.Count * width));
        }

        return slots[column] = Columns.Count;
    }
}
