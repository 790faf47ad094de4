using System.Numerics;

namespace ProofRecompiler.Numbers;

internal readonly partial struct Integer
{
    /// <summary>The greatest common divisor, never negative.</summary>
    public static Integer Gcd(Integer left, Integer right)
    {
        (left, right) = (Abs(left), Abs(right));
        if (left.IsOne || right.IsOne)
        {
            return One;
        }

        while (left.words is not null || right.words is not null)
        {
            if (left < right)
            {
                (left, right) = (right, left);
            }

            if (right.IsZero)
            {
                return left;
            }

            (left, right) = (right, left % right);
            if (right.words is not null)
            {
                (left, right) = Lehmer(left.words!, right.words);
            }
        }

        return (long)Gcd((ulong)left.small, (ulong)right.small);
    }

    /// <summary>The least common multiple of two positive integers.</summary>
    public static Integer Lcm(Integer left, Integer right) =>
        right.IsOne || left == right ? left
        : left.IsOne ? right
        : left * (right / Gcd(left, right));

    public static ulong Gcd(ulong left, ulong right)
    {
        if (left == 0 || right == 0)
        {
            return left | right;
        }

        int twos = BitOperations.TrailingZeroCount(left | right);
        left >>= BitOperations.TrailingZeroCount(left);
        right >>= BitOperations.TrailingZeroCount(right);
        while (left != right && left != 1 && right != 1)
        {
            ulong smaller = Math.Min(left, right);
            ulong difference = Math.Max(left, right) - smaller;
            left = smaller;
            right = difference >> BitOperations.TrailingZeroCount(difference);
        }

        return Math.Min(left, right) << twos;
    }

    /// <summary>
    /// Runs Euclid's algorithm on the leading 62 bits for as long as they decide the quotients (Lehmer's method).
    /// </summary>
    private static (Integer Larger, Integer Smaller) Lehmer(ulong[] larger, ulong[] smaller)
    {
        int length = larger.Length;
        Span<ulong> scratch = 2 * length <= Limbs.StackLimit ? stackalloc ulong[2 * length] : new ulong[2 * length];
        Span<ulong> x = scratch[..length];
        Span<ulong> y = scratch[length..];
        larger.CopyTo(x);
        y.Clear();
        smaller.CopyTo(y);
        while (x.Length > 1)
        {
            int shift = BitOperations.LeadingZeroCount(x[^1]);
            long u = (long)(((x[^1] << shift) | (x[^2] >> 1 >> (63 - shift))) >> 2);
            long v = (long)(((y[^1] << shift) | (y[^2] >> 1 >> (63 - shift))) >> 2);
            long a = 1,
                b = 0,
                c = 0,
                d = 1;
            while (v + c > 0 && v + d > 0)
            {
                long quotient = (u + a) / (v + c);
                if (quotient != (u + b) / (v + d))
                {
                    break;
                }

                (a, b, c, d, u, v) = (c, d, a - (quotient * c), b - (quotient * d), v, u - (quotient * v));
            }

            if (b == 0)
            {
                break;
            }

            Int128 first = 0,
                second = 0;
            for (int i = 0; i < x.Length; i++)
            {
                first += Product(a, x[i]) + Product(b, y[i]);
                second += Product(c, x[i]) + Product(d, y[i]);
                (x[i], y[i]) = ((ulong)first, (ulong)second);
                first >>= 64;
                second >>= 64;
            }

            x = x[..Limbs.Length(x)];
            y = y[..x.Length];
        }

        return (FromMagnitude(1, x), FromMagnitude(1, y));

        static Int128 Product(long factor, ulong word) =>
            new(Limbs.MultiplyWide((ulong)factor, word, out ulong low) - ((ulong)(factor >> 63) & word), low);
    }
}
