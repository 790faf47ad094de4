using ProofRecompiler.Solving.LinearProgramming;

namespace ProofRecompiler.Solving.Lattices;

/// <summary>
/// The Lenstra–Lenstra–Lovász reduction (δ = 0.99) of a basis in floating point, on its triangular factor. It is accurate
/// while the basis is within some thirty bits of reduced, and its callers test exactly whatever they take from it.
/// </summary>
internal static class Lll
{
    private const double Delta = 0.99;
    private const double Eta = 0.505;

    /// <summary>A component below this share of its vector is rounding noise, and is not reduced.</summary>
    private const double Noise = 1e-13;

    /// <summary>The integer matrix U for which the rows of U · basis are reduced. The rows must be independent.</summary>
    public static double[][] Reduce(double[][] basis)
    {
        int count = basis.Length;
        double[][] factor = Triangular(basis);
        double[][] transform = new double[count][];
        for (int i = 0; i < count; i++)
        {
            transform[i] = new double[count];
            transform[i][i] = 1;
        }

        // Rounding can make swaps go round in a circle, which the allowance ends.
        long allowance = 2000L * count * count;
        for (int k = 1; k < count && allowance > 0; allowance--)
        {
            SizeReduce(factor, transform, k, k - 1);
            (double above, double along, double across) = (factor[k - 1][k - 1], factor[k][k - 1], factor[k][k]);
            if (Delta * above * above > (along * along) + (across * across))
            {
                Swap(factor, transform, k);
                k = Math.Max(1, k - 1);
                continue;
            }

            for (int j = k - 2; j >= 0; j--)
            {
                SizeReduce(factor, transform, k, j);
            }

            k++;
        }

        return transform;
    }

    /// <summary>The rows in the coordinates of their Gram–Schmidt frame, by Householder reflections.</summary>
    private static double[][] Triangular(double[][] basis)
    {
        double[][] rows = Array.ConvertAll(basis, row => (double[])row.Clone());
        for (int k = 0; k < rows.Length; k++)
        {
            Span<double> mirror = rows[k].AsSpan(k);
            double length = Math.CopySign(Math.Sqrt(Simd.Dot(mirror, mirror)), mirror[0]);
            mirror[0] += length;
            for (int i = k + 1; i < rows.Length && length != 0; i++)
            {
                Span<double> rest = rows[i].AsSpan(k);
                Simd.AddMultiple(rest, -Simd.Dot(mirror, rest) / (length * mirror[0]), mirror);
            }

            mirror.Clear();
            mirror[0] = -length;
        }

        return rows;
    }

    private static void SizeReduce(double[][] factor, double[][] transform, int k, int j)
    {
        double[] row = factor[k],
            other = factor[j];
        double size = Math.Abs(row[j]);
        if (size > Eta * Math.Abs(other[j]) && size > Noise * Math.Abs(row[k]) && other[j] != 0)
        {
            double multiple = -Math.Round(row[j] / other[j]);
            Simd.AddMultiple(row, multiple, other.AsSpan(0, j + 1));
            Simd.AddMultiple(transform[k], multiple, transform[j]);
        }
    }

    /// <summary>Exchanges rows k−1 and k, and makes the factor triangular again by a rotation.</summary>
    private static void Swap(double[][] factor, double[][] transform, int k)
    {
        (factor[k - 1], factor[k]) = (factor[k], factor[k - 1]);
        (transform[k - 1], transform[k]) = (transform[k], transform[k - 1]);
        (double x, double y) = (factor[k - 1][k - 1], factor[k - 1][k]);
        double length = Math.Sqrt((x * x) + (y * y));
        (double cosine, double sine) = length == 0 ? (1, 0) : (x / length, y / length);
        for (int i = k; i < factor.Length; i++)
        {
            double[] row = factor[i];
            (row[k - 1], row[k]) = ((cosine * row[k - 1]) + (sine * row[k]), (cosine * row[k]) - (sine * row[k - 1]));
        }

        (factor[k - 1][k - 1], factor[k - 1][k]) = (length, 0);
    }
}
