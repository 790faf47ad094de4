using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Solving.Restarting;

/// <summary>
/// Proves the rows that hold because some variables are fixed. A leaf for each one that is fixed by cost would be as long as the
/// model. So one branch says that the steps which all of them take from their bounds add up to nothing, and one leaf refutes its
/// other side. Lemmas say the same of each half of them, and of each half of those, so that a short row finds a short reason.
/// </summary>
internal sealed class FixingLemmas
{
    private readonly StatedBounds bounds;
    private readonly int[] resting;
    private readonly RowSum scratch;

    /// <summary>By where a run of the literals starts and ends: the edge that holds their variables at those bounds.</summary>
    private readonly Dictionary<(int Start, int End), Inequality> groups = [];

    /// <summary>The splits so far, each after those that its proof cites.</summary>
    private readonly List<TreeNode> splits = [];

    private FixingLemmas(StatedBounds bounds, int[] resting)
    {
        this.bounds = bounds;
        this.resting = resting;
        scratch = new(bounds.Limits.Length / 2);
    }

    /// <summary>Null where the relaxation has no certificate that these variables are fixed.</summary>
    /// <param name="trail">Set to the node, with its cutoff.</param>
    /// <param name="bounds">The node's.</param>
    /// <param name="resting">For the variables that are fixed by cost: the literals of their bounds, ascending.</param>
    public static FixingLemmas? Of(Trail trail, StatedBounds bounds, int[] resting)
    {
        var lemmas = new FixingLemmas(bounds, resting);
        if (resting.Length == 0)
        {
            return lemmas;
        }

        TreeNode branch = TreeNode.Split(lemmas.NoSteps(0, resting.Length), change: Change.ProvedAgain);
        int count = trail.Count;
        trail.Domain.Assume(branch.RightEdge!);
        Refutation? refutation = trail.Relaxation.TryRefute();
        trail.PopTo(count);
        branch.Right = TreeNode.Leaf(refutation);
        lemmas.splits.Add(branch);
        lemmas.groups[(0, resting.Length)] = branch.LeftEdge!;
        return refutation is null ? null : lemmas;
    }

    /// <summary>
    /// The edge of a lemma for a row which the given multiples add up to, once the fixed variables have their values.
    /// </summary>
    public Inequality Prove(Row row, params ReadOnlySpan<Multiple> given)
    {
        TreeNode lemma = TreeNode.Split(row, isLemma: true, Change.ProvedAgain);
        List<Multiple> terms = [.. given, new(lemma.RightEdge!, 1)];
        Row rest = scratch.Of(terms);
        List<(int Place, Fraction Weight)> needs = [];
        for (int k = 0; k < rest.Count; k++)
        {
            // The bound that a variable rests at cancels an entry of the other sign. One of its own sign needs a group.
            int place = Array.BinarySearch(resting, Fact.LiteralOf(rest.Columns[k], rest.Values[k].Sign));
            if (place >= 0)
            {
                needs.Add((place, Fraction.Abs(rest.Coefficient(k))));
            }
        }

        AddGroups(needs, 0, resting.Length, terms);
        return Add(lemma, terms);
    }

    /// <summary>A subtree below all the splits that it may cite.</summary>
    public TreeNode Above(TreeNode subtree)
    {
        subtree.PutBelow(splits);
        return subtree;
    }

    /// <summary>Cites the groups within a run that cover some places in it. Each call halves the run.</summary>
    private void AddGroups(List<(int Place, Fraction Weight)> needs, int start, int end, List<Multiple> terms)
    {
        if (needs.Count == 0)
        {
            return;
        }

        Inequality group = groups[(start, end)];
        if (end - start <= Tuning.Restarts.GroupPerEntry * needs.Count)
        {
            terms.Add(new(group, needs.Max(need => need.Weight)));
            return;
        }

        int middle = (start + end) / 2;
        foreach ((int from, int to) in (ReadOnlySpan<(int, int)>)[(start, middle), (middle, end)])
        {
            List<(int Place, Fraction Weight)> within = needs.FindAll(need => need.Place >= from && need.Place < to);
            if (within.Count > 0 && !groups.ContainsKey((from, to)))
            {
                TreeNode half = TreeNode.Split(NoSteps(from, to), isLemma: true, Change.ProvedAgain);
                groups[(from, to)] = Add(half, [new(group, 1), new(half.RightEdge!, 1)]);
            }

            AddGroups(within, from, to, terms);
        }
    }

    private Inequality Add(TreeNode lemma, List<Multiple> terms)
    {
        lemma.Right = bounds.Refute(terms, scratch) ?? throw new InvalidOperationException("A fixed variable lacks its bound.");
        splits.Add(lemma);
        return lemma.LeftEdge!;
    }

    /// <summary>The row that says that the variables of a run take no step from their bounds.</summary>
    private Row NoSteps(int start, int end)
    {
        int[] literals = resting[start..end];
        Integer[] directions = Array.ConvertAll(literals, literal => (Integer)(-Fact.SideOf(literal)));
        Integer bound = 0;
        for (int k = 0; k < literals.Length; k++)
        {
            bound += directions[k] * bounds.Exact(literals[k]).Numerator;
        }

        return new(Array.ConvertAll(literals, literal => literal >> 1), directions, bound, 1);
    }
}
