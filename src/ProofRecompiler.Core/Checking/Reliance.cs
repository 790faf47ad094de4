using ProofRecompiler.Proofs;

namespace ProofRecompiler.Checking;

/// <summary>
/// The rows that a proof cites, and the variables whose integrality it uses. Its claim's dual side holds of any problem that
/// keeps those. Any thread may mark them.
/// </summary>
internal sealed class Reliance(Problem problem)
{
    public bool[] OnRow { get; } = new bool[problem.Constraints.Length];

    public bool[] OnInteger { get; } = new bool[problem.Dimension];

    public void MarkIntegers(int[] columns) => Array.ForEach(columns, column => OnInteger[column] = true);
}
