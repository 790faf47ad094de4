using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>The set (x−c)ᵀQ(x−c) ≤ r², for a symmetric positive definite Q.</summary>
internal sealed class Ellipsoid
{
    private Ellipsoid(Fraction[] center, Fraction[][] matrix, Fraction[][] inverse, Fraction radiusSquared) =>
        (Center, Matrix, Inverse, RadiusSquared) = (center, matrix, inverse, radiusSquared);

    public Fraction[] Center { get; }

    public Fraction[][] Matrix { get; }

    /// <summary>Q⁻¹.</summary>
    public Fraction[][] Inverse { get; }

    public Fraction RadiusSquared { get; }

    /// <summary>Returns null unless the square matrix is symmetric and positive definite.</summary>
    public static Ellipsoid? TryCreate(Fraction[] center, Fraction[][] matrix, Fraction radiusSquared)
    {
        int n = center.Length;
        Fraction[][] work =
        [
            .. matrix.Select((row, i) => row.Concat(row.Select((_, j) => (Fraction)(i == j ? 1 : 0))).ToArray()),
        ];
        for (int k = 0; k < n; k++)
        {
            // Elimination without row swaps has positive pivots exactly when a symmetric matrix is positive definite.
            Fraction pivot = work[k][k];
            if (pivot.Sign <= 0 || Enumerable.Range(0, k).Any(j => matrix[k][j] != matrix[j][k]))
            {
                return null;
            }

            Fraction[] unit = work[k] = Array.ConvertAll(work[k], value => value / pivot);
            foreach (Fraction[] row in work.Where(row => row != unit && !row[k].IsZero))
            {
                Fraction factor = row[k];
                for (int j = k; j < 2 * n; j++)
                {
                    row[j] -= factor * unit[j];
                }
            }
        }

        return new(center, matrix, Array.ConvertAll(work, row => row[n..]), radiusSquared);
    }

    /// <summary>Whether no point of the ellipsoid satisfies the row: min a·x = a·c − √(r² aᵀQ⁻¹a) is past b.</summary>
    public bool Excludes(Row row)
    {
        if (row.Count == 0)
        {
            return row.IsContradiction;
        }

        Fraction gap = row.Excess(Center) * row.Denominator;
        Fraction form = 0;
        for (int i = 0; i < row.Count; i++)
        {
            Fraction inner = 0;
            for (int k = 0; k < row.Count; k++)
            {
                inner += Inverse[row.Columns[i]][row.Columns[k]] * row.Values[k];
            }

            form += inner * row.Values[i];
        }

        return gap.Sign >= 0 && (gap * gap).CompareTo(RadiusSquared * form) >= (row.IsStrict ? 0 : 1);
    }

    public bool Contains(Fraction[] point)
    {
        SparseVector offset = SparseVector.Dense(point.Zip(Center, (x, c) => x - c));
        return offset.Dot(Array.ConvertAll(Matrix, row => offset.Dot(row))) <= RadiusSquared;
    }
}
