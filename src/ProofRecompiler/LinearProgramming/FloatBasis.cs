namespace ProofRecompiler.LinearProgramming;

/// <summary>
/// A dual feasible basis in floating point. Most variables rest on a bound; the others, as many as there are tight
/// rows, form a small square kernel whose inverse is kept up to date. A pivot so costs the kernel's size squared, however
/// many variables and rows the problem has.
/// </summary>
internal sealed class FloatBasis(int dimension)
{
    /// <summary>The <see cref="Sides"/> value of a variable in the kernel.</summary>
    public const sbyte Basic = 2;

    /// <summary>What reading a column of the inverse costs, against reading a row.</summary>
    private const int ColumnCost = 5;

    private const int RefactorInterval = 150;

    private double[] inverse = [];
    private double[] scratch = [];
    private int stride;

    /// <summary>1 at the upper bound, −1 at the lower, 0 for a free variable resting at 0, or <see cref="Basic"/>.</summary>
    public sbyte[] Sides { get; } = new sbyte[dimension];

    /// <summary>Never positive at an upper bound, and never negative at a lower one.</summary>
    public double[] ReducedCosts { get; } = new double[dimension];

    public int Size { get; private set; }

    /// <summary>Whether the kernel is so large that it pays to look for zeros, and that rounding errors pile up.</summary>
    public bool IsLarge => Size >= 32;

    public FloatRow[] Rows { get; private set; } = [];

    /// <summary>One for each of <see cref="Rows"/>, never negative on an inequality.</summary>
    public double[] Duals { get; private set; } = [];

    public int[] Columns { get; private set; } = [];

    /// <summary>The pivots since the kernel was last inverted afresh.</summary>
    public int Updates { get; private set; }

    /// <summary>The length of the path that this basis was solved for.</summary>
    public int Depth { get; set; }

    /// <summary>How the variable at a position of <see cref="Columns"/> follows from the tight rows' right-hand sides.</summary>
    public Span<double> InverseRow(int position) => inverse.AsSpan(position * stride, Size);

    public void Clear() => (Size, Updates) = (0, 0);

    /// <summary>Makes room for a kernel that the caller then fills in.</summary>
    public void Resize(int size, int updates)
    {
        Size = 0;
        Reserve(size);
        (Size, Updates) = (size, updates);
    }

    /// <summary>A row takes the place of a tight one. The weights write the new row in terms of the tight ones.</summary>
    public void ReplaceRow(int position, FloatRow row, double dual, ReadOnlySpan<double> weights)
    {
        for (int c = 0; c < Size; c++)
        {
            Span<double> line = InverseRow(c);
            if (line[position] != 0)
            {
                double factor = line[position] / weights[position];
                Simd.AddMultiple(line, -factor, weights);
                line[position] = factor;
            }
        }

        (Rows[position], Duals[position]) = (row, dual);
    }

    /// <summary>
    /// A row becomes tight and a variable leaves its bound. The pivot is what the weights leave of the row on it.
    /// </summary>
    public void Grow(FloatRow row, double dual, int column, ReadOnlySpan<double> weights, double pivot)
    {
        Reserve(Size + 1);
        Span<double> image = Image(column);
        int last = Size++;
        for (int c = 0; c < last; c++)
        {
            if (image[c] != 0)
            {
                Simd.AddMultiple(InverseRow(c), image[c] / pivot, weights);
            }

            InverseRow(c)[last] = -image[c] / pivot;
            InverseRow(last)[c] = -weights[c] / pivot;
        }

        InverseRow(last)[last] = 1 / pivot;
        (Rows[last], Duals[last], Columns[last]) = (row, dual, column);
    }

    /// <summary>A variable leaves its bound and takes the place of one that has reached its own.</summary>
    public void ReplaceColumn(int position, int column)
    {
        Span<double> image = Image(column);
        Span<double> line = InverseRow(position);
        for (int r = 0; r < Size; r++)
        {
            line[r] /= image[position];
        }

        for (int c = 0; c < Size; c++)
        {
            if (c != position && image[c] != 0)
            {
                Simd.AddMultiple(InverseRow(c), -image[c], line);
            }
        }

        Columns[position] = column;
    }

