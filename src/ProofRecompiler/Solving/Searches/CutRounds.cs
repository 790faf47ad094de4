using System.Collections.Concurrent;
using ProofRecompiler.Checking;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Solving.Searches.Cuts;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Searches;

/// <summary>
/// Adds rounds of cuts to a node for as long as they pay. A tree's leaves are taken to grow with the room that
/// the relaxation leaves below the goal, and a round pays if the leaves that it saves outweigh the cuts that the optimum needs.
/// </summary>
internal sealed class CutRounds
{
    private const int MostPerRound = 100;
    private const int MostRounds = 50;
    private const int Patience = 3;
    private const int MostBits = 32;

    /// <summary>Of two cuts whose directions have a larger cosine, a round takes only one.</summary>
    private const double MostAlike = 0.9;

    /// <summary>Even a little room takes several leaves to close, so their logarithm follows this power of it.</summary>
    private const double RoomPower = 0.2;

    private readonly IRelaxation relaxation;
    private readonly Premises premises;
    private readonly TreeCost cost;
    private readonly double leaves;
    private readonly double bitsPerLeaf;
    private readonly NodeRows bounds;
    private readonly CutSeparator separator;
    private readonly Workers workers;
    private readonly ConcurrentBag<RowSum> idleSums = [];
    private readonly int outerEdges;

    // The node's cuts so far by their left edges, in the order made; and those that the relaxation holds below its depth.
    private readonly OrderedDictionary<Inequality, (TreeNode Node, long Bits)> made = [];
    private List<Inequality> held = [];
    private int depth;
    private double firstRoom;
    private long exactWork;
    private long lastRound;

    /// <param name="relaxation">Set to the top of the search.</param>
    /// <param name="premises">The problem.</param>
    /// <param name="cost">What a cut costs.</param>
    /// <param name="leaves">The leaves that a tree without cuts is expected to have.</param>
    /// <param name="bitsPerLeaf">What each costs.</param>
    /// <param name="workers">They find and build the cuts of a round.</param>
    public CutRounds(IRelaxation relaxation, Premises premises, TreeCost cost, double leaves, double bitsPerLeaf, Workers workers)
    {
        (this.relaxation, this.premises, this.cost, this.leaves, this.bitsPerLeaf) = (
            relaxation,
            premises,
            cost,
            leaves,
            bitsPerLeaf
        );
        (bounds, outerEdges) = (new(premises, onlyInnermostStrict: false), relaxation.Path.Count);
        (separator, this.workers) = (new(premises.Problem, bounds, workers), workers);
    }

    /// <summary>Its own work, without the relaxation's.</summary>
    public long Work => separator.Work + exactWork;

    /// <summary>
    /// Cuts for the node that the relaxation is set to, each with its proof on the right and resting on earlier ones only. The
    /// useful ones stay pushed.
    /// </summary>
    public List<TreeNode> Run(long work, long coefficientBits)
    {
        if (
            work < lastRound
            || leaves == 0
            || relaxation.LooksEmpty()
            || !double.IsFinite(relaxation.Room)
            || relaxation.Room <= 0
        )
        {
            return [];
        }

        bool isFirst = firstRoom == 0;
        (firstRoom, depth, held) = (isFirst ? relaxation.Room : firstRoom, relaxation.Path.Count, []);
        made.Clear();
        long end = relaxation.Work + Work + work;
        FollowPath();
        (double Bits, List<Inequality> Cuts) best = (BitsBelow(), []);
        for (
            int round = 0, idle = 0;
            round < MostRounds && idle < (isFirst ? Patience : 2) && relaxation.Work + Work < end && AddRound(coefficientBits);
            round++
        )
        {
            if (relaxation.LooksEmpty())
            {
                HashSet<Inequality> cited = [.. relaxation.TryRefute()?.Terms.Select(term => term.Of) ?? held];
                best = BitsOf(cited) + bitsPerLeaf < best.Bits ? (0, held) : best;
                break;
            }

            HashSet<Inequality> tight = [.. relaxation.Duals().Select(term => term.Of)];
            double bits = BitsOf(tight) + BitsBelow();
            idle = bits < 0.98 * best.Bits ? 0 : idle + 1;
            best = bits < best.Bits ? (bits, [.. held]) : best;
            if (held.Count > (2 * held.Count(tight.Contains)) + 20)
            {
                Hold(held.FindAll(tight.Contains));
            }
        }

        Hold(best.Cuts);
        return best.Cuts.Count == 0 ? [] : [.. made.Values.Select(cut => cut.Node)];
    }

