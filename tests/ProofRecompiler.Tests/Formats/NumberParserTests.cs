using System.Numerics;
using System.Text;
using CsCheck;
using ProofRecompiler.Formats;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Tests.Formats;

public class NumberParserTests
{
    [Theory]
    [InlineData("-7/3", "-7/3")]
    [InlineData("6/4", "3/2")]
    [InlineData("0.25", "1/4")]
    [InlineData("-.50", "-1/2")]
    [InlineData("5.", "5")]
    [InlineData("0.1", "1/10")]
    [InlineData("1e30", "1000000000000000000000000000000")]
    [InlineData("-1.5E-003", "-3/2000")]
    [InlineData(" +007 ", "7")]
    [InlineData("1 / -02", "-1/2")]
    [InlineData("\u00a0\u22123", "-3")]
    [InlineData("-9223372036854775808", "-9223372036854775808")]
    public void Numbers_are_read_exactly(string text, string expected)
    {
        NumberParser.TryParse(Encoding.UTF8.GetBytes(text), new(), out Fraction value).Should().BeNull();
        value.ToString().Should().Be(expected);
    }

    [Theory]
    [InlineData("1,5", "comma")]
    [InlineData("1 000", "separators")]
    [InlineData("1.000.000", "separators")]
    [InlineData("1/0", "zero denominator")]
    [InlineData("1/0.0", "zero denominator")]
    [InlineData("-Infinity", "finite")]
    [InlineData("", "not a number")]
    [InlineData("--1", "not a number")]
    [InlineData("1/2/3", "not a number")]
    [InlineData("1e", "not a number")]
    [InlineData(".", "not a number")]
    [InlineData("1e101", "--max-exponent")]
    [InlineData("1e-99999999999999999999", "--max-exponent")]
    [InlineData("12345678901", "--max-digits")]
    [InlineData("1/12345678901", "--max-digits")]
    public void A_refusal_names_its_cause(string text, string cause) =>
        NumberParser
            .TryParse(Encoding.UTF8.GetBytes(text), new() { MaxDigits = 10, MaxExponent = 100 }, out _)
            .Should()
            .Contain(cause);

    [Fact]
    public void Long_fractions_agree_with_BigInteger() =>
        Gen
            .Byte.Array[1, 80]
            .Select(bytes => new BigInteger(bytes))
            .Array[2]
            .Where(pair => !pair[1].IsZero)
            .Seeded(100, pair =>
            {
                NumberParser
                    .TryParse(Encoding.ASCII.GetBytes($"{pair[0]}/{pair[1]}"), new(), out Fraction value)
                    .Should()
                    .BeNull();
                ((BigInteger)value.Numerator * pair[1]).Should().Be((BigInteger)value.Denominator * pair[0]);
            });
}
