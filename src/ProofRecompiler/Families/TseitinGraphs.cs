namespace ProofRecompiler.Families;

/// <summary>
/// The connected graphs on which Tseitin formulas are usually studied, with an odd parity at the first vertex alone.
/// </summary>
internal static class TseitinGraphs
{
    /// <summary>The square grid, whose balanced cuts have √n edges.</summary>
    public static TseitinGraph Grid(int side) =>
        Of(
            side * side,
            [
                .. from row in Enumerable.Range(0, side)
                from column in Enumerable.Range(1, side - 1)
                select ((row * side) + column - 1, (row * side) + column),
                .. Enumerable.Range(side, side * (side - 1)).Select(vertex => (vertex - side, vertex)),
            ]
        );

    /// <summary>
    /// A cycle and a random perfect matching beside it. It is an expander almost surely, so balanced cuts have Ω(n) edges.
    /// </summary>
    /// <param name="vertices">Even, and at least 4.</param>
    /// <param name="seed">Decides the matching.</param>
    public static TseitinGraph Cubic(int vertices, int seed)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, vertices)];
        do
        {
            random.Shuffle(order);
        } while (order.Chunk(2).Any(pair => Math.Abs(pair[0] - pair[1]) is var gap && (gap == 1 || gap == vertices - 1)));

        return Of(
            vertices,
            [
                .. Enumerable.Range(0, vertices).Select(vertex => (vertex, (vertex + 1) % vertices)),
                .. order.Chunk(2).Select(pair => (pair[0], pair[1])),
            ]
        );
    }

    /// <summary>The graph with these edges, which become the variables in this order.</summary>
    public static TseitinGraph Of(int vertices, (int From, int To)[] edges)
    {
        ILookup<int, int> incident = edges
            .SelectMany((edge, index) => new[] { (Vertex: edge.From, index), (Vertex: edge.To, index) })
            .ToLookup(end => end.Vertex, end => end.index);
        return new(
            [.. Enumerable.Range(0, vertices).Select(vertex => incident[vertex].ToArray())],
            [true, .. new bool[vertices - 1]]
        );
    }
}
