using System.Runtime.CompilerServices;

namespace ProofRecompiler.Numbers;

// Sums of products for inner loops, whose intermediate results stay on the stack.
internal readonly partial struct Integer
{
    /// <summary>left · right + addend.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer MultiplyAdd(Integer left, Integer right, Integer addend) =>
        (left.words is null && right.words is null && addend.words is null) || addend.IsZero
            ? (left * right) + addend
            : SumOfLargeProducts(left, right, addend, One);

    /// <summary>a · b + c · d.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Integer SumOfProducts(Integer a, Integer b, Integer c, Integer d) =>
        a.words is null && b.words is null && c.words is null && d.words is null
            ? (a * b) + (c * d)
            : SumOfLargeProducts(a, b, c, d);

    private static Integer SumOfLargeProducts(Integer a, Integer b, Integer c, Integer d)
    {
        (int firstSign, int secondSign) = (a.Sign * b.Sign, c.Sign * d.Sign);
        int firstLength = (a.words?.Length ?? 1) + (b.words?.Length ?? 1);
        int secondLength = (c.words?.Length ?? 1) + (d.words?.Length ?? 1);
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
            return FromMagnitude(firstSign, first);
        }

        bool isFirstLarger = Limbs.Compare(first, second) >= 0;
        Limbs.Subtract(isFirstLarger ? first : second, isFirstLarger ? second : first);
        return isFirstLarger ? FromMagnitude(firstSign, first) : FromMagnitude(secondSign, second);
    }
}
