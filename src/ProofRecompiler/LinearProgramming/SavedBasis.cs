using System.Buffers;

namespace ProofRecompiler.LinearProgramming;

/// <summary>
/// A copy of a basis to go back to. The room for its inverse is borrowed, because a walk makes a relaxation for each piece of the
/// tree, and the collector would let their large arrays pile up.
/// </summary>
internal sealed class SavedBasis(int dimension)
{
    private readonly sbyte[] sides = new sbyte[dimension];
    private readonly double[] reducedCosts = new double[dimension];
    private readonly List<(FloatRow Row, double Dual, int Column)> kernel = [];
    private double[] inverse = [];
    private int updates;

    public int Depth { get; private set; }

    public void Save(FloatBasis basis)
    {
        (updates, Depth, inverse) = (basis.Updates, basis.Depth, ArrayPool<double>.Shared.Rent(basis.Size * basis.Size));
        basis.Sides.AsSpan().CopyTo(sides);
        basis.ReducedCosts.AsSpan().CopyTo(reducedCosts);
        kernel.Clear();
        for (int c = 0; c < basis.Size; c++)
        {
            kernel.Add((basis.Rows[c], basis.Duals[c], basis.Columns[c]));
            basis.InverseRow(c).CopyTo(inverse.AsSpan(c * basis.Size));
        }
    }

    public void Restore(FloatBasis basis)
    {
        basis.Resize(kernel.Count, updates);
        basis.Depth = Depth;
        sides.AsSpan().CopyTo(basis.Sides);
        reducedCosts.AsSpan().CopyTo(basis.ReducedCosts);
        for (int c = 0; c < basis.Size; c++)
        {
            (basis.Rows[c], basis.Duals[c], basis.Columns[c]) = kernel[c];
            inverse.AsSpan(c * basis.Size, basis.Size).CopyTo(basis.InverseRow(c));
        }
    }

    /// <summary>Gives the room back. Only <see cref="Save"/> may follow.</summary>
    public void Release()
    {
        ArrayPool<double>.Shared.Return(inverse);
        inverse = [];
    }
}
