using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Models;

/// <summary>
/// Takes coefficients column by column, and gives them row by row. In between they lie in blocks without references, which the
/// collector neither moves nor searches, so that the time follows their number.
/// </summary>
internal sealed class MpsMatrix
{
    private const int BlockSize = 1 << 12;

    private readonly List<Entry[]> blocks = [];
    private readonly List<Fraction> wideValues = [];
    private readonly List<(int Count, int LastColumn)> rows = [];
    private int count;
    private int lastColumn;

    /// <summary>Every place so far, kept only once a column has been taken up again after others.</summary>
    private HashSet<(int Row, int Column)>? places;

    private Entry[] sorted = [];
    private int[] ends = [];

    public int AddRow()
    {
        rows.Add((0, -1));
        return rows.Count - 1;
    }

    /// <summary>Returns false where that place already has a coefficient.</summary>
    public bool TryAdd(int row, int column, Fraction value)
    {
        places ??= column < lastColumn ? [.. Enumerable.Range(0, count).Select(k => (At(k).Row, At(k).Column))] : null;
        if (rows[row].LastColumn == column || places?.Add((row, column)) == false)
        {
            return false;
        }

        if (count % BlockSize == 0)
        {
            blocks.Add(new Entry[BlockSize]);
        }

        bool isWide = !value.Numerator.IsSmall || !value.Denominator.IsSmall;
        At(count++) = isWide
            ? new(row, column, wideValues.Count, 0)
            : new(row, column, value.Numerator.Small, value.Denominator.Small);
        if (isWide)
        {
            wideValues.Add(value);
        }

        (rows[row], lastColumn) = ((rows[row].Count + 1, column), column);
        return true;
    }

    /// <summary>Ends the adding, and orders the coefficients by row.</summary>
    public void Sort()
    {
        (sorted, ends) = (GC.AllocateUninitializedArray<Entry>(count), new int[rows.Count]);
        for (int row = 1; row < rows.Count; row++)
        {
            ends[row] = ends[row - 1] + rows[row - 1].Count;
        }

        for (int k = 0; k < count; k++)
        {
            sorted[ends[At(k).Row]++] = At(k);
        }

        blocks.Clear();
    }

    public SparseVector Row(int row) =>
        SparseVector.Of(
            new ArraySegment<Entry>(sorted, ends[row] - rows[row].Count, rows[row].Count).Select(entry =>
                (
                    entry.Column,
                    entry.Denominator == 0 ? wideValues[(int)entry.Numerator] : Fraction.Of(entry.Numerator, entry.Denominator)
                )
            )
        );

    private ref Entry At(int k) => ref blocks[k / BlockSize][k % BlockSize];

    /// <summary>With the denominator 0, the numerator is a place among the wide values.</summary>
    private readonly record struct Entry(int Row, int Column, long Numerator, long Denominator);
}