    private double BitsBelow() =>
        bitsPerLeaf * (1 + Math.Pow(leaves, Math.Pow(Math.Clamp(relaxation.Room / firstRoom, 0, 1), RoomPower)));

    private void FollowPath()
    {
        Inequality[] edges = [.. relaxation.Path.Where(NodeRows.IsBound)];
        int same = bounds.Path.Zip(edges).TakeWhile(pair => pair.First == pair.Second).Count();
        while (bounds.Path.Count > same)
        {
            bounds.Pop();
        }

        Array.ForEach(edges[same..], bounds.Push);
    }

    private void Hold(List<Inequality> cuts)
    {
        int same = held.Zip(cuts).TakeWhile(pair => pair.First == pair.Second).Count();
        relaxation.PopTo(depth + same);
        (held = [.. cuts])[same..].ForEach(relaxation.Push);
    }

    /// <summary>What the cuts among these rows cost, with those that their proofs cite.</summary>
    private long BitsOf(HashSet<Inequality> rows)
    {
        HashSet<Inequality> needed = [.. rows];
        long bits = 0;
        foreach ((Inequality edge, (TreeNode node, long own)) in made.Reverse().Where(cut => needed.Contains(cut.Key)))
        {
            bits += own;
            needed.UnionWith(
                node.Right!.PreOrder()
                    .SelectMany(below => below.Refutation?.Terms ?? [])
                    .Select(term => term.Of)
                    .Where(made.ContainsKey)
            );
        }

        return bits;
    }

    private bool AddRound(long coefficientBits)
    {
        if (relaxation.LooksEmpty())
        {
            return false;
        }

        (double[] point, long start) = ([.. relaxation.Point], Work);
        IEnumerable<Inequality> rows = premises.Constraints.Concat(relaxation.Path.Skip(outerEdges));
        CutRecipe[] recipes = [.. separator.Propose(relaxation, rows).Take(2 * MostPerRound)];
        var built = new Cut?[recipes.Length];
        workers.For(recipes.Length, k => built[k] = Build(recipes[k], point, coefficientBits));
        lastRound = Work - start;
        List<FloatRow> taken = [];
        var dense = new double[point.Length];
        foreach ((TreeNode node, FloatRow row, long bits, _) in built.OfType<Cut>().OrderByDescending(cut => cut.Score))
        {
            row.AddTo(dense, 1);
            if (taken.Count < MostPerRound && taken.TrueForAll(other => other.Dot(dense) < MostAlike))
            {
                taken.Add(row);
                made[row.Source] = (node, bits);
                held.Add(row.Source);
                relaxation.Push(row.Source);
            }

            Array.ForEach(row.Columns, j => dense[j] = 0);
        }

        return taken.Count > 0;
    }

    /// <summary>The cut, if it is short and cuts the point off. Any thread may ask.</summary>
    private Cut? Build(CutRecipe recipe, double[] point, long coefficientBits)
    {
        RowSum scratch = idleSums.TryTake(out RowSum? idle) ? idle : new(point.Length);
        TreeNode? cut = recipe.Build(premises.Problem, bounds, scratch);
        idleSums.Add(scratch);
        if (cut is null)
        {
            return null;
        }

        Interlocked.Add(ref exactWork, 6000 + (400L * cut.Right!.PreOrder().Sum(node => node.Refutation?.Terms.Length ?? 0)));
        var row = new FloatRow(cut.LeftEdge!, point.Length);
        double excess = row.Dot(point) - row.Rhs;
        return excess > 1e-6
            && cut.LeftEdge!.Row.MaxBits <= MostBits
            && Math.Max(cut.BranchBits, TreeSize.Of(cut.Right).MaxBits) <= coefficientBits
            && cost.Alone(cut) + cost.Of(cut.Right) is var bits
            ? new(cut, row, bits, excess / Math.Pow(bits, 0.4))
            : null;
    }

    private sealed record Cut(TreeNode Node, FloatRow Row, long Bits, double Score);
}
