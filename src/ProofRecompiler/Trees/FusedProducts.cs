using System.Runtime.CompilerServices;
using ProofRecompiler.Numbers;

namespace ProofRecompiler.Trees;

/// <summary>Sums of products for inner loops, whose intermediate results stay on the stack.</summary>
[SkipLocalsInit]
internal static class FusedProducts
{
    extension(Integer)
    {
        /// <summary>left · right + addend.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Integer MultiplyAdd(Integer left, Integer right, Integer addend) =>
            (left.IsSmall && right.IsSmall && addend.IsSmall) || addend.IsZero
                ? (left * right) + addend
                : SumOfLargeProducts(left, right, addend, Integer.One);

        /// <summary>a · b + c · d.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Integer SumOfProducts(Integer a, Integer b, Integer c, Integer d) =>
            a.IsSmall && b.IsSmall && c.IsSmall && d.IsSmall ? (a * b) + (c * d) : SumOfLargeProducts(a, b, c, d);
    }

    private static Integer SumOfLargeProducts(Integer a, Integer b, Integer c, Integer d)
    {
        (int firstSign, int secondSign) = (a.Sign * b.Sign, c.Sign * d.Sign);
        int firstLength = a.Magnitude(out _).Length + b.Magnitude(out _).Length;
        int secondLength = c.Magnitude(out _).Length + d.Magnitude(out _).Length;
        int length = Math.Max(firstLength, secondLength) + 1;
        if (firstSign == 0 || secondSign == 0 || length > Limbs.StackLimit)
        {
            return (a * b) + (c * d);
        }

        Span<ulong> first = stackalloc ulong[length];
        Span<ulong> second = stackalloc ulong[length];
        first[firstLength..].Clear();
        second[secondLength..].Clear();
        Limbs.Multiply(a.Magnitude(out _), b.Magnitude(out _), first[..firstLength]);
        Limbs.Multiply(c.Magnitude(out _), d.Magnitude(out _), second[..secondLength]);
        if (firstSign == secondSign)
        {
            Limbs.Add(first, second);
            return Integer.FromMagnitude(firstSign, first);
        }

        bool isFirstLarger = Limbs.Compare(first, second) >= 0;
        Limbs.Subtract(isFirstLarger ? first : second, isFirstLarger ? second : first);
        return isFirstLarger ? Integer.FromMagnitude(firstSign, first) : Integer.FromMagnitude(secondSign, second);
    }
}
