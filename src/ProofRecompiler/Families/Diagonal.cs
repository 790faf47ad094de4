using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Families;

/// <summary>
/// x₁ − x₂ = 1/2 with 0 ≤ x₁ ≤ k. One general branch refutes it, while variable branches must walk its whole length.
/// </summary>
internal static class Diagonal
{
    /// <summary>The staircase x₂ ≥ 0, x₁ ≥ 1, x₂ ≥ 1, …, x₂ ≥ k of 2k + 1 variable branches, certified.</summary>
    public static BranchingProof Prove(int k)
    {
        var problem = Problem.OverIntegers(
            2,
            [Constraint.Of(new([0, 1], [1, -1]), Sense.Equal, Fraction.Of(1, 2)), .. Constraint.Bounds(0, 0, k)]
        );
        int branches = (2 * k) + 1;
        var nodes = new Node[(2 * branches) + 1];
        int[][] columns =
        [
            [1],
            [0],
        ];
        Integer[] one = [1];
        for (int depth = 0; depth < branches; depth++)
        {
            Term earlier = depth == 0 ? new(RowSource.Constraint, 1, 1) : new(RowSource.Path, depth - 1, 1);
            nodes[2 * depth] = Node.Branch(new(columns[depth % 2], one, ((depth + 1) / 2) - 1, 1));
            nodes[(2 * depth) + 1] = Node.Leaf([
                new(RowSource.Constraint, 0, depth % 2 == 0 ? 1 : -1),
                earlier,
                new(RowSource.Path, depth, 1),
            ]);
        }

        nodes[^1] = Node.Leaf([
            new(RowSource.Constraint, 0, -1),
            new(RowSource.Constraint, 2, 1),
            new(RowSource.Path, branches - 1, 1),
        ]);
        return new(problem, nodes) { Comment = $"diagonal of length {k}" };
    }
}
