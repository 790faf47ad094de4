using System.Runtime.InteropServices;
using ProofRecompiler.Trees;

namespace ProofRecompiler.LinearProgramming;

/// <summary>A general row, or else the bound of the kernel's variable at a position, exceeded on the side of the sign.</summary>
internal readonly record struct Violation(FloatRow? Row, int Position, int Sign, double Excess, double Tolerance);

/// <summary>
/// Finds the general row that a point violates most. Unless the caller is thorough, the cost of a call is bounded however many
/// rows K and the path have, at the price of sometimes taking an empty node for feasible.
/// </summary>
internal sealed class RowPricer(NodeRows node)
{
    /// <summary>So many of the path's last rows are priced, and so many of K's where those are a crowd.</summary>
    private const int Window = 400;

    /// <summary>So many rows of a crowd are paid for by each call, and scanned once all of them are.</summary>
    private const int RowsPerCall = 100;

    private readonly bool isCrowded = node.BaseCount > Math.Max(5 * Window, 8 * node.Dimension);

    /// <summary>The rows of a crowd that were last found violated.</summary>
    private readonly List<FloatRow> pool = [];
    private readonly List<FloatRow> expected = [];
    private long credit = 2L * node.BaseCount;
    private long work;

    /// <summary>From now on, always prices the rows of a crowd that these cite. Returns whether there are any.</summary>
    public bool Expect(ReadOnlySpan<Refutation?> refutations)
    {
        expected.Clear();
        foreach (Refutation? refutation in isCrowded ? refutations : [])
        {
            foreach (Multiple term in refutation?.Terms ?? [])
            {
                if (node.ConstraintRow(term.Of) is { } row)
                {
                    expected.Add(row);
                }
            }
        }

        return expected.Count > 0;
    }

    /// <summary>Replaces the violation by any worse one, and returns roughly the operations that it took.</summary>
    public long Price(double[] point, FloatBasis basis, bool thorough, ref Violation worst)
    {
        ReadOnlySpan<FloatRow> rows = CollectionsMarshal.AsSpan(node.General);
        int recent = Math.Max(node.BaseCount, rows.Length - Window);
        (work, credit) = (0, credit + RowsPerCall);
        Scan(point, basis, isCrowded ? CollectionsMarshal.AsSpan(pool) : rows[..node.BaseCount], ref worst);
        Scan(point, basis, CollectionsMarshal.AsSpan(expected), ref worst);
        Scan(point, basis, rows[recent..], ref worst);
        if (worst.Sign == 0 && isCrowded && (thorough || credit >= node.BaseCount))
        {
            credit -= thorough ? 0 : node.BaseCount;
            Scan(point, basis, rows[..node.BaseCount], ref worst);
            pool.RemoveRange(0, pool.Count == Window ? Window / 2 : 0);
            pool.AddRange(worst.Row is { } found ? [found] : []);
        }

        if (worst.Sign == 0 && thorough)
        {
            Scan(point, basis, rows[node.BaseCount..recent], ref worst);
        }

        return work;
    }

    private static bool IsTight(FloatBasis basis, FloatRow row)
    {
        foreach (FloatRow tight in basis.Rows.AsSpan(0, basis.Size))
        {
            if (tight == row)
            {
                return true;
            }
        }

        return false;
    }

    private void Scan(double[] point, FloatBasis basis, ReadOnlySpan<FloatRow> rows, ref Violation worst)
    {
        long operations = 0;
        foreach (FloatRow row in rows)
        {
            double above = row.Dot(point) - row.Limit;
            double excess = row.IsEquality ? Math.Abs(above) : above;
            operations += 4 + row.Columns.Length;
            if (excess > worst.Excess && excess > row.Tolerance && !node.IsHidden(row) && !IsTight(basis, row))
            {
                worst = new(row, -1, above > 0 ? 1 : -1, excess, row.Tolerance);
            }
        }

        work += operations;
    }
}
