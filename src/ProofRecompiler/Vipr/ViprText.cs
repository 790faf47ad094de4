using System.Buffers;
using System.Text;
using ProofRecompiler.Formats.Vipr;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Vipr;

/// <summary>Builds VIPR text in the forms that viprchk reads: single blanks, fractions and no decimals, comments only before VER.</summary>
internal sealed class ViprText
{
    private readonly ArrayBufferWriter<byte> buffer = new();
    private bool isLineStart = true;

    public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

    /// <summary>Whether the row's left side, times the side, is the objective.</summary>
    public static bool IsObjective(Row row, int side, SparseVector objective)
    {
        bool isSame = row.Columns.AsSpan().SequenceEqual(objective.Columns);
        for (int k = 0; isSame && k < row.Count; k++)
        {
            isSame = side * row.Values[k] * objective.Values[k].Denominator == objective.Values[k].Numerator * row.Denominator;
        }

        return isSame;
    }

    /// <summary>Names as distinct single words that no checker takes for a comment or for SCIP's marker.</summary>
    public static string[] SafeNames(IEnumerable<string> names) => UniqueNames.Of(names.Select(name => name is "" or "global"
        ? name + "_"
        : string.Concat(name.EnumerateRunes().Select(rune => Rune.IsWhiteSpace(rune) || Rune.IsControl(rune) || rune.Value == '%' ? new('_') : rune))));

    public void Clear() => buffer.ResetWrittenCount();

    public ViprText Word(ReadOnlySpan<byte> word)
    {
        Separate().Write(word);
        return this;
    }

    public ViprText Word(string word) => Word(Encoding.UTF8.GetBytes(word));

    public ViprText Number(Fraction value)
    {
        value.WriteTo(Separate());
        return this;
    }

    public ViprText Vector(SparseVector vector)
    {
        Number(vector.Count);
        for (int k = 0; k < vector.Count; k++)
        {
            Number(vector.Columns[k]).Number(vector.Values[k]);
        }

        return this;
    }

    /// <summary>A row with ≤ as it is for the side 1, and negated for the side −1.</summary>
    public ViprText Constraint(Row row, int side, bool isEquality, SparseVector? objective)
    {
        Word(isEquality ? "E"u8 : side > 0 ? "L"u8 : "G"u8).Number(side > 0 ? row.Rhs : -row.Rhs);
        return objective is not null && IsObjective(row, side, objective) ? Word("OBJ"u8) : Vector(side > 0 ? row.Direction() : row.Direction().Negated());
    }

    public ViprText EndLine()
    {
        buffer.Write("\n"u8);
        isLineStart = true;
        return this;
    }

    private ArrayBufferWriter<byte> Separate()
    {
        if (!isLineStart)
        {
            buffer.GetSpan(1)[0] = (byte)' ';
            buffer.Advance(1);
        }

        isLineStart = false;
        return buffer;
    }
}
