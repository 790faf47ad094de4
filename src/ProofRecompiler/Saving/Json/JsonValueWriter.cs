using System.Buffers;
using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Json;

/// <summary>Writes the numbers, vectors and multipliers of a proof as compact JSON.</summary>
/// <param name="text">Where the bytes go.</param>
/// <param name="names">Each variable's name as a JSON string.</param>
internal readonly struct JsonValueWriter(ArrayBufferWriter<byte> text, byte[][] names)
{
    /// <summary>A JSON string in which nothing can end a line or steer a terminal.</summary>
    public static byte[] Quote(string value)
    {
        var quoted = new StringBuilder("\"", value.Length + 2);
        foreach (char letter in value)
        {
            _ =
                letter is '"' or '\\' ? quoted.Append('\\').Append(letter)
                : char.IsControl(letter) || letter is '\u2028' or '\u2029'
                    ? quoted.Append(FormattableString.Invariant($"\\u{(int)letter:x4}"))
                : quoted.Append(letter);
        }

        return Encoding.UTF8.GetBytes(quoted.Append('"').ToString());
    }

    public void Raw(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(text.GetSpan(bytes.Length));
        text.Advance(bytes.Length);
    }

    /// <summary>An integer below 2⁵³ as a JSON number, and all else as a string, which JavaScript and jq keep intact.</summary>
    public void Number(Fraction value)
    {
        if (value.IsInteger && value.Numerator.BitLength <= 53)
        {
            Digits(value.Numerator);
            return;
        }

        Raw("\""u8);
        value.WriteTo(text);
        Raw("\""u8);
    }

    public void Vector(SparseVector vector) => Vector(vector.Columns, vector, static (entries, k) => entries.Values[k]);

    public void Vector(Row row) => Vector(row.Columns, row, static (entries, k) => entries.Coefficient(k));

    public void List(Fraction[] values)
    {
        Raw("["u8);
        for (int j = 0; j < values.Length; j++)
        {
            Raw(j == 0 ? ""u8 : ","u8);
            Number(values[j]);
        }

        Raw("]"u8);
    }

    public void Multipliers(Term[] terms, bool ofCuts)
    {
        terms = Sorted(terms);
        Raw("{"u8);
        for (int k = 0; k < terms.Length; k++)
        {
            Term term = terms[k];
            if (k > 0 && term.Source == terms[k - 1].Source)
            {
                Raw(",\""u8);
            }
            else
            {
                Raw(k == 0 ? ""u8 : "},"u8);
                Raw(
                    term.Source switch
                    {
                        RowSource.Constraint => "\"rows\":{\""u8,
                        RowSource.Path => ofCuts ? "\"cuts\":{\""u8 : "\"path\":{\""u8,
                        _ => "\"goal\":"u8,
                    }
                );
            }

            if (term.Source != RowSource.Goal)
            {
                Digits(term.Index);
                Raw("\":"u8);
            }

            Number(term.Multiplier);
        }

        Raw(terms is [] or [.., { Source: RowSource.Goal }] ? "}"u8 : "}}"u8);
    }

    private static Term[] Sorted(Term[] terms)
    {
        for (int k = 1; k < terms.Length; k++)
        {
            if (Rank(terms[k - 1]) > Rank(terms[k]))
            {
                Term[] sorted = [.. terms];
                Array.Sort(Array.ConvertAll(terms, Rank), sorted);
                return sorted;
            }
        }

        return terms;

        static long Rank(Term term) => ((long)term.Source << 32) + term.Index;
    }

    private void Digits(Integer value) => value.WriteTo(text);

    /// <summary>Writes the dense or the sparse form, whichever is shorter.</summary>
    private void Vector<T>(int[] columns, T entries, Func<T, int, Fraction> entry)
    {
        long keyBytes = 0;
        foreach (int column in columns)
        {
            keyBytes += names[column].Length + 1;
        }

        bool dense = 2L * (names.Length - columns.Length) <= keyBytes;
        Raw(dense ? "["u8 : "{"u8);
        for (int place = 0, k = 0; place < (dense ? names.Length : columns.Length); place++)
        {
            Raw(place == 0 ? ""u8 : ","u8);
            if (!dense)
            {
                Raw(names[columns[k]]);
                Raw(":"u8);
            }

            Number(!dense || (k < columns.Length && columns[k] == place) ? entry(entries, k++) : default);
        }

        Raw(dense ? "]"u8 : "}"u8);
    }
}
