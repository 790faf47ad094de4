using System.Globalization;
using System.Text;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Reports;

/// <summary>Labels of bounded length, at a cost that does not grow with the numbers: a page may hold a million of them.</summary>
internal sealed class ShortText(string[] variables, int maxTerms)
{
    private const int MaxName = 24;
    private const int EnoughText = 44;

    private readonly string[] names = Array.ConvertAll(variables, name =>
        PlainText.Printable(name.Length > MaxName ? name[..MaxName] + "…" : name)
    );

    public string Name(int column) => names[column];

    /// <summary>Exact up to 40 bits, and "1.234…e59" beyond.</summary>
    public static string Number(Fraction value)
    {
        if (Math.Max(value.Numerator.BitLength, value.Denominator.BitLength) <= 40)
        {
            return value.ToString().Replace('-', '−');
        }

        // The nudge keeps an exact power of ten from reading 9.999.
        double logarithm = Log10(value.Numerator) - Log10(value.Denominator) + 1e-9;
        double exponent = Math.Floor(logarithm);
        double mantissa = Math.Floor(Math.Pow(10, logarithm - exponent) * 1000) / 1000;
        return string.Create(CultureInfo.InvariantCulture, $"{value.Sign * mantissa:F3}…e{exponent}").Replace('-', '−');
    }

    /// <summary>"2 x − y ≤ 3".</summary>
    public string Of(Row row)
    {
        var text = new StringBuilder(row.Count == 0 ? "0" : "");
        int k = 0;
        for (; k < Math.Min(row.Count, maxTerms) && text.Length < EnoughText; k++)
        {
            Fraction size = Fraction.Abs(row.Coefficient(k));
            text.Append(row.Values[k].Sign < 0 ? (k == 0 ? "−" : " − ") : (k == 0 ? "" : " + "));
            text.Append(size == 1 ? "" : Number(size) + " ").Append(names[row.Columns[k]]);
        }

        return text.Append(row.Count > k ? $" + {row.Count - k} more ≤ " : " ≤ ").Append(Number(row.Rhs)).ToString();
    }

    private static double Log10(Integer value)
    {
        int dropped = Math.Max(0, value.BitLength - 60);
        return Math.Log10((Integer.Abs(value) >> dropped).Small) + (dropped * Math.Log10(2));
    }
}
