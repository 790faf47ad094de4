using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>Tells which rows can be written as OBJ.</summary>
internal sealed class ObjectiveName(SparseVector objective)
{
    /// <summary>The side that makes a row OBJ, or else the one that makes its first coefficient positive.</summary>
    public int SideOf(Row row) =>
        row.Count == 0 ? 1
        : Fits(row, -row.Values[0].Sign) ? -row.Values[0].Sign
        : row.Values[0].Sign;

    /// <summary>Whether the row's left side, times the side, is the objective.</summary>
    public bool Fits(Row row, int side)
    {
        bool isSame = row.Columns.AsSpan().SequenceEqual(objective.Columns);
        for (int k = 0; isSame && k < row.Count; k++)
        {
            isSame = side * row.Values[k] * objective.Values[k].Denominator == objective.Values[k].Numerator * row.Denominator;
        }

        return isSame;
    }
}
