using System.Runtime.InteropServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Checking;

/// <summary>
/// Sums of integer multiples of vectors whose entries have their own denominators. Each column is added up by itself, over
/// the product of just its denominators and with no gcd. One instance serves one thread, sum after sum.
/// </summary>
internal sealed class ColumnRatios(int dimension)
{
    // A column's entries form a linked list, in which links count from 1 and 0 is the end.
    private readonly int[] heads = new int[dimension];
    private readonly List<(int Next, int Summand, int Position)> entries = [];
    private readonly List<(ViprVector Vector, Integer Factor)> summands = [];
    private ulong[] scratch = [];

    /// <summary>The columns that have had an entry.</summary>
    public List<int> Columns { get; } = [];

    public bool Has(int column) => heads[column] != 0;

    public void Clear()
    {
        foreach (int column in Columns)
        {
            heads[column] = 0;
        }

        Columns.Clear();
        entries.Clear();
        summands.Clear();
    }

    public void Add(ViprVector vector, Integer factor)
    {
        int[] columns = vector.Columns;
        for (int k = 0; k < columns.Length; k++)
        {
            if (!Has(columns[k]))
            {
                Columns.Add(columns[k]);
            }

            entries.Add((heads[columns[k]], summands.Count, k));
            heads[columns[k]] = entries.Count;
        }

        summands.Add((vector, factor));
    }

    /// <summary>Returns a column's sum plus an integer, over a positive denominator, and sets the sum to zero.</summary>
    public (Integer Numerator, Integer Denominator) Take(int column, Integer whole)
    {
        ReadOnlySpan<(int Next, int Summand, int Position)> links = CollectionsMarshal.AsSpan(entries);
        (int divisorBits, int productBits) = (0, whole.BitLength);
        for (int link = heads[column]; link != 0; link = links[link - 1].Next)
        {
            (ViprVector vector, Integer factor) = summands[links[link - 1].Summand];
            divisorBits = checked(divisorBits + vector.Divisors![links[link - 1].Position].BitLength);
            productBits = Math.Max(productBits, factor.BitLength + vector.Bits);
        }

        // No value below exceeds (entries + 1) · 2^(productBits + divisorBits); the rest is room for unnormalized products.
        int room = (divisorBits / 64) + (productBits / 64) + 6;
        scratch = scratch.Length < 4 * room ? new ulong[8 * room] : scratch;
        var numerator = new Magnitude(scratch.AsSpan(0, room), whole);
        var denominator = new Magnitude(scratch.AsSpan(room, room), Integer.One);
        var term = new Magnitude(scratch.AsSpan(2 * room, room), Integer.Zero);
        Span<ulong> spare = scratch.AsSpan(3 * room, room);
        int sign = whole.Sign;
        for (int link = heads[column]; link != 0; link = links[link - 1].Next)
        {
            (_, int summand, int position) = links[link - 1];
            (ViprVector vector, Integer factor) = summands[summand];
            (Integer value, Integer divisor) = (vector.Values[position], vector.Divisors![position]);
            term.SetProduct(denominator.Words, factor.Magnitude(out _));
            term.Multiply(value, spare);
            numerator.Multiply(divisor, spare);
            denominator.Multiply(divisor, spare);
            if (sign == factor.Sign * value.Sign)
            {
                numerator.Add(term.Words);
                continue;
            }

            if (Limbs.Compare(numerator.Words, term.Words) < 0)
            {
                Magnitude smaller = numerator;
                numerator = term;
                term = smaller;
                sign = factor.Sign * value.Sign;
            }

            numerator.Subtract(term.Words);
        }

        heads[column] = 0;
        return (Integer.FromMagnitude(sign, numerator.Words), Integer.FromMagnitude(1, denominator.Words));
    }

    /// <summary>A natural number that changes in place, in memory that has room for it.</summary>
    private ref struct Magnitude
    {
        private readonly Span<ulong> room;
        private int length;

        public Magnitude(Span<ulong> room, Integer value)
        {
            ReadOnlySpan<ulong> words = value.Magnitude(out _);
            words.CopyTo(room);
            this.room = room;
            length = words.Length;
        }

        public readonly ReadOnlySpan<ulong> Words => room[..length];

        public void SetProduct(scoped ReadOnlySpan<ulong> left, scoped ReadOnlySpan<ulong> right)
        {
            Limbs.Multiply(left, right, room[..(left.Length + right.Length)]);
            length = Limbs.Length(room[..(left.Length + right.Length)]);
        }

        /// <summary>Multiplies by the magnitude of a factor that is not zero.</summary>
        public void Multiply(Integer factor, Span<ulong> spare)
        {
            if (!factor.IsSmall)
            {
                Words.CopyTo(spare);
                SetProduct(spare[..length], factor.Magnitude(out _));
            }
            else if ((room[length] = Limbs.Scale(room[..length], (ulong)Math.Abs(factor.Small))) != 0)
            {
                length++;
            }
        }

        public void Add(scoped ReadOnlySpan<ulong> addend)
        {
            for (; length < addend.Length; length++)
            {
                room[length] = 0;
            }

            room[length] = Limbs.Add(room[..length], addend);
            length += (int)room[length];
        }

        /// <summary>Subtracts a number that is not larger.</summary>
        public void Subtract(scoped ReadOnlySpan<ulong> subtrahend)
        {
            Limbs.Subtract(room[..length], subtrahend);
            length = Limbs.Length(room[..length]);
        }
    }
}
