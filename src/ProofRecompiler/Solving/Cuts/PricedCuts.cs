using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Cuts;

/// <summary>
/// Adds rounds of cuts to the node that a trail is set to, for as long as they promise a smaller proof. It then keeps the cuts of
/// the best round.
/// </summary>
/// <param name="trail">The trail.</param>
/// <param name="outerEdges">So many edges at the head of the relaxation's path are no source of cuts.</param>
/// <param name="prices">What cuts cost and save.</param>
/// <param name="coefficientBits">The bit length that a cut's proof may have in its branches.</param>
internal sealed class PricedCuts(Trail trail, int outerEdges, CutPrices prices, long coefficientBits)
{
    private readonly ISeparator[] separators = Separators.For(CutUse.Priced);
    private readonly Separation at = new(trail, trail.Premises.Constraints, outerEdges, prices.Workers);
    private readonly Dictionary<TreeNode, long> bits = [];
    private double firstRoom;
    private long lastRound;

    /// <summary>The node must not look empty. Returns whether it has tried any cut.</summary>
    public bool Run(long work, Func<bool> shouldStop)
    {
        double room = trail.Relaxation.Room;
        if (work < lastRound || room is <= 0 or double.PositiveInfinity)
        {
            return false;
        }

        int patience = firstRoom == 0 ? Tuning.Cuts.Patience : Tuning.Cuts.Patience - 1;
        firstRoom = firstRoom == 0 ? room : firstRoom;
        bits.Clear();
        var pool = new CutPool(trail);
        long end = trail.Work + work;
        (double Bits, List<Inequality> Cuts) best = (prices.BitsBelow(room / firstRoom), []);
        int idle = 0;
        for (int round = 0; round < Tuning.Cuts.MostPricedRounds && idle < patience && trail.Work < end; round++)
        {
            if (shouldStop() || trail.Relaxation.LooksEmpty() || !AddRound(pool))
            {
                break;
            }

            if (trail.Relaxation.LooksEmpty())
            {
                IEnumerable<Inequality> cited = trail.Relaxation.TryRefute()?.Terms.Select(term => term.Of) ?? pool.Held;
                best = BitsOf(pool, cited) + prices.BitsPerLeaf < best.Bits ? (0, pool.Held) : best;
                break;
            }

            pool.Age();
            List<Inequality> tight = pool.Held.FindAll(cut => pool.AgeOf(cut) == 0);
            double total = BitsOf(pool, tight) + prices.BitsBelow(trail.Relaxation.Room / firstRoom);
            idle = total < (1 - Tuning.Cuts.LeastPricedGain) * best.Bits ? 0 : idle + 1;
            best = total < (1 - 1e-7) * best.Bits ? (total, [.. pool.Held]) : best;
            if (pool.Held.Count > (2 * tight.Count) + Tuning.Cuts.SpareCuts)
            {
                pool.Hold(tight);
            }
        }

        pool.Hold(best.Cuts);
        return !pool.IsEmpty;
    }

    private long BitsOf(CutPool pool, IEnumerable<Inequality> rows) => pool.Needed(rows).Sum(cut => bits[cut]);

    private bool AddRound(CutPool pool)
    {
        long before = at.Work;
        at.MoveToPoint();
        IEnumerable<CutCandidate> deepest = separators.SelectMany(at.Find).OrderByDescending(cut => cut.Efficacy);
        TreeNode[] built = [.. at.Build([.. deepest.Take(2 * Tuning.Cuts.MostPerRound)]).OfType<TreeNode>().Where(IsShort)];
        lastRound = at.Work - before;
        Array.ForEach(built, cut => bits[cut] = prices.BitsOf(cut));
        var nodes = built.ToDictionary(cut => CutCandidate.Of(cut.LeftEdge!.Row, at.Point, _ => cut));
        IEnumerable<CutCandidate> ranked = nodes
            .Keys.Where(cut => cut.Efficacy > Separation.Tolerance)
            .OrderByDescending(cut => cut.Efficacy / Math.Pow(bits[nodes[cut]], Tuning.Cuts.PricePower));
        List<CutCandidate> taken = CutCandidate.Diverse(ranked, at);
        taken.ForEach(cut => pool.Add(nodes[cut]));
        return taken.Count > 0;
    }

    private bool IsShort(TreeNode cut) =>
        cut.LeftEdge!.Row.MaxBits <= Tuning.Cuts.MostPricedBits
        && Math.Max(cut.BranchBits, TreeSize.Of(cut.Right!).MaxBits) <= coefficientBits;
}
