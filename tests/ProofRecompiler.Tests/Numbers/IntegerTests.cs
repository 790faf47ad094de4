using System.Globalization;
using System.Numerics;
using System.Text;
using CsCheck;
using ProofRecompiler.Numbers;
using Rationals;

namespace ProofRecompiler.Tests.Numbers;

/// <summary>Holds the machine-word arithmetic to <see cref="BigInteger"/> and <see cref="Rational"/>.</summary>
public class IntegerTests
{
    /// <summary>
    /// Words that are all ones, all zeros or one bit reach the carries and corrections that random ones never do.
    /// </summary>
    private static readonly Gen<ulong> Word = Gen.OneOf(
        Gen.ULong,
        Gen.OneOfConst<ulong>(
            0UL,
            1UL,
            2UL,
            uint.MaxValue,
            1UL << 32,
            long.MaxValue,
            1UL << 63,
            (1UL << 63) + 1,
            ulong.MaxValue - 1,
            ulong.MaxValue
        )
    );

    private static readonly Gen<BigInteger> Number = Gen.Select(
            Gen.OneOf(Word.Array[1], Word.Array[0, 3], Word.Array[0, 12]),
            Gen.Bool
        )
        .Select(
            (words, negative) => words.Aggregate(BigInteger.Zero, (value, word) => (value << 64) + word) * (negative ? -1 : 1)
        );

    /// <summary>Small numbers, and those on both sides of where a sum of two products stops fitting a machine word.</summary>
    private static readonly Gen<BigInteger> NearlyShort = Gen.Select(
            Gen.OneOf(Gen.Const(1L), Gen.Long[1, 12], Gen.Long[int.MaxValue - 3L, int.MaxValue + 3L], Gen.Const(1L << 32)),
            Gen.Bool
        )
        .Select((value, negative) => new BigInteger(negative ? -value : value));

    [Fact]
    public void Arithmetic_agrees_with_BigInteger() =>
        Gen.Select(Number, Number, Gen.Int[0, 200])
            .Seeded(20_000, (x, y, shift) =>
            {
                (Integer a, Integer b) = ((Integer)x, (Integer)y);
                Same(a + b, x + y);
                Same(a - b, x - y);
                Same(a * b, x * y);
                Same(a << shift, x << shift);
                Same(a >> shift, x / (BigInteger.One << shift));
                Assert.Equal(Math.Sign(x.CompareTo(y)), Math.Sign(a.CompareTo(b)));
                Assert.Equal(BigInteger.Abs(x).GetBitLength(), a.BitLength);
                if (!y.IsZero)
                {
                    Same(a / b, x / y);
                    Same(a % b, x % y);
                    Same(a * b / b, x);
                }
            });

    [Fact]
    public void The_high_word_needs_no_special_instruction() =>
        Gen.Select(Word, Word).Seeded(20_000, (x, y) => Assert.Equal(Math.BigMul(x, y, out _), Limbs.HighWord(x, y)));

    [Fact]
    public void Fused_sums_agree_with_BigInteger() =>
        Number
            .Array[4]
            .Seeded(20_000, x =>
            {
                (Integer a, Integer b, Integer c, Integer d) = ((Integer)x[0], (Integer)x[1], (Integer)x[2], (Integer)x[3]);
                Same(Integer.MultiplyAdd(a, b, c), (x[0] * x[1]) + x[2]);
                Same(Integer.MultiplyAdd(a, b, c * d), (x[0] * x[1]) + (x[2] * x[3]));
                Same(Integer.MultiplyAdd(a, b, -b * (a + 1)), -x[1]);
            });

    [Fact]
    public void Gcd_agrees_with_BigInteger() =>
        Gen.Select(Number, Number, Number)
            .Seeded(10_000, (x, y, shared) =>
                Same(
                    Integer.Gcd((Integer)(x * shared), (Integer)(y * shared)),
                    BigInteger.GreatestCommonDivisor(x * shared, y * shared)
                )
            );

    [Fact]
    public void Text_agrees_with_BigInteger() => Number.Seeded(5_000, x =>
        {
            string text = x.ToString(CultureInfo.InvariantCulture);
            Assert.Equal(text, ((Integer)x).ToString());
            Same(Integer.FromDigits(Encoding.ASCII.GetBytes("000" + text.TrimStart('-'))), BigInteger.Abs(x));
        });

    [Theory]
    [InlineData(50_000)]
    [InlineData(140_000)]
    public void Numbers_past_the_stack_and_schoolbook_limits_agree(int exponent)
    {
        (BigInteger x, BigInteger y) = (BigInteger.Pow(3, exponent) + 1, BigInteger.Pow(5, exponent) - 7);
        Integer product = (Integer)x * (Integer)y;

        Same(product, x * y);
        Same((product + 5) / (Integer)y, x);
        Integer.FromDigits(Encoding.ASCII.GetBytes(product.ToString())).Should().Be(product);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fractions_agree_with_Rational_and_stay_reduced(bool areShort) =>
        (areShort ? NearlyShort : Number)
            .Where(x => !x.IsZero)
            .Array[4]
            .Seeded(3_000, parts =>
            {
                (Rational x, Rational y) = (
                    new Rational(parts[0], parts[1]).CanonicalForm,
                    new Rational(parts[2], parts[3]).CanonicalForm
                );
                (Fraction a, Fraction b) = ((Fraction)x, (Fraction)y);
                foreach (
                    (Fraction actual, Rational expected) in new[]
                    {
                        (a + b, x + y),
                        (a - a, x - x),
                        (a * b, x * y),
                        (a / b, x / y),
                        (a * 0, x * 0),
                    }
                )
                {
                    Same(actual.Numerator, expected.CanonicalForm.Numerator);
                    Same(actual.Denominator, expected.CanonicalForm.Denominator);
                }

                Assert.Equal(x < y, a < b);
                Assert.True(a.Floor() <= a && a < a.Floor() + 1 && a.Ceiling() - 1 < a && a <= a.Ceiling());
            });

    private static void Same(Integer actual, BigInteger expected)
    {
        Assert.Equal(expected, (BigInteger)actual);
        Assert.Equal((Integer)expected, actual);
    }
}
