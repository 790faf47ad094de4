using CsCheck;

namespace ProofRecompiler.Tests;

/// <summary>Runs a property on the same cases every time. CsCheck's own seed fixes only the first case of a run.</summary>
internal static class Seeding
{
    public static void Seeded<T>(this Gen<T> gen, int cases, Action<T> property)
    {
        var seeds = new PCG(1, 20200604);
        for (int i = 0; i < cases; i++)
        {
            gen.Sample(property, seed: new PCG(1, seeds.Next64()).ToString(), iter: 1, threads: 1);
        }
    }

    public static void Seeded<T1, T2>(this Gen<(T1, T2)> gen, int cases, Action<T1, T2> property) =>
        gen.Seeded(cases, value => property(value.Item1, value.Item2));

    public static void Seeded<T1, T2, T3>(this Gen<(T1, T2, T3)> gen, int cases, Action<T1, T2, T3> property) =>
        gen.Seeded(cases, value => property(value.Item1, value.Item2, value.Item3));
}
