using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

/// <summary>What the passes and the messages ask of rows, beyond what a verdict needs.</summary>
internal static class RowExtensions
{
    extension(Row row)
    {
        /// <summary>The bit length of the largest of the values and the bound.</summary>
        public int MaxBits
        {
            get
            {
                int bits = row.Bound.BitLength;
                foreach (Integer value in row.Values)
                {
                    bits = Math.Max(bits, value.BitLength);
                }

                return bits;
            }
        }

        /// <summary>Σ ⟨·⟩ over the non-zero entries of a, and b.</summary>
        public long StoredBits
        {
            get
            {
                long bits = row.Rhs.BitSize;
                for (int k = 0; k < row.Count; k++)
                {
                    bits += row.Coefficient(k).BitSize;
                }

                return bits;
            }
        }

        /// <summary>The integer row with these values, zeros dropped, on these ascending columns.</summary>
        public static Row Of(ReadOnlySpan<int> columns, ReadOnlySpan<Integer> values, Integer bound)
        {
            int count = values.Length - values.Count(Integer.Zero);
            var made = new Row(new int[count], new Integer[count], bound, Integer.One);
            for (int k = 0, next = 0; k < values.Length; k++)
            {
                if (!values[k].IsZero)
                {
                    (made.Columns[next], made.Values[next]) = (columns[k], values[k]);
                    next++;
                }
            }

            return made;
        }

        /// <summary>The integer row with one value a variable.</summary>
        public static Row Dense(ReadOnlySpan<Integer> values, Integer bound) =>
            Row.Of([.. Enumerable.Range(0, values.Length)], values, bound);

        public bool HoldsAt(ReadOnlySpan<Fraction> point) => row.Excess(point).Sign <= (row.IsStrict ? -1 : 0);
    }

    extension(RowSum scratch)
    {
        /// <summary>The sum of these multiples, whatever it held before.</summary>
        public Row Of(IEnumerable<Multiple> terms)
        {
            scratch.Clear();
            foreach ((Inequality row, Fraction factor) in terms)
            {
                scratch.Add(row.Row, factor);
            }

            return scratch.ToRow();
        }
    }

    extension(RowText)
    {
        /// <summary>
        /// "(x = 1/2, y = 0)". Its numbers are whole, so that it can be checked, but a long point's zeros are left out.
        /// </summary>
        public static string Point(Fraction[] point, string[] names)
        {
            const int MostInFull = 12;
            string[] shown =
            [
                .. point
                    .Index()
                    .Where(entry => point.Length <= MostInFull || !entry.Item.IsZero)
                    .Select(entry => $"{names[entry.Index]} = {entry.Item}"),
            ];
            return $"({string.Join(", ", shown.Length < point.Length ? shown.Append("all else 0") : shown)})";
        }
    }
}