    /// <summary>A variable reaches its bound and a row goes slack.</summary>
    public void Shrink(int columnPosition, int rowPosition)
    {
        Span<double> pivotLine = InverseRow(columnPosition);
        int last = Size - 1;
        for (int c = 0; c < Size; c++)
        {
            Span<double> line = InverseRow(c);
            if (c != columnPosition)
            {
                Simd.AddMultiple(line, -line[rowPosition] / pivotLine[rowPosition], pivotLine);
                line[rowPosition] = line[last];
            }
        }

        InverseRow(last).CopyTo(pivotLine);
        (Rows[rowPosition], Duals[rowPosition], Columns[columnPosition]) = (Rows[last], Duals[last], Columns[last]);
        Size = last;
    }

    /// <summary>Counts an update, and now and then inverts the kernel afresh. Returns false if it has become singular.</summary>
    public bool Refresh()
    {
        if (++Updates < RefactorInterval + Size)
        {
            return true;
        }

        Updates = 0;
        double[][] work = new double[Size][];
        for (int r = 0; r < Size; r++)
        {
            work[r] = new double[2 * Size];
            work[r][Size + r] = 1;
            for (int c = 0; c < Size; c++)
            {
                work[r][c] = Rows[r][Columns[c]];
            }
        }

        for (int c = 0; c < Size; c++)
        {
            int best = c;
            for (int r = c + 1; r < Size; r++)
            {
                best = Math.Abs(work[r][c]) > Math.Abs(work[best][c]) ? r : best;
            }

            (work[c], work[best]) = (work[best], work[c]);
            if (Math.Abs(work[c][c]) < 1e-14)
            {
                return false;
            }

            for (int r = 0; r < Size; r++)
            {
                if (r != c && work[r][c] != 0)
                {
                    Simd.AddMultiple(work[r], -work[r][c] / work[c][c], work[c]);
                }
            }
        }

        for (int c = 0; c < Size; c++)
        {
            InverseRow(c).Clear();
            Simd.AddMultiple(InverseRow(c), 1 / work[c][c], work[c].AsSpan(Size));
        }

        return true;
    }

    /// <summary>Sets the image to the inverse times a vector. Returns roughly the operations, which zeros make fewer.</summary>
    public long Apply(ReadOnlySpan<double> vector, Span<double> image)
    {
        long sparseCost = IsLarge ? ColumnCost * (Size - vector.Count(0.0)) : Size;
        if (sparseCost >= Size)
        {
            for (int c = 0; c < Size; c++)
            {
                image[c] = Simd.Dot(vector, InverseRow(c));
            }

            return (long)Size * Size;
        }

        image.Clear();
        for (int r = 0; r < Size; r++)
        {
            if (vector[r] is not 0 and var factor)
            {
                for (int c = 0, at = r; c < image.Length; c++, at += stride)
                {
                    image[c] += factor * inverse[at];
                }
            }
        }

        return sparseCost * Size;
    }

    /// <summary>The inverse times a column of the tight rows.</summary>
    private Span<double> Image(int column)
    {
        Span<double> entries = scratch.AsSpan(0, Size);
        Span<double> image = scratch.AsSpan(stride, Size);
        for (int r = 0; r < Size; r++)
        {
            entries[r] = Rows[r][column];
        }

        Apply(entries, image);
        return image;
    }

    private void Reserve(int size)
    {
        if (size <= stride)
        {
            return;
        }

        int wider = Math.Min(dimension, size + 3 + (size / 2));
        var moved = new double[wider * wider];
        for (int c = 0; c < Size; c++)
        {
            InverseRow(c).CopyTo(moved.AsSpan(c * wider));
        }

        (inverse, stride, scratch) = (moved, wider, new double[2 * wider]);
        Rows = [.. Rows, .. new FloatRow[wider - Rows.Length]];
        Duals = [.. Duals, .. new double[wider - Duals.Length]];
        Columns = [.. Columns, .. new int[wider - Columns.Length]];
    }
}
