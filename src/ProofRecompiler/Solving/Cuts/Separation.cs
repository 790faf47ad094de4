using System.Collections.Concurrent;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// What the separators see of the node that a trail is set to: its relaxation's point, its bounds and its rows.
/// </summary>
internal sealed class Separation
{
    /// <summary>A distance below this is taken for 0.</summary>
    public const double Tolerance = 1e-6;

    private const int RowsInTask = 8;

    private readonly SourceRow[] modelRows;
    private readonly int outerEdges;
    private readonly Workers workers;

    // A ConcurrentBag would tie these to their thread, and with them the whole search, long after it has ended.
    private readonly ConcurrentStack<RoundingChooser> idleChoosers = [];
    private readonly ConcurrentStack<RowSum> idleSums = [];
    private Dictionary<Inequality, SourceRow> known = [];
    private Prober? prober;

    /// <param name="trail">The trail.</param>
    /// <param name="constraints">The model's rows that the relaxation holds.</param>
    /// <param name="outerEdges">So many edges at the head of the relaxation's path are no source of cuts.</param>
    /// <param name="workers">They find and build the cuts.</param>
    public Separation(Trail trail, IEnumerable<Inequality> constraints, int outerEdges, Workers workers)
    {
        this.outerEdges = outerEdges;
        this.workers = workers;
        Trail = trail;
        Point = new double[Problem.Dimension];
        Bounds = new(trail.Domain);
        VariableBounds = new(Bounds, Problem.IsInteger, Point);
        modelRows = [.. constraints.Select(row => SourceOf(row, isCut: false)).OfType<SourceRow>()];
    }

    public Trail Trail { get; }

    public Problem Problem => Trail.Premises.Problem;

    public double[] Point { get; }

    public StatedBounds Bounds { get; }

    public VariableBounds VariableBounds { get; }

    public Prober Prober => prober ??= new(Trail);

    /// <summary>The model's rows, and then the cuts that the relaxation holds, each with its slack at the point.</summary>
    public SourceRow[] Rows { get; private set; } = [];

    /// <summary>Roughly the operations, which count on the trail's clock.</summary>
    public long Work
    {
        get => Trail.OtherWork;
        set => Trail.OtherWork = value;
    }

    /// <summary>For a search that propagates, whose rules know the rows that presolve has left.</summary>
    public static Separation Of(Trail trail) =>
        new(trail, trail.Domain.Rules.Rows.Where(row => row.Sign > 0).Select(row => row.Source), 0, Workers.Serial);

    /// <summary>Moves to the relaxation's point. The node must not look empty.</summary>
    public void MoveToPoint()
    {
        Trail.Relaxation.Point.CopyTo(Point);
        Bounds.Follow(Trail.Domain);
        IEnumerable<Inequality> cuts = Trail
            .Relaxation.Path.Skip(outerEdges)
            .Where(edge => Trail.Domain.PlaceOf(edge) >= 0);
        Rows = [.. modelRows, .. cuts.Select(row => SourceOf(row, isCut: true)).OfType<SourceRow>()];
        if (known.Count > 2 * Rows.Length)
        {
            known = Rows.ToDictionary(row => row.Source);
        }

        Array.ForEach(Rows, row => row.MoveTo(Point));
        VariableBounds.Find(Rows);
        Work += 10L * (Rows.Sum(row => row.Columns.Length) + Point.Length);
    }

    /// <summary>The candidates of a separator that cut the point off.</summary>
    public List<CutCandidate> Find(ISeparator separator) => [.. separator.Separate(this).Where(cut => cut.Efficacy > Tolerance)];

    /// <summary>The exact cut of each candidate, or null where its proof fails.</summary>
    public TreeNode?[] Build(List<CutCandidate> candidates)
    {
        var built = new TreeNode?[candidates.Count];
        workers.For(built.Length, k =>
        {
            RowSum scratch = idleSums.TryPop(out RowSum? idle) ? idle : new(Point.Length);
            built[k] = candidates[k].Build(scratch);
            idleSums.Push(scratch);
        });
        Work += built.Sum(cut => 6000 + (400L * (cut?.Right!.PreOrder().Sum(node => node.Refutation?.Terms.Length ?? 0) ?? 0)));
        return built;
    }

    /// <summary>One of the <see cref="Rows"/>, or null.</summary>
    public SourceRow? RowOf(Inequality row) => known.GetValueOrDefault(row);

    /// <summary>Makes so many attempts at a rounding cut, each on an empty sum. They may run at the same time.</summary>
    public IEnumerable<CutCandidate> Round(int count, Func<RoundingChooser, int, CutCandidate?> attempt)
    {
        var found = new CutCandidate?[count];
        long work = 0;
        workers.For((count + RowsInTask - 1) / RowsInTask, task =>
        {
            RoundingChooser chooser = idleChoosers.TryPop(out RoundingChooser? idle) ? idle : new(this);
            long before = chooser.Work;
            for (int k = task * RowsInTask; k < Math.Min(count, (task + 1) * RowsInTask); k++)
            {
                chooser.Clear();
                found[k] = attempt(chooser, k);
            }

            Interlocked.Add(ref work, chooser.Work - before);
            idleChoosers.Push(chooser);
        });
        Work += work;
        return found.OfType<CutCandidate>();
    }

    public double Fractionality(int column) =>
        Problem.IsInteger[column] ? Math.Abs(Point[column] - Math.Round(Point[column])) : 0;

    /// <summary>The literal of the bound that a variable is nearer to.</summary>
    public int NearerBound(int column) =>
        Fact.LiteralOf(column, Bounds.High(column) - Point[column] < Point[column] - Bounds.Low(column) ? 1 : -1);

    private SourceRow? SourceOf(Inequality row, bool isCut)
    {
        SourceRow? source = RowOf(row);
        if (source is null && row.Row is { Count: > 1, IsStrict: false, MaxBits: <= SourceRow.MostBits })
        {
            source = known[row] = new(row, Problem) { IsCut = isCut };
        }

        return source;
    }
}
