using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Proofs;

/// <summary>Rows and numbers for people to read, shortened to fit a message.</summary>
internal static class RowText
{
    /// <summary>The number, with the middle of a very long numerator or denominator left out.</summary>
    public static string Number(Fraction value) =>
        value.IsInteger ? Digits(value.Numerator) : $"{Digits(value.Numerator)}/{Digits(value.Denominator)}";

    /// <summary>"2 x - y &lt;= 3".</summary>
    public static string Of(Row row, string[] names, int maxTerms = 8) =>
        $"{Of(row.Direction(), names, maxTerms)} {(row.IsStrict ? "<" : "<=")} {Number(row.Rhs)}";

    /// <summary>"2 x - y".</summary>
    public static string Of(SparseVector a, string[] names, int maxTerms = 8)
    {
        var text = new StringBuilder(a.Count == 0 ? "0" : "");
        for (int k = 0; k < Math.Min(a.Count, maxTerms); k++)
        {
            Fraction size = Fraction.Abs(a.Values[k]);
            text.Append(a.Values[k].Sign < 0 ? (k == 0 ? "-" : " - ") : (k == 0 ? "" : " + "));
            text.Append(size == 1 ? "" : Number(size) + " ").Append(names[a.Columns[k]]);
        }

        return a.Count > maxTerms ? $"{text} + ... ({a.Count} terms)" : text.ToString();
    }

    private static string Digits(Integer value)
    {
        string text = value.ToString();
        return text.Length <= 48 ? text : $"{text[..12]}...{text[^12..]} ({text.TrimStart('-').Length} digits)";
    }
}
