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
        var weights = new Dictionary<int, Fraction> { [closer.Step] = row.IsAbsurd ? -row.Rhs.Sign : closer.Weight };
        (var pending, List<int> given) = (new PriorityQueue<int, int>(), []);
        Await(closer.Step);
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

            foreach (ref readonly ViprTerm term in CollectionsMarshal.AsSpan(terms))
            {
                ref Fraction sum = ref CollectionsMarshal.GetValueRefOrAddDefault(weights, term.Index, out bool isPending);
                sum = isPending ? sum + (weight * term.Multiplier) : weight * term.Multiplier;
                if (!isPending)
                {
                    Await(term.Index);
                }
            }
        }

        // Several steps can stand for one edge, but each of the problem's rows, which are most of the terms, comes only once.
        multiples = [.. Refutation.Sum(multiples).Terms];
        multiples.EnsureCapacity(multiples.Count + given.Count);
        given.Sort();
        for (int k = given.Count - 1; k >= 0; k--)
        {
            if (weights[given[k]] is { IsZero: false } weight)
            {
                multiples.Add(new(premises.Constraints[given[k]], steps[given[k]].Row.Sense > 0 ? -weight : weight));
            }
        }

        return new([.. multiples]);

        void Await(int index)
        {
            if (index < premises.Constraints.Length)
            {
                given.Add(index);
            }
            else
            {
                pending.Enqueue(index, -index);
            }
        }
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
