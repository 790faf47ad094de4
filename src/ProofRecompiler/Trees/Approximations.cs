using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>Rounding and floating point, which guide searches and decide nothing.</summary>
internal static class Approximations
{
    extension(Integer value)
    {
        public static Integer Min(Integer left, Integer right) => left <= right ? left : right;

        /// <summary>The integer nearest to a finite double.</summary>
        public static Integer Round(double real)
        {
            int excess = Math.Abs(real) < 4e18 ? 0 : Math.ILogB(real) - 60;
            return excess == 0 ? (long)Math.Round(real) : (Integer)(long)Math.Round(Math.ScaleB(real, -excess)) << excess;
        }

        /// <summary>The integer nearest to dividend / divisor, for a positive divisor; a half goes up.</summary>
        public static Integer RoundDivide(Integer dividend, Integer divisor) =>
            Integer.FloorDivide(dividend + (divisor >> 1), divisor);

        /// <summary>About value · 2^−shift, which stays in range for any value when the shift is near its length.</summary>
        public double ToDouble(int shift = 0)
        {
            if (value.IsSmall)
            {
                return shift == 0 ? value.Small : Math.ScaleB(value.Small, -shift);
            }

            ReadOnlySpan<ulong> words = value.Magnitude(out _);
            double top = words[^1] + (words.Length > 1 ? Math.ScaleB(words[^2], -64) : 0);
            return Math.ScaleB(value.Sign * top, (64 * (words.Length - 1)) - shift);
        }
    }

    extension(Fraction value)
    {
        /// <summary>The paper's ⟨p/q⟩ = 1 + ⌈log₂(|p|+1)⌉ + ⌈log₂(q+1)⌉.</summary>
        public int BitSize => 1 + value.Numerator.BitLength + value.Denominator.BitLength;

        /// <summary>The exponent may be negative.</summary>
        public static Fraction Power(Integer radix, int exponent) =>
            exponent < 0 ? Fraction.Of(1, Integer.Pow(radix, -exponent)) : Integer.Pow(radix, exponent);

        public static Fraction Max(Fraction left, Fraction right) => left >= right ? left : right;

        public static Fraction Min(Fraction left, Fraction right) => left <= right ? left : right;

        public double ToDouble()
        {
            int shift = Math.Max(0, value.Denominator.BitLength - 64);
            return value.Numerator.ToDouble(shift) / value.Denominator.ToDouble(shift);
        }
    }
}
