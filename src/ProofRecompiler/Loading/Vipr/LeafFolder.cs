using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Loading.Vipr;

/// <summary>
/// A step's row as what closes a node: Weight · (a·x − b) ≤ 0 contradicts Against, unless the row is absurd by itself.
/// A weight is thus positive on a ≤ row and negative on a ≥ row.
/// </summary>
internal readonly record struct Closer(int Step, int Weight, Inequality? Against);

/// <summary>
/// Folds the lin steps behind a leaf into one certificate over the rows of K and the edges above. Any thread may call it.
/// </summary>
/// <param name="steps">The certificate.</param>
/// <param name="premises">The rows of K.</param>
/// <param name="placement">The edges.</param>
/// <param name="cutoff">The row that dominates every sol step.</param>
/// <param name="isKeptSum">By step: whether it is a lin step that stands in the tree as a lemma.</param>
internal sealed class LeafFolder(SolverSteps steps, Premises premises, Placement placement, Inequality? cutoff, bool[] isKeptSum)
{
    /// <summary>Whether a step is a branch whose right side is a leaf. A rnd that changes nothing is not.</summary>
    public static bool IsCut(ViprStep step) =>
        step.Rule == ViprRule.Round && step.Is(ViprFindings.Splits) && !step.Is(ViprFindings.Absurd);

    /// <summary>The certificate of a leaf, to be folded once the tree is built.</summary>
    /// <param name="closer">What closes it.</param>
    /// <param name="point">Where it stands.</param>
    /// <param name="beforeRounding">
    /// Whether the closer is a cut or a kept sum that stands for its combination, and not for its edge.
    /// </param>
    public DeferredRefutation Defer(Closer closer, BranchPoint point, bool beforeRounding) =>
        new Unfolded(this, closer, point, beforeRounding);

    private Refutation Fold(Closer closer, BranchPoint point, bool beforeRounding)
    {
        ViprRow row = steps[closer.Step].Row;
        List<Multiple> multiples = row.IsAbsurd ? [] : [new(closer.Against!, 1)];
        Dictionary<int, Fraction> weights = [];
        var pending = new PriorityQueue<int, int>();
        List<(int Index, Fraction Weight)> given = [];
        Await(closer.Step, row.IsAbsurd ? -row.Rhs.Sign : closer.Weight);
        while (pending.TryDequeue(out int index, out _))
        {
            Fraction weight = weights[index];
            if (weight.IsZero)
            {
                continue;
            }

            if (!(beforeRounding && index == closer.Step) && RowOf(index, weight, point) is { } multiple)
            {
                multiples.Add(multiple);
                continue;
            }

            List<ViprTerm> terms = steps.TermsOf(index);
            if (steps[index].Is(ViprFindings.Absurd))
            {
                // An absurdity dominates any row, so the step's own multipliers are all that the leaf needs.
                multiples.Clear();
                weights.Clear();
                pending.Clear();
                given.Clear();
                weight = -terms.Aggregate(Fraction.Zero, (sum, term) => sum + (term.Multiplier * steps[term.Index].Row.Rhs)).Sign;
            }

            given.EnsureCapacity(given.Count + terms.Count);
            foreach (ref readonly ViprTerm term in CollectionsMarshal.AsSpan(terms))
            {
                Await(term.Index, weight * term.Multiplier);
            }
        }

        // Several steps can stand for one edge.
        return Followed(Refutation.Sum(multiples).Terms, CollectionsMarshal.AsSpan(given));

        void Await(int index, Fraction weight)
        {
            if (index < premises.Constraints.Length)
            {
                given.Add((index, weight));
                return;
            }

            CollectionsMarshal.GetValueRefOrAddDefault(weights, index, out bool isPending) += weight;
            if (!isPending)
            {
                pending.Enqueue(index, -index);
            }
        }
    }

    /// <summary>Multiples of edges, and after them the total weight on each row of the problem, from the last.</summary>
    private Refutation Followed(Multiple[] onEdges, ReadOnlySpan<(int Index, Fraction Weight)> given)
    {
        // A key holds a row above the position of its weight.
        var keys = new long[given.Length];
        for (int k = 0; k < keys.Length; k++)
        {
            keys[k] = ((long)given[k].Index << 32) + k;
        }

        Array.Sort(keys);
        var multiples = new Multiple[onEdges.Length + keys.Length];
        onEdges.CopyTo(multiples, 0);
        int count = onEdges.Length;
        for (int k = keys.Length - 1; k >= 0; k--)
        {
            (int index, Fraction weight) = given[(int)keys[k]];
            while (k > 0 && keys[k - 1] >> 32 == index)
            {
                weight += given[(int)keys[--k]].Weight;
            }

            if (!weight.IsZero)
            {
                multiples[count++] = new(premises.Constraints[index], steps[index].Row.Sense > 0 ? -weight : weight);
            }
        }

        Array.Resize(ref multiples, count);
        return new(multiples);
    }

    /// <summary>The multiple of a row of the tree that a step stands for, or null for one that must be folded further.</summary>
    private Multiple? RowOf(int index, Fraction weight, BranchPoint point)
    {
        ViprStep step = steps[index];
        if (step.Rule == ViprRule.Unsplit || IsCut(step) || isKeptSum[index])
        {
            PlacedStep placed = placement.PlacedAt(index, point);
            return new(weight.Sign > 0 ? placed.AtMost! : placed.AtLeast!, Fraction.Abs(weight));
        }

        return step.Rule switch
        {
            ViprRule.Assume => new(placement.BindingOf(index, point)!.Edge!, Fraction.Abs(weight)),
            ViprRule.Solution => new(cutoff!, Fraction.Abs(weight)),
            _ => null,
        };
    }

    private sealed class Unfolded(LeafFolder folder, Closer closer, BranchPoint point, bool beforeRounding) : DeferredRefutation
    {
        public override Refutation WorkOut() => folder.Fold(closer, point, beforeRounding);
    }
}
