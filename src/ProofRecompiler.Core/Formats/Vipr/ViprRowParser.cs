using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>Reads vectors and constraints. One instance serves one thread.</summary>
internal sealed class ViprRowParser(int dimension)
{
    // Most rows of a certificate bound one variable, and they share their left sides: x at 2j and −x at 2j + 1.
    private readonly ViprVector?[] units = new ViprVector?[2 * dimension];
    private readonly List<long> keys = [];
    private readonly List<(Integer Numerator, Integer Denominator)> entries = [];
    private readonly ViprVector?[] recent = new ViprVector?[4];
    private int oldest;
    private int[] columns = [];
    private Integer[] numerators = [];
    private Integer[] denominators = [];

    /// <summary>What OBJ stands for, once it is known.</summary>
    public ViprVector? Objective { get; set; }

    /// <summary>A constraint after its name.</summary>
    public ViprRow Constraint(ref ViprScanner scanner)
    {
        int sense =
            scanner.Accept("G"u8) ? 1
            : scanner.Accept("L"u8) ? -1
            : scanner.Accept("E"u8) ? 0
            : throw scanner.Unexpected("a sense (L, E or G)");
        Fraction rhs = scanner.Number("a right-hand side");
        return new(Vector(ref scanner), sense, rhs);
    }

    public int Column(ref ViprScanner scanner)
    {
        int column = scanner.Whole("a variable's index");
        return column < dimension
            ? column
            : throw scanner.Fault($"there is no variable {column}: the problem has {dimension}, counted from 0");
    }

    public ViprVector Vector(ref ViprScanner scanner)
    {
        if (Objective is not null && scanner.Accept("OBJ"u8))
        {
            return Objective;
        }

        int count = scanner.Whole("a number of entries");
        if (count > dimension)
        {
            throw scanner.Fault($"a vector has {count} entries, and the problem only {dimension} variables");
        }

        if (columns.Length < count)
        {
            int size = (int)Math.Min(dimension, 2L * count);
            (columns, numerators, denominators) = (new int[size], new Integer[size], new Integer[size]);
        }

        bool isOrdered = true;
        for (int k = 0; k < count; k++)
        {
            columns[k] = Column(ref scanner);
            numerators[k] = scanner.Ratio("a coefficient", out denominators[k]);
            isOrdered &= !numerators[k].IsZero && (k == 0 || columns[k - 1] < columns[k]);
        }

        count = isOrdered ? count : Order(ref scanner, count);
        if (count == 1 && denominators[0].IsOne && Integer.Abs(numerators[0]).IsOne)
        {
            return units[(2 * columns[0]) + (numerators[0].Sign < 0 ? 1 : 0)] ??= ViprVector.Of(
                [columns[0]],
                [numerators[0]],
                [1]
            );
        }

        return Shared(ViprVector.Of(columns.AsSpan(0, count), numerators.AsSpan(0, count), denominators.AsSpan(0, count)));
    }

    /// <summary>A solver states a cut, and the split behind it, several times in a row. One copy serves them all.</summary>
    private ViprVector Shared(ViprVector vector)
    {
        foreach (ViprVector? earlier in recent)
        {
            if (earlier?.Matches(vector) == true)
            {
                return earlier;
            }
        }

        oldest = (oldest + 1) % recent.Length;
        return recent[oldest] = vector;
    }

    /// <summary>Sorts the entries by column, drops the zeros, and returns how many are left.</summary>
    private int Order(ref ViprScanner scanner, int count)
    {
        // A key holds a column above the position that it was read at.
        keys.Clear();
        entries.Clear();
        for (int k = 0; k < count; k++)
        {
            keys.Add(((long)columns[k] << 32) + k);
            entries.Add((numerators[k], denominators[k]));
        }

        keys.Sort();
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            columns[kept] = (int)(keys[k] >> 32);
            if (k > 0 && keys[k - 1] >> 32 == columns[kept])
            {
                throw scanner.Fault($"a vector names variable {columns[kept]} twice");
            }

            (numerators[kept], denominators[kept]) = entries[(int)keys[k]];
            kept += numerators[kept].IsZero ? 0 : 1;
        }

        return kept;
    }
}
