using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ProofRecompiler.Solving.LinearProgramming;

/// <summary>
/// The two vector kernels of the floating-point guides. The order of the additions is fixed and nothing is fused, so
/// that the guesses, and with them the output, are the same whatever vector instructions a machine has.
/// </summary>
internal static class Simd
{
    /// <summary>Σ left[i] · right[i] over the left's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double x = ref MemoryMarshal.GetReference(left);
        ref double y = ref MemoryMarshal.GetReference(right[..left.Length]);
        Vector128<double> first = default,
            second = default;
        nuint i = 0;
        for (; i + 4 <= (nuint)left.Length; i += 4)
        {
            first += Vector128.LoadUnsafe(ref x, i) * Vector128.LoadUnsafe(ref y, i);
            second += Vector128.LoadUnsafe(ref x, i + 2) * Vector128.LoadUnsafe(ref y, i + 2);
        }

        double sum = Vector128.Sum(first + second);
        for (; i < (nuint)left.Length; i++)
        {
            sum += Unsafe.Add(ref x, i) * Unsafe.Add(ref y, i);
        }

        return sum;
    }

    /// <summary>target += factor · source over the source's length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddMultiple(Span<double> target, double factor, ReadOnlySpan<double> source)
    {
        ref double x = ref MemoryMarshal.GetReference(source);
        ref double y = ref MemoryMarshal.GetReference(target[..source.Length]);
        nuint i = 0;
        for (; i + (nuint)Vector<double>.Count <= (nuint)source.Length; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref y, i) + (Vector.LoadUnsafe(ref x, i) * factor)).StoreUnsafe(ref y, i);
        }

        for (; i < (nuint)source.Length; i++)
        {
            Unsafe.Add(ref y, i) += Unsafe.Add(ref x, i) * factor;
        }
    }
}
