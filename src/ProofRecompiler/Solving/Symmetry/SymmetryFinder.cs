using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;

namespace ProofRecompiler.Solving.Symmetry;

/// <summary>
/// Finds generators of a problem's symmetries. A first path singles out one variable after another, until refinement has left
/// each in a cell of its own. Then, from the last step back, each other variable of that step's cell is tried in its place. Where
/// the same splits follow, the two orders of the variables differ by a symmetry. The work is limited: a missed symmetry costs
/// only time.
/// </summary>
internal sealed class SymmetryFinder
{
    private readonly Problem problem;
    private readonly ModelGraph graph;
    private readonly Partition partition;
    private readonly CancellationToken cancellation;
    private readonly long mostWork;
    private readonly Lazy<SymmetryChecker> checker;
    private readonly List<Step> path = [];
    private int[] firstOrder = [];
    private long guessWork;

    private SymmetryFinder(Problem problem, long allowance, CancellationToken cancellation)
    {
        this.problem = problem;
        this.cancellation = cancellation;
        graph = new(problem);
        partition = new(graph, vertex =>
            vertex >= problem.Dimension ? 2
            : problem.IsInteger[vertex] ? 0
            : 1
        );
        mostWork = Math.Min(allowance, Tuning.Symmetry.FindingWork + (Tuning.Symmetry.FindingWorkPerEntry * graph.Size));
        checker = new(() => new(problem));
    }

    private bool HasWorkLeft => partition.Work + guessWork < mostWork;

    /// <summary>Symmetries that each move an integer variable. They may move continuous ones too.</summary>
    /// <param name="problem">Its goal row, if it has one, stands for the objective.</param>
    /// <param name="cancellation">Ends the work early.</param>
    /// <param name="allowance">A limit on the work, besides the one that follows the problem's size.</param>
    public static Permutation[] Find(Problem problem, CancellationToken cancellation, long allowance = long.MaxValue) =>
        problem.Ellipsoid is null && problem.IsInteger.AsSpan().Count(true) > 1
            ? new SymmetryFinder(problem, allowance, cancellation).Run()
            : [];

    private Permutation[] Run()
    {
        for (int cell = 0; cell < problem.Dimension && HasWorkLeft;)
        {
            ReadOnlySpan<int> members = partition.Cell(cell);
            if (members.Length == 1)
            {
                cell++;
            }
            else if (path.Count == 0 && !problem.IsInteger[members[0]])
            {
                return [];
            }
            else
            {
                int vertex = members[0];
                path.Add(new(cell, vertex, partition.Mark, partition.Single(vertex)));
            }
        }

        firstOrder = partition.Vertices[..problem.Dimension].ToArray();
        List<Permutation> found = [];
        var orbits = new Orbits(problem.Dimension);
        for (int level = path.FindLastIndex(step => problem.IsInteger[step.Vertex]); level >= 0 && HasWorkLeft; level--)
        {
            partition.Undo(path[level].Mark);
            guessWork += 10L * partition.Cell(path[level].Cell).Length;
            HashSet<int> failed = [];
            foreach (int other in partition.Cell(path[level].Cell).ToArray())
            {
                if (orbits.Of(other) == orbits.Of(path[level].Vertex) || failed.Contains(orbits.Of(other)))
                {
                    continue;
                }

                if (Match(level, other) is { } symmetry)
                {
                    found.Add(Permutation.Of(symmetry));
                    orbits.Add(symmetry);
                }
                else
                {
                    failed.Add(orbits.Of(other));
                }
            }
        }

        return [.. found];
    }

    /// <summary>A symmetry that keeps the first path's variables before a level, and takes that level's to another.</summary>
    private int[]? Match(int top, int other)
    {
        var pending = new Stack<(int Level, int Vertex)>([(top, other)]);
        while (HasWorkLeft && pending.TryPop(out (int Level, int Vertex) next))
        {
            cancellation.ThrowIfCancellationRequested();
            partition.Undo(path[next.Level].Mark);
            if (partition.Single(next.Vertex) != path[next.Level].Trace)
            {
                continue;
            }

            int[] guess = Guess();
            if (IsSymmetry(Permutation.Of(guess)))
            {
                return guess;
            }

            if (next.Level + 1 < path.Count)
            {
                // The first path's own variable comes first, so that the symmetry moves little.
                Step below = path[next.Level + 1];
                foreach (int vertex in partition.Cell(below.Cell).ToArray().OrderBy(vertex => vertex == below.Vertex))
                {
                    pending.Push((next.Level + 1, vertex));
                }
            }
        }

        return null;
    }

    /// <summary>
    /// The permutation that the cells of one variable call for. It closes each open chain of those into a cycle and keeps all
    /// else, which is right at once where two like parts of a model change places.
    /// </summary>
    private int[] Guess()
    {
        var images = new int[problem.Dimension];
        var isImage = new bool[problem.Dimension];
        Array.Fill(images, -1);
        for (int cell = 0; cell < images.Length; cell += partition.Cell(cell).Length)
        {
            if (partition.Cell(cell) is [int vertex])
            {
                images[firstOrder[cell]] = vertex;
                isImage[vertex] = true;
            }
        }

        for (int start = 0; start < images.Length; start++)
        {
            if (!isImage[start])
            {
                int end = start;
                while (images[end] >= 0)
                {
                    end = images[end];
                }

                images[end] = start;
            }
        }

        guessWork += 20L * images.Length;
        return images;
    }

    private bool IsSymmetry(Permutation guess)
    {
        guessWork += 30L * guess.Moved.Sum(column => (long)graph.EdgesAt(column).Length);
        return checker.Value.Fault(guess) is null;
    }

    /// <summary>
    /// One step of the first path: the cell, its variable, the partition before it, and the hash of what followed.
    /// </summary>
    private readonly record struct Step(int Cell, int Vertex, int Mark, ulong Trace);
}
