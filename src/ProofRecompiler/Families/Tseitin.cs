using System.Diagnostics;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Families;

/// <summary>
/// The enumerative refutation of a Tseitin formula by Beame et al., of length 2^Δ (nΔ)^O(log n). It follows a set of
/// vertices whose number of true outgoing edges is known and has the wrong parity, and halves it with two branchings.
/// </summary>
internal sealed class Tseitin(TseitinGraph graph, bool byVariables, IRelaxation relaxation, CancellationToken cancellation)
{
    private readonly List<EnumerativeNode> nodes = [];
    private readonly Dictionary<int[], Halves> halves = new(ReferenceEqualityComparer.Instance);

    /// <param name="formula">The formula.</param>
    /// <param name="byVariables">Whether to branch on each edge of a cut and not on their sum: plain variable branching, for
    /// comparison.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="BadInputException">The formula is satisfiable, or is no Tseitin formula.</exception>
    public static EnumerativeProof Prove(CnfFormula formula, bool byVariables, CancellationToken cancellation)
    {
        var graph = TseitinGraph.Recover(formula);
        int[] component = graph.OddComponent();
        Problem problem = formula.ToProblem();
        IRelaxation relaxation = Relaxation.For(new Premises(problem), cancellation);
        var refuter = new Tseitin(graph, byVariables, relaxation, cancellation);
        if (relaxation.Decide().Point is null)
        {
            refuter.nodes.Add(default);
        }
        else
        {
            refuter.Refute(component);
        }

        return new(problem, [.. refuter.nodes])
        {
            Comment = $"Tseitin formula, {graph.Edges.Length} vertices, {formula.VariableCount} edges",
        };
    }

    /// <summary>
    /// Closes a node where the number of true edges that leave the vertices is fixed, at a value that their parities forbid.
    /// </summary>
    private void Refute(int[] vertices)
    {
        if (vertices is [int vertex])
        {
            // Fixing all its edges would falsify one of its clauses, so on every path a range without an integer comes first.
            CountEach(graph.Edges[vertex], _ => throw new UnreachableException());
            return;
        }

        Halves split = halves.TryGetValue(vertices, out Halves? known) ? known : halves[vertices] = Halve(vertices);
        Action<int[], Action<long>> count = byVariables ? CountEach : CountTogether;
        count(split.Crossing, crossing => count(split.FirstOutward, outward =>
            {
                bool firstIsWrong = graph.HasOddCharge(split.First) != long.IsOddInteger(crossing + outward);
                Refute(firstIsWrong ? split.First : split.Second);
            }));
    }

    private void CountEach(int[] edges, Action<long> close) =>
        CountTogether(
            edges[..Math.Min(1, edges.Length)],
            edges.Length <= 1 ? close : first => CountEach(edges[1..], rest => close(first + rest))
        );

    /// <summary>
    /// Branches on how many of the edges are true, over the exact range of that sum. A sum that is fixed already needs no node.
    /// </summary>
    private void CountTogether(int[] edges, Action<long> close)
    {
        cancellation.ThrowIfCancellationRequested();
        var sum = Row.Of(edges, [.. edges.Select(_ => Integer.One)], 0);
        (Fraction lower, Fraction upper) =
            edges.Length == 0 ? default : (-relaxation.Maximize(sum.Reversed())!.Value, relaxation.Maximize(sum)!.Value);
        if (lower == upper && lower.IsInteger)
        {
            close(lower.Numerator.Small);
            return;
        }

        // The node is convex, so no value in the range leaves it empty.
        nodes.Add(new(sum.Direction(), lower, upper));
        for (long value = lower.Ceiling().Small; value <= upper; value++)
        {
            relaxation.Push(new(sum.WithRhs(value)));
            relaxation.Push(new(sum.WithRhs(value).Reversed()));
            close(value);
            relaxation.Pop();
            relaxation.Pop();
        }
    }

    private Halves Halve(int[] vertices)
    {
        (int[] first, int[] second) = GraphBisection.Split(graph, vertices);
        HashSet<int> atFirst = [.. first.SelectMany(vertex => graph.Edges[vertex])];
        int[] crossing = [.. second.SelectMany(vertex => graph.Edges[vertex]).Where(atFirst.Contains).Order()];
        int[] outward =
        [
            .. first
                .SelectMany(vertex => graph.Edges[vertex].Where(edge => !vertices.Contains(graph.Across(vertex, edge))))
                .Order(),
        ];
        return new(first, second, crossing, outward);
    }

    /// <param name="First">One part.</param>
    /// <param name="Second">The other.</param>
    /// <param name="Crossing">The edges between them.</param>
    /// <param name="FirstOutward">The edges from the first part to neither.</param>
    private sealed record Halves(int[] First, int[] Second, int[] Crossing, int[] FirstOutward);
}
