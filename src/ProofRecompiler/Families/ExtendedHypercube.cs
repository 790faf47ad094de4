using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// Qₙ: integer x and continuous y in the unit cube, with |xⱼ − 1/2| ≤ yⱼ and Σ yⱼ ≤ n/2 − 1. It projects to Pₙ,
/// so branches alone need 2ⁿ/n leaves on its O(n) rows, while the n split cuts yⱼ ≥ 1/2 refute it.
/// </summary>
internal static class ExtendedHypercube
{
    private static readonly Fraction Half = Fraction.Of(1, 2);
    private static readonly Term Budget = new(RowSource.Constraint, 0, 1);

    /// <summary>The complete tree of variable branches, certified.</summary>
    public static BranchingProof Prove(int n)
    {
        return new(State(n), Hypercube.CompleteTree(n, Certificate)) { Comment = $"extended hypercube, {n} integer variables" };

        Term[] Certificate(int vertex)
        {
            var terms = new Term[(2 * n) + 1];
            terms[0] = Budget;
            for (int j = 0; j < n; j++)
            {
                (terms[1 + j], terms[1 + n + j]) = (Distance(j, Hypercube.Coordinate(vertex, j, n)), Edge(j));
            }

            return terms;
        }
    }

    /// <summary>One lemma yⱼ ≥ 1/2 for each j, proved by the branch on xⱼ: 4n + 1 nodes, certified.</summary>
    public static BranchingProof ProveBySplitCuts(int n)
    {
        List<Node> nodes = [.. Enumerable.Range(0, n).Select(j => Node.Lemma(Row.Of(new([n + j], [-1]), -Half)))];
        nodes.Add(Node.Leaf([Budget, .. Enumerable.Range(0, n).Select(Edge)]));
        for (int j = n - 1; j >= 0; j--)
        {
            nodes.Add(Node.Branch(Row.Of([j], [1], 0)));
            nodes.Add(Node.Leaf([Distance(j, 0), Edge(j), Edge(j + 1)]));
            nodes.Add(Node.Leaf([Distance(j, 1), Edge(j), Edge(j + 1)]));
        }

        return new(State(n), [.. nodes]) { Comment = $"extended hypercube, {n} integer variables, by split cuts" };
    }

    /// <summary>The row that gives yⱼ ≥ 1/2 where xⱼ has this value.</summary>
    private static Term Distance(int j, int value) => new(RowSource.Constraint, 1 + (2 * j) + value, 1);

    private static Term Edge(int depth) => new(RowSource.Path, depth, 1);

    private static Problem State(int n)
    {
        List<Constraint> rows =
        [
            Constraint.Of(SparseVector.Of(Enumerable.Range(n, n).Select(y => (y, Fraction.One))), Sense.AtMost, (n * Half) - 1),
        ];
        for (int j = 0; j < n; j++)
        {
            rows.Add(Constraint.Of(new([j, n + j], [-1, -1]), Sense.AtMost, -Half));
            rows.Add(Constraint.Of(new([j, n + j], [1, -1]), Sense.AtMost, Half));
        }

        rows.AddRange(Enumerable.Range(0, 2 * n).SelectMany(j => Constraint.Bounds(j, 0, 1)));
        string[] names = [.. Problem.DefaultNames(n), .. Enumerable.Range(1, n).Select(j => $"y{j}")];
        return new(names, [.. names.Select((_, j) => j < n)], [.. rows]);
    }
}
