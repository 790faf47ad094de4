using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// Pₙ: the unit cube with one clause against each of its vertices. Every branching proof of it has 2ⁿ/n leaves or more.
/// </summary>
internal static class Hypercube
{
    /// <summary>The complete tree of variable branches, certified.</summary>
    public static BranchingProof Prove(int n)
    {
        int[][] clauses = [.. Enumerable.Range(0, 1 << n).Select(ClauseAgainst)];
        Term[] path = [.. Enumerable.Range(0, n).Select(depth => new Term(RowSource.Path, depth, 1))];
        return new(
            new CnfFormula(n, clauses).ToProblem(),
            CompleteTree(n, vertex => [new(RowSource.Constraint, vertex, 1), .. path])
        )
        {
            Comment = $"hypercube, {n} variables",
        };

        int[] ClauseAgainst(int vertex) =>
            [.. Enumerable.Range(0, n).Select(j => Coordinate(vertex, j, n) == 0 ? j + 1 : -j - 1)];
    }

    /// <summary>xⱼ at a vertex, where vertices are numbered as their leaves stand from left to right.</summary>
    public static int Coordinate(int vertex, int j, int n) => (vertex >> (n - 1 - j)) & 1;

    /// <summary>The tree that branches on xⱼ ≤ 0 at depth j, with a certificate for each vertex of the cube.</summary>
    public static Node[] CompleteTree(int n, Func<int, Term[]> certificate)
    {
        Node[] branches = [.. Enumerable.Range(0, n).Select(j => Node.Branch(Row.Of([j], [1], 0)))];
        var nodes = new List<Node>((2 << n) - 1);
        for (int vertex = 0; vertex < 1 << n; vertex++)
        {
            nodes.AddRange(branches.AsSpan(n - Math.Min(n, int.TrailingZeroCount(vertex))));
            nodes.Add(Node.Leaf(certificate(vertex)));
        }

        return [.. nodes];
    }
}
