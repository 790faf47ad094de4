using ProofRecompiler.Proofs;

namespace ProofRecompiler.Trees;

internal static class WorkersExtensions
{
    /// <summary>Works out two independent results, side by side where there are jobs for that.</summary>
    public static (T1 First, T2 Second) Both<T1, T2>(this Workers workers, Func<T1> first, Func<T2> second)
    {
        (T1 First, T2 Second) results = default;
        workers.For(2, i => _ = i == 0 ? (object?)(results.First = first()) : results.Second = second());
        return results;
    }
}
