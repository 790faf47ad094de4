using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Saving.Lean;

/// <summary>The variables as the Lean model numbers them: the integers first, and each kind in the problem's order.</summary>
internal sealed class Columns
{
    private readonly int[] numbers;

    public Columns(Problem problem)
    {
        Order = [.. Enumerable.Range(0, problem.Dimension).OrderBy(j => !problem.IsInteger[j])];
        Integers = problem.IsInteger.Count(isInteger => isInteger);
        numbers = new int[Order.Length];
        foreach ((int number, int j) in Order.Index())
        {
            numbers[j] = number;
        }
    }

    /// <summary>The problem's column for each number.</summary>
    public int[] Order { get; }

    public int Integers { get; }

    public int Count => Order.Length;

    public int Of(int column) => numbers[column];

    /// <summary>The non-zero entries by ascending number.</summary>
    public (int Number, Fraction Value)[] Terms(SparseVector vector) =>
        [.. vector.Columns.Select((j, k) => (Number: numbers[j], vector.Values[k])).OrderBy(term => term.Number)];
}
