using System.Runtime.InteropServices;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Turns a tree into VIPR steps. Each subtree derives an absurdity, or else the negation of the innermost strict row above
/// it: the lemma's row, or the claim. Equal steps are planned once, so one asm serves every branch on its row.
/// </summary>
internal sealed class StepPlanner
{
    private readonly Node[] nodes;
    private readonly Problem problem;
    private readonly Row? cutoff;
    private readonly bool weak;
    private readonly SparseVector objective;
    private readonly TreeShape shape;
    private readonly int[] rightChildren;
    private readonly Fraction[] scales;
    private readonly long[] savingsAsCut;
    private readonly Dictionary<PlannedStep, int> planned = [];
    private readonly List<long> keys = [];

    // A step's position here, after the given rows, is how others cite it.
    private readonly List<PlannedStep> steps = [];

    // By depth: the step that the edge on the current path stands for, and whether a step has cited it.
    private readonly int[] edges;
    private readonly bool[] isCited;
    private readonly int cutoffStep = -1;
    private bool isCutoffCited;

    /// <summary>Takes the nodes of a proof of this problem as <see cref="StrictRows.Restrict"/> left them.</summary>
    public StepPlanner(Problem problem, Node[] nodes, Row? cutoff, SparseVector objective, bool weak, Workers workers)
    {
        this.weak = weak;
        (this.problem, this.nodes, this.cutoff, this.objective, shape) = (problem, nodes, cutoff, objective, new(nodes));
        (rightChildren, scales, savingsAsCut) = (new int[nodes.Length], new Fraction[nodes.Length], new long[nodes.Length]);
        (edges, isCited) = (new int[shape.Depths.Max()], new bool[shape.Depths.Max()]);
        Dictionary<Row, int> branchesOn = [];
        for (int i = 1; i < nodes.Length; i++)
        {
            if (!shape.IsLeftChild(i))
            {
                rightChildren[shape.Parents[i]] = i;
                CollectionsMarshal.GetValueRefOrAddDefault(branchesOn, nodes[shape.Parents[i]].Split!, out _)++;
            }
        }

        workers.ForRanges(nodes.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                PriceLeaf(i, branchesOn);
            }
        });
        if (cutoff is not null)
        {
            cutoffStep = Plan(ViprRule.Assume, cutoff, [], ObjectiveSide);
        }
    }

    /// <summary>The side on which c·x ≤ b, or −c·x ≤ b when maximizing, reads as OBJ.</summary>
    private int ObjectiveSide => ((Claim.Range)problem.Claim).Objective.Sign;

    public PlannedSteps PlanProof(CancellationToken cancellation) =>
        new(problem.Constraints, steps, PlanClaim(cancellation), weak);

    /// <summary>Plans all steps, and returns the one that proves the claim.</summary>
    private int PlanClaim(CancellationToken cancellation)
    {
        if (problem.Goal is not { } goal)
        {
            return PlanTree(new(null, -1, 0), cancellation);
        }

        var claim = new Target(goal.Negation(), -1, -ObjectiveSide);
        int last = PlanTree(claim, cancellation);
        if (isCutoffCited)
        {
            int beyond = Plan(ViprRule.Assume, cutoff!.IntegerComplement(), [], claim.Side);
            return Plan(ViprRule.Unsplit, claim.Row, [last, cutoffStep, beyond, beyond], claim.Side);
        }

        // viprchk wants the claim itself, even after an absurdity. Whatever reason gives an absurdity gives the claim too.
        // A weak step is the exception, since it is completed towards the row that it states.
        return weak && StepAt(last) is { Rule: ViprRule.Linear, Row: null }
            ? Restate(ViprRule.Linear, last, claim)
            : Plan(StepAt(last) with { Row = claim.Row, Side = claim.Side });
    }

    private static Fraction MultiplierOf(ReadOnlySpan<Term> terms, RowSource source, int index)
    {
        foreach (ref readonly Term term in terms)
        {
            if (term.Source == source && (source == RowSource.Goal || term.Index == index))
            {
                return term.Multiplier;
            }
        }

        return 0;
    }

    private PlannedStep StepAt(int index) => steps[index - problem.Constraints.Length];

    private bool IsInequality(Term term) =>
        term.Source != RowSource.Constraint
        || term.Index == problem.Constraints.Length
        || problem.Constraints[term.Index].Sense != Sense.Equal;

    /// <summary>The terms that a lin step spells out.</summary>
    private Term[] Written(Term[] terms) =>
        weak
            ? Array.FindAll(terms, term =>
                term.Source != RowSource.Constraint
                || term.Index == problem.Constraints.Length
                || problem.Constraints[term.Index].Row.Count != 1
            )
            : terms;

    /// <summary>Beyond what the same leaf takes as a lin step apart from its multipliers, and beyond the row.</summary>
    private long BytesOfRounding(Term[] terms, Fraction own) =>
        TextCost.Of(terms, own) + ((TextCost.Index + 1L) * (terms.Length - Written(terms).Length));

    private long BytesOfWeakRounding(Term[] terms, Fraction own, Row row) =>
        weak
            ? TextCost.Of(Written(terms), own) + TextCost.Step + TextCost.Weak + TextCost.Index + 8 + TextCost.Of(row)
            : long.MaxValue;

    /// <summary>
    /// A leaf under a branch can be a rnd step, which saves the uns and the assumptions but fixes the multipliers' scale.
    /// It must cite an inequality besides its own edge, because VIPR does not round a sum of equalities.
    /// </summary>
    private void PriceLeaf(int leaf, Dictionary<Row, int> branchesOn)
    {
        if (nodes[leaf].Farkas is not { } terms)
        {
            return;
        }

        (scales[leaf], long bytes) = TextCost.BestScale(Written(terms));
        if (
            leaf > 0
            && nodes[shape.Parents[leaf]] is { IsLemma: false, Split: { } split }
            && MultiplierOf(terms, RowSource.Path, shape.Depths[leaf] - 1) is { IsZero: false } own
            && terms.Count(IsInequality) > 1
        )
        {
            long row = TextCost.Of(split);
            long asBranch = bytes + TextCost.Step + (5 * TextCost.Index) + 6 + (2 * (TextCost.Step + row) / branchesOn[split]);
            savingsAsCut[leaf] = asBranch - row - Math.Min(BytesOfRounding(terms, own), BytesOfWeakRounding(terms, own, split));
        }
    }

    private int PlanTree(Target claim, CancellationToken cancellation)
    {
        var waiting = new Stack<(int Node, Target Target, int LeftResult)>();
        (int node, Target target) = (0, claim);
        while (true)
        {
            cancellation.ThrowIfCancellationRequested();
            while (!nodes[node].IsLeaf)
            {
                if (Shortcut(node, target) is { } child)
                {
                    node = child;
                    continue;
                }

                waiting.Push((node, target, -1));
                (node, target) = nodes[node] is { IsLemma: true, Split: { } row }
                    ? (rightChildren[node], new(row, shape.Depths[node], SideOf(row)))
                    : (Assume(node, isLeft: true), target);
            }

            int result = Leaf(node, target);
            for (node = -1; node < 0;)
            {
                if (!waiting.TryPop(out var above))
                {
                    return result;
                }

                (target, int depth) = (above.Target, shape.Depths[above.Node]);
                if (nodes[above.Node].IsLemma)
                {
                    // A lemma's proof that ends in an absurdity closes the whole node.
                    (edges[depth], node) = (result, StepAt(result).Row is null ? -1 : above.Node + 1);
                }
                else if (isCited[depth] && above.LeftResult < 0)
                {
                    waiting.Push(above with { LeftResult = result });
                    node = Assume(above.Node, isLeft: false);
                }
                else if (isCited[depth])
                {
                    bool isAbsurd = StepAt(above.LeftResult).Row is null && StepAt(result).Row is null;
                    int[] cites = [above.LeftResult, Assumption(above.Node, isLeft: true), result, edges[depth]];
                    result = Plan(ViprRule.Unsplit, isAbsurd ? null : target.Row, cites, isAbsurd ? 0 : target.Side);
                }
            }
        }
    }

    /// <summary>The child that alone closes a branch's node, because its edge is the cutoff or a rnd step gives it.</summary>
    private int? Shortcut(int node, Target target)
    {
        if (nodes[node].IsLemma)
        {
            return null;
        }

        (Row split, int depth, int left, int right) = (nodes[node].Split!, shape.Depths[node], node + 1, rightChildren[node]);
        if (split.Count == cutoff?.Count && (split.Equals(cutoff) || split.IntegerComplement().Equals(cutoff)))
        {
            (edges[depth], isCutoffCited) = (cutoffStep, true);
            return split.Equals(cutoff) ? left : right;
        }

        (int leaf, int other) = Saving(right) >= Saving(left) ? (right, left) : (left, right);
        if (Saving(leaf) <= 0)
        {
            return null;
        }

        Row cut = leaf == right ? split : split.IntegerComplement();
        edges[depth] = Rounding(leaf, new(cut, depth, SideOf(cut)));
        return other;

        long Saving(int child) =>
            savingsAsCut[child] > 0 && target.MultiplierIn(nodes[child].Farkas!).IsZero ? savingsAsCut[child] : 0;
    }

    /// <summary>A rnd step has no weak form, but it can round a weak step that states the row with a fraction on the right.</summary>
    private int Rounding(int leaf, Target cut)
    {
        (Term[] terms, Row row) = (nodes[leaf].Farkas!, cut.Row!);
        Fraction own = cut.MultiplierIn(terms),
            rhs = 0;
        if (BytesOfRounding(terms, own) <= BytesOfWeakRounding(terms, own, row))
        {
            return Combination(ViprRule.Round, leaf, cut);
        }

        foreach (Term term in terms.Where(term => !cut.IsNegatedBy(term)))
        {
            int cited = Cite(term);
            rhs +=
                term.Multiplier * (cited < problem.Constraints.Length ? problem.Constraints[cited].Row : StepAt(cited).Row!).Rhs;
        }

        Fraction margin = Fraction.Of(1, (1 / (row.Rhs + 1 - (rhs / own))).Ceiling());
        int sum = Combination(ViprRule.Linear, leaf, cut with { Row = row.WithRhs(row.Rhs + 1 - margin) });
        return margin == 1 ? sum : Restate(ViprRule.Round, sum, cut);
    }

    private int Restate(ViprRule rule, int step, Target target) =>
        Plan(PlannedStep.Combination(rule, target.Row, target.Side, [(long)step << 32], [new(RowSource.Path, 0, 1)], 1));

    private int Assume(int node, bool isLeft)
    {
        (edges[shape.Depths[node]], isCited[shape.Depths[node]]) = (Assumption(node, isLeft), false);
        return isLeft ? node + 1 : rightChildren[node];
    }

    /// <summary>The two sides of an uns must state the same left side.</summary>
    private int Assumption(int node, bool isLeft)
    {
        Row split = nodes[node].Split!;
        return Plan(ViprRule.Assume, isLeft ? split : split.IntegerComplement(), [], isLeft ? SideOf(split) : -SideOf(split));
    }

    private int Leaf(int leaf, Target target) =>
        Combination(ViprRule.Linear, leaf, target.MultiplierIn(nodes[leaf].Farkas!).IsZero ? new(null, int.MaxValue, 0) : target);

    /// <summary>The step that derives a row from a leaf's terms, all but the one that the row contradicts.</summary>
    private int Combination(ViprRule rule, int leaf, Target target)
    {
        Term[] terms = nodes[leaf].Farkas!;
        keys.Clear();
        for (int k = 0; k < terms.Length; k++)
        {
            if (target.Row is null || !target.IsNegatedBy(terms[k]))
            {
                keys.Add(((long)Cite(terms[k]) << 32) + k);
            }
        }

        Fraction divisor = target.Row is null ? scales[leaf] : target.MultiplierIn(terms);
        return Plan(PlannedStep.Combination(rule, target.Row, target.Side, CollectionsMarshal.AsSpan(keys), terms, divisor));
    }

    /// <summary>The step that a term's row stands for, which counts as cited from here on.</summary>
    private int Cite(in Term term)
    {
        if (term.Source == RowSource.Path)
        {
            isCited[term.Index] = true;
            return edges[term.Index];
        }

        int step = term.Index < problem.Constraints.Length ? term.Index : cutoffStep;
        isCutoffCited |= step == cutoffStep;
        return step;
    }

    /// <summary>The side that makes the row OBJ, or else the one with fewer minus signs.</summary>
    private int SideOf(Row row)
    {
        if (row.Count == 0)
        {
            return 1;
        }

        int side = objective.Count > 0 ? row.Values[0].Sign * objective.Values[0].Sign : 1;
        int balance = row.Values.Sum(value => value.Sign);
        return IsObjective(row, side) ? side
            : balance == 0 ? row.Values[0].Sign
            : Math.Sign(balance);
    }

    /// <summary>Whether the row's left side, times the side, is the objective.</summary>
    private bool IsObjective(Row row, int side)
    {
        bool isSame = row.Columns.AsSpan().SequenceEqual(objective.Columns);
        for (int k = 0; isSame && k < row.Count; k++)
        {
            isSame = side * row.Values[k] * objective.Values[k].Denominator == objective.Values[k].Numerator * row.Denominator;
        }

        return isSame;
    }

    private int Plan(ViprRule rule, Row? row, int[] cites, int side) => Plan(new(rule, row, side, cites));

    private int Plan(PlannedStep step)
    {
        ref int index = ref CollectionsMarshal.GetValueRefOrAddDefault(planned, step, out bool exists);
        if (!exists)
        {
            index = problem.Constraints.Length + steps.Count;
            steps.Add(step);
        }

        return index;
    }

    /// <summary>A row to derive, which contradicts the edge at a depth, or the goal row for the depth −1.</summary>
    private readonly record struct Target(Row? Row, int Depth, int Side)
    {
        public bool IsNegatedBy(Term term) =>
            Depth < 0 ? term.Source == RowSource.Goal : term.Source == RowSource.Path && term.Index == Depth;

        public Fraction MultiplierIn(Term[] terms) => MultiplierOf(terms, Depth < 0 ? RowSource.Goal : RowSource.Path, Depth);
    }
}
