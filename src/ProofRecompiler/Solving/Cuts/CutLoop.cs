using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Adds rounds of cuts to the node that a trail is set to, for as long as they pay: in a higher bound, or with prices in a
/// smaller proof. It then keeps the cuts of the best round.
/// </summary>
/// <param name="trail">The trail.</param>
/// <param name="separators">Where the cuts come from.</param>
/// <param name="prices">Null where speed is the aim.</param>
/// <param name="coefficientBits">The bit length that a cut's proof may have in its branches.</param>
internal sealed class CutLoop(
    Trail trail,
    ISeparator[] separators,
    CutPrices? prices = null,
    long coefficientBits = long.MaxValue
)
{
    private const int MostPerRound = 100;
    private const int MostRounds = 50;
    private const int MostBits = 32;

    /// <summary>So many rounds in a row may fail to pay at the first node, and one fewer at the others.</summary>
    private const int Patience = 3;

    /// <summary>
    /// A round pays if it saves this share of the proof, or adds it to what the rounds have gained in the bound.
    /// </summary>
    private const double LeastGain = 0.02;

    /// <summary>Of two cuts whose directions have a larger cosine, a round takes only one.</summary>
    private const double MostAlike = 0.9;

    /// <summary>For speed, a cut of up to so many entries is kept even where the last point leaves it slack.</summary>
    private const int ShortCut = 20;

    // The node's cuts by their left edges, in the order made; and those that the relaxation holds.
    private readonly OrderedDictionary<Inequality, (TreeNode Node, long Bits)> made = [];
    private List<Inequality> held = [];
    private int start;
    private double firstRoom;
    private long lastRound;

    /// <summary>The node must not look empty. Returns whether it has tried any cut.</summary>
    public bool Run(long work, Func<bool> isLate)
    {
        double room = trail.Relaxation.Room;
        if (work < lastRound || (prices is not null && room is <= 0 or double.PositiveInfinity))
        {
            return false;
        }

        int patience = firstRoom == 0 ? Patience : Patience - 1;
        (firstRoom, start, held) = (firstRoom == 0 ? room : firstRoom, trail.Count, []);
        made.Clear();
        (long end, double first) = (trail.Work + work, Loss([]));
        (double Loss, List<Inequality> Cuts) best = (first, []);
        for (
            int round = 0, idle = 0;
            round < MostRounds && idle < patience && trail.Work < end && !isLate() && AddRound();
            round++
        )
        {
            if (trail.Relaxation.LooksEmpty())
            {
                best = prices is null || BitsOfLeaf(prices) < best.Loss ? (0, held) : best;
                break;
            }

            HashSet<Inequality> tight = [.. trail.Relaxation.Duals().Select(term => term.Of)];
            double loss = Loss(tight),
                least = prices is null ? (LeastGain * (first - loss)) + (1e-7 * Math.Abs(loss)) : LeastGain * best.Loss;
            idle = loss < best.Loss - least ? 0 : idle + 1;
            List<Inequality> useful = held.FindAll(cut => tight.Contains(cut) || (prices is null && cut.Row.Count <= ShortCut));
            best = loss < best.Loss - (1e-7 * Math.Abs(loss)) ? (loss, prices is null ? useful : [.. held]) : best;
            if (held.Count > (2 * useful.Count) + 20)
            {
                Hold(useful);
            }
        }

        // A clique is cheap, and helps further down even where it does not raise the bound here.
        Hold(
            prices is null && !trail.Relaxation.LooksEmpty()
                ? [.. best.Cuts.Union(held.Where(cut => cut.Row.Count <= ShortCut && cut.Row.MaxBits <= 1))]
                : best.Cuts
        );
        return made.Count > 0;
    }

    /// <summary>
    /// What the rounds are to bring down: minus the bound, or the bits of the cuts that the optimum needs and of the tree.
    /// </summary>
    private double Loss(HashSet<Inequality> tight) =>
        prices is null ? -trail.Relaxation.Value : BitsOf(tight) + prices.BitsBelow(trail.Relaxation.Room / firstRoom);

    private double BitsOfLeaf(CutPrices at) =>
        BitsOf([.. trail.Relaxation.TryRefute()?.Terms.Select(term => term.Of) ?? held]) + at.BitsPerLeaf;

    /// <summary>
    /// Leaves only these cuts in the relaxation. The others stay on the trail, since later proofs may cite them.
    /// </summary>
    private void Hold(List<Inequality> cuts)
    {
        HashSet<Inequality> wanted = [.. cuts];
        trail.PopTo(start);
        held = [.. made.Keys.Where(wanted.Contains)];
        foreach ((Inequality edge, (TreeNode node, _)) in cuts.Count == 0 && prices is not null ? [] : made)
        {
            trail.Domain.Assume(edge, node, isDormant: !wanted.Contains(edge));
        }
    }

    /// <summary>What the cuts among these rows cost, with those that their proofs cite.</summary>
    private long BitsOf(HashSet<Inequality> rows)
    {
        HashSet<Inequality> needed = [.. rows];
        long bits = 0;
        foreach ((_, (TreeNode node, long own)) in made.Reverse().Where(cut => needed.Contains(cut.Key)))
        {
            bits += own;
            needed.UnionWith(node.Right!.PreOrder().SelectMany(below => below.CitedEdges).Where(made.ContainsKey));
        }

        return bits;
    }

    private bool AddRound()
    {
        if (trail.Relaxation.LooksEmpty())
        {
            return false;
        }

        (double[] point, long before) = ([.. trail.Relaxation.Point], trail.OtherWork);
        Cut[] found =
        [
            .. separators
                .SelectMany(separator => separator.Cuts(point, 2 * MostPerRound))
                .Select(cut => Rate(cut, point))
                .OfType<Cut>(),
        ];
        lastRound = trail.OtherWork - before;
        (List<FloatRow> taken, var dense) = ([], new double[point.Length]);
        foreach ((TreeNode node, FloatRow row, long bits, _) in found.OrderByDescending(cut => cut.Score))
        {
            row.AddTo(dense, 1);
            if (taken.Count < MostPerRound && taken.TrueForAll(other => other.Dot(dense) < MostAlike))
            {
                taken.Add(row);
                made[row.Source] = (node, bits);
                held.Add(row.Source);
                trail.Domain.Assume(row.Source, node);
            }

            Array.ForEach(row.Columns, j => dense[j] = 0);
        }

        return taken.Count > 0;
    }

    /// <summary>The cut, if it is short and cuts the point off.</summary>
    private Cut? Rate(TreeNode cut, double[] point)
    {
        var row = new FloatRow(cut.LeftEdge!, point.Length);
        double excess = row.Dot(point) - row.Rhs;
        return
            excess > 1e-6
            && cut.LeftEdge!.Row.MaxBits <= MostBits
            && (
                prices is null
                || Math.Max(cut.IsLemma ? 0 : cut.LeftEdge.Row.MaxBits, TreeSize.Of(cut.Right!).MaxBits) <= coefficientBits
            )
            && (prices?.BitsOf(cut) ?? row.Columns.Length) is var bits
            ? new(cut, row, bits, excess / Math.Pow(bits, prices is null ? 0.2 : 0.4))
            : null;
    }

    private sealed record Cut(TreeNode Node, FloatRow Row, long Bits, double Score);
}
