using System.Buffers;
using System.Text;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Builds VIPR text in the forms that viprchk reads: single blanks, fractions and no decimals, comments only before VER.
/// </summary>
internal sealed class ViprText(ArrayBufferWriter<byte> buffer)
{
    private bool isLineStart = true;

    public ViprText()
        : this(new()) { }

    public ReadOnlySpan<byte> Bytes => buffer.WrittenSpan;

    /// <summary>A row with ≤ as it is for the side 1, and its negation with ≥ for the side −1.</summary>
    public static ViprRow Stated(Row row, int side) =>
        side > 0 ? new(ViprVector.Of(row.Direction()), -1, row.Rhs) : new(ViprVector.Of(row.Direction().Negated()), 1, -row.Rhs);

    public static ViprRow Stated(Constraint row) =>
        row.Sense == Sense.Equal ? Stated(row.Row, 1) with { Sense = 0 } : Stated(row.Row, row.Sense == Sense.AtLeast ? -1 : 1);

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

    /// <summary>A constraint after its name, with OBJ for a left side that matches the objective given.</summary>
    public ViprText Constraint(ViprRow row, ViprVector? objective)
    {
        Word(
                row.Sense == 0 ? "E"u8
                : row.Sense < 0 ? "L"u8
                : "G"u8
            )
            .Number(row.Rhs);
        return objective is not null && row.Left.Matches(objective) ? Word("OBJ"u8) : Vector(row.Left.Reduced());
    }

    /// <summary>A term's multiplier as it stands.</summary>
    public ViprText Multiplier(ViprTerm term)
    {
        term.Numerator.WriteTo(Separate());
        if (!term.Denominator.IsOne)
        {
            buffer.Write("/"u8);
            term.Denominator.WriteTo(buffer);
        }

        return this;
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
