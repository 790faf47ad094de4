using System.Text;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Formats;

/// <summary>Reads integers, fractions and decimals exactly: 7, -7/3, 0.25, 1e30. Padding and a plus sign are allowed.</summary>
internal static class NumberParser
{
    /// <summary>Returns null and the value, or the reason why the text is no number within the limits.</summary>
    public static string? TryParse(ReadOnlySpan<byte> text, Limits limits, out Fraction value)
    {
        bool negative = text is [(byte)'-', ..];
        ReadOnlySpan<byte> rest = negative ? text[1..] : text;
        int end = rest.IndexOfAnyExceptInRange((byte)'0', (byte)'9');
        if (rest.Length > 0 && rest.Length <= limits.MaxDigits)
        {
            if (end < 0)
            {
                Integer whole = Integer.FromDigits(rest);
                value = negative ? -whole : whole;
                return null;
            }

            if (end > 0 && rest[end] == '/' && rest[(end + 1)..] is [not (byte)'0', ..] below && AreDigits(below))
            {
                Integer above = Integer.FromDigits(rest[..end]);
                value = Fraction.Of(negative ? -above : above, Integer.FromDigits(below));
                return null;
            }
        }

        return ParseAnyForm(text, limits, out value) is { } fault ? $"{Excerpt.Of(text)} {fault}" : null;
    }

    /// <summary>Whether the text spells infinity, with a sign or without.</summary>
    public static bool IsInfinite(ReadOnlySpan<byte> text) =>
        WithoutSign(text, out _) is { Length: 3 or 8 } word
        && Encoding.UTF8.GetString(word).ToUpperInvariant() is "INF" or "INFINITY" or "∞";

    private static string? ParseAnyForm(ReadOnlySpan<byte> text, Limits limits, out Fraction value)
    {
        if (!Ascii.IsValid(text))
        {
            text = Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(text).Trim().Replace('\u2212', '-'));
        }

        int slash = text.IndexOf((byte)'/');
        string? fault = ParseDecimal(slash < 0 ? text : text[..slash], limits, out value);
        if (fault is not null || slash < 0)
        {
            return fault;
        }

        fault = ParseDecimal(text[(slash + 1)..], limits, out Fraction divisor)
            ?? (divisor.IsZero ? "has a zero denominator" : null);
        value = fault is null ? value / divisor : default;
        return fault;
    }

    private static string? ParseDecimal(ReadOnlySpan<byte> text, Limits limits, out Fraction value)
    {
        value = default;
        ReadOnlySpan<byte> body = WithoutSign(text.Trim(" \t\r\n"u8), out int sign);
        int mark = body.IndexOfAny("eE"u8);
        ReadOnlySpan<byte> power = WithoutSign(mark < 0 ? "0"u8 : body[(mark + 1)..], out int powerSign);
        ReadOnlySpan<byte> mantissa = mark < 0 ? body : body[..mark];
        int point = mantissa.IndexOf((byte)'.');
        ReadOnlySpan<byte> whole = point < 0 ? mantissa : mantissa[..point];
        ReadOnlySpan<byte> decimals = point < 0 ? default : mantissa[(point + 1)..];
        if (
            whole.Length + decimals.Length == 0
            || power.IsEmpty
            || !AreDigits(whole)
            || !AreDigits(decimals)
            || !AreDigits(power)
        )
        {
            return WhyNoNumber(body);
        }

        if (whole.Length + decimals.Length > limits.MaxDigits)
        {
            return $"has more than {limits.MaxDigits} digits; raise the limit with --max-digits";
        }

        power = power.TrimStart((byte)'0');
        long exponent = power.Length > 10 ? long.MaxValue : Integer.FromDigits(power).Small;
        if (exponent > limits.MaxExponent)
        {
            return $"has an exponent past the limit of {limits.MaxExponent}; raise the limit with --max-exponent";
        }

        if (exponent > Limits.PlainExponent && Interlocked.Add(ref limits.ExponentSum.Value, exponent) > limits.MaxExponentSum)
        {
            return $"takes the sum of the file's large exponents past {limits.MaxExponentSum}; raise the limit with --max-exponent-sum";
        }

        decimals = decimals.TrimEnd((byte)'0');
        Integer digits = sign * Integer.FromDigits(decimals.IsEmpty ? whole : [.. whole, .. decimals]);
        exponent = (powerSign * exponent) - decimals.Length;
        Integer scale = digits.IsZero ? Integer.One : PowerOfTen((int)Math.Min(int.MaxValue, Math.Abs(exponent)));
        value = exponent < 0 ? Fraction.Of(digits, scale) : digits * scale;
        return null;
    }

    private static Integer PowerOfTen(int exponent) =>
        exponent <= 18 ? Integer.FromDigits("1000000000000000000"u8[..(exponent + 1)]) : Integer.Pow(10, exponent);

    private static string WhyNoNumber(ReadOnlySpan<byte> body)
    {
        if (body.Contains((byte)','))
        {
            return "has a comma, which may be a decimal mark or a thousands separator; write 1.5 or 1500";
        }

        if (body is [>= (byte)'0' and <= (byte)'9', ..] && (body.ContainsAny(" _'"u8) || body.Count((byte)'.') > 1))
        {
            return "is not a number: write it without separators between the digits";
        }

        return IsInfinite(body) || Ascii.EqualsIgnoreCase(body, "nan"u8)
            ? "is not a finite number"
            : "is not a number such as 7, -7/3, 0.25 or 1e30";
    }

    private static ReadOnlySpan<byte> WithoutSign(ReadOnlySpan<byte> text, out int sign)
    {
        sign = text is [(byte)'-', ..] ? -1 : 1;
        return text is [(byte)'-' or (byte)'+', ..] ? text[1..] : text;
    }

    private static bool AreDigits(ReadOnlySpan<byte> text) => !text.ContainsAnyExceptInRange((byte)'0', (byte)'9');
}
