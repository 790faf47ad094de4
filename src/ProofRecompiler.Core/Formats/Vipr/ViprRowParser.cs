using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Formats.Vipr;

/// <summary>Reads vectors and constraints. One instance serves one thread.</summary>
internal sealed class ViprRowParser(int dimension)
{
    // Most rows of a certificate bound one variable, and they share their left sides: x at 2j and −x at 2j + 1.
    private readonly Row?[] units = new Row?[2 * dimension];
    private readonly List<int> columns = [];
    private readonly List<(Integer Numerator, Integer Denominator)> entries = [];

    /// <summary>What OBJ stands for, once it is known.</summary>
    public Row? Objective { get; set; }

    /// <summary>A constraint after its name.</summary>
    public ViprRow Constraint(ref ViprScanner scanner)
    {
        int sense = scanner.Accept("G"u8) ? 1 : scanner.Accept("L"u8) ? -1 : scanner.Accept("E"u8) ? 0 : throw scanner.Unexpected("a sense (L, E or G)");
        Fraction rhs = scanner.Number("a right-hand side");
        return new(Vector(ref scanner), sense, rhs);
    }

    public int Column(ref ViprScanner scanner)
    {
        int column = scanner.Whole("a variable's index");
        return column < dimension ? column : throw scanner.Fault($"there is no variable {column}: the problem has {dimension}, counted from 0");
    }

    /// <summary>A vector, as a row whose bound is zero.</summary>
    public Row Vector(ref ViprScanner scanner)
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

        columns.Clear();
        entries.Clear();
        for (int k = 0; k < count; k++)
        {
            columns.Add(Column(ref scanner));
            entries.Add((scanner.Ratio("a coefficient", out Integer denominator), denominator));
        }

        if (count == 1 && entries[0].Denominator.IsOne && Integer.Abs(entries[0].Numerator).IsOne)
        {
            return units[(2 * columns[0]) + (entries[0].Numerator.Sign < 0 ? 1 : 0)] ??= new([columns[0]], [entries[0].Numerator], 0, 1);
        }

        CollectionsMarshal.AsSpan(columns).Sort(CollectionsMarshal.AsSpan(entries));
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            if (k + 1 < count && columns[k] == columns[k + 1])
            {
                throw scanner.Fault($"a vector names variable {columns[k]} twice");
            }

            (columns[kept], entries[kept]) = (columns[k], entries[k]);
            kept += entries[k].Numerator.IsZero ? 0 : 1;
        }

        return kept == 0 ? ViprRow.Zero : OverOneDenominator(CollectionsMarshal.AsSpan(entries)[..kept]);
    }

    private Row OverOneDenominator(ReadOnlySpan<(Integer Numerator, Integer Denominator)> fractions)
    {
        Integer denominator = 1;
        foreach ((_, Integer divisor) in fractions)
        {
            denominator = Denominators.CommonMultiple(denominator, divisor);
        }

        var values = new Integer[fractions.Length];
        Integer common = denominator;
        for (int k = 0; k < values.Length; k++)
        {
            values[k] = fractions[k].Numerator * Denominators.Quotient(denominator, fractions[k].Denominator);

            // An entry that states the whole denominator is the likeliest to show at once that nothing cancels.
            common = fractions[k].Denominator == denominator ? Integer.Gcd(common, values[k]) : common;
        }

        for (int k = 0; k < values.Length && !common.IsOne; k++)
        {
            common = Integer.Gcd(common, values[k]);
        }

        int[] support = CollectionsMarshal.AsSpan(columns)[..values.Length].ToArray();
        return common.IsOne ? new(support, values, 0, denominator) : new(support, Array.ConvertAll(values, value => value / common), 0, denominator / common);
    }
}
