using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Tests.Proofs;

public sealed class ClaimTextTests
{
    [Theory]
    [InlineData(-100, 3, "-100/3")]
    [InlineData(123456789012, 1, "123456789012")]
    [InlineData(10777, 100, "10777/100 (107.77)")]
    [InlineData(-2000, 3, "-2000/3 (-666.6666667, rounded)")]
    [InlineData(1, 300000, "1/300000 (0.000003333333333, rounded)")]
    [InlineData(1000000000000, 3, "1000000000000/3 (333333333333.3, rounded)")]
    [InlineData(999999999999, 1000000000000, "999999999999/1000000000000 (1.0000000000, rounded)")]
    public void A_long_fraction_is_also_given_as_a_decimal(long numerator, long denominator, string text) =>
        ClaimText.Value(Fraction.Of(numerator, denominator)).Should().Be(text);
}
