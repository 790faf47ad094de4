using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Turns a tree into VIPR steps. Each subtree derives an absurdity, or else the negation of the innermost strict row above
/// it: the lemma's row, or the claim. One asm serves every branch on its row, and one rnd every cut from the same steps.
/// </summary>
/// <param name="steps">Empty at first.</param>
/// <param name="cutoff">The row that is assumed in place of the goal row, where the objective is integral.</param>
/// <param name="objective">The left side that OBJ stands for.</param>
/// <param name="workers">How the work runs.</param>
internal sealed class StepPlanner(StepList steps, Row? cutoff, ObjectiveName objective, Workers workers)
{
    private readonly Dictionary<(Row Row, int Side, string? Sources), int> known = [];
    private Dictionary<TreeNode, TreeNode> cutLeaves = [];

    /// <summary>The strict rows for which an asm of the next integer stands: the goal row, and the negations of some lemmas.</summary>
    private HashSet<Inequality> assumed = [];
    private bool isCutoffCited;

    /// <summary>Plans a tree as <see cref="StrictRows.Restrict"/> left it.</summary>
    public void Plan(ProofTree tree)
    {
        assumed = [.. tree.Root.PreOrder().Where(IsShorterByAssuming).Select(lemma => lemma.RightEdge!)];
        assumed.UnionWith(cutoff is null ? [] : [tree.Premises.Goal!]);
        FindCuts(tree.Root);
        if (tree.Premises.Goal is not { } goal)
        {
            steps.Last = PlanTree(tree.Root, Target.Absurd);
            return;
        }

        int side = ((Claim.Range)tree.Problem.Claim).Objective.Sign;
        var claim = new Target(goal.Row.Negation(), -side, cutoff is null ? goal : null);
        int onCutoff = cutoff is null ? -1 : Assumption(cutoff, side);
        int last = PlanTree(tree.Root, claim);
        if (isCutoffCited)
        {
            last = Discharge(last, onCutoff, claim);
        }
        else if (steps[last].IsAbsurd)
        {
            // Whatever reason gives an absurdity gives the claim too. A weak one does not: it is completed towards its own row.
            last =
                steps.IsWeak && steps[last].Rule == ViprRule.Linear
                    ? Restate(ViprRule.Linear, last, claim)
                    : steps.Add(steps[last] with { Row = claim.Row, Side = claim.Side });
        }

        steps.Last = last;
    }

    /// <summary>
    /// A lemma's proof states the lemma's row in each leaf that cites its negation, and in each uns above. An integer row's negation
    /// can be assumed instead. That states the row three times, and lets those leaves become rnd steps.
    /// </summary>
    private bool IsShorterByAssuming(TreeNode node)
    {
        if (!node.IsLemma || node.Right!.IsLeaf || !steps.Problem.IsIntegral(node.LeftEdge!.Row))
        {
            return false;
        }

        long leaves = StrictRows.LeavesOutsideLemmas(node.Right).Count(leaf => !leaf.Refutation!.FactorOf(node.RightEdge!).IsZero);
        return (((2 * leaves) - 4) * TextCost.Of(node.LeftEdge.Row)) + (leaves * TextCost.Step) > TextCost.Unsplit + (2 * TextCost.Step);
    }

    /// <summary>The step that derives a target from an absurdity under the assumption that the target fails.</summary>
    private int Discharge(int absurdity, int assumption, Target target)
    {
        int other = Assumption(steps[assumption].Row.IntegerComplement(), target.Side);
        return steps.Add(new(ViprRule.Unsplit, target.Row, target.Side) { Sides = [absurdity, assumption, other, other] });
    }

    /// <summary>Finds the branches that are shorter as a rnd step, which is made of the leaf on one side.</summary>
    private void FindCuts(TreeNode root)
    {
        TreeNode[] branches = [.. root.PreOrder().Where(node => !node.IsLeaf && !node.IsLemma)];
        var branchesOn = branches.CountBy(node => node.LeftEdge!.Row).ToDictionary();
        var leaves = new TreeNode?[branches.Length];
        workers.ForRanges(branches.Length, (start, end) =>
        {
            for (int i = start; i < end; i++)
            {
                (TreeNode node, int sharers) = (branches[i], branchesOn[branches[i].LeftEdge!.Row]);
                (long left, long right) = (SavingAsCut(node.Left!, node.LeftEdge!, sharers), SavingAsCut(node.Right!, node.RightEdge!, sharers));
                leaves[i] =
                    Math.Max(left, right) <= 0 ? null
                    : right >= left ? node.Right
                    : node.Left;
            }
        });
        cutLeaves = branches.Zip(leaves).Where(cut => cut.Second is not null).ToDictionary(cut => cut.First, cut => cut.Second!);
    }

    /// <summary>
    /// A rnd step saves the uns and the assumptions, but fixes the multipliers' scale. It can cite no strict row, and must cite
    /// an inequality besides its own edge, because VIPR does not round a sum of equalities.
    /// </summary>
    private long SavingAsCut(TreeNode leaf, Inequality edge, int sharers)
    {
        if (
            leaf.Refutation is not { Terms: var terms } refutation
            || refutation.FactorOf(edge) is not { IsZero: false } own
            || Array.Exists(terms, term => term.Of.Row.IsStrict && !assumed.Contains(term.Of))
            || !Array.Exists(terms, term => !term.Of.IsEquality && term.Of != edge)
        )
        {
            return 0;
        }

        (Multiple[] written, long row) = (steps.Written(terms), TextCost.Of(edge.Row));
        long asBranch = TextCost.Of(written, TextCost.BestScale(written)) + TextCost.Unsplit + (2 * (TextCost.Step + row) / sharers);
        return asBranch - row - RoundingCost(terms, own, edge.Row).Bytes;
    }

    /// <summary>
    /// The bytes of a rnd step's multipliers. It has no weak form, but it can round a weak step that states the row with a
    /// fraction on the right.
    /// </summary>
    private (long Bytes, bool IsWeak) RoundingCost(Multiple[] terms, Fraction own, Row row)
    {
        Multiple[] written = steps.Written(terms);
        long direct = TextCost.Of(terms, own) + ((TextCost.Index + 1L) * (terms.Length - written.Length));
        return steps.IsWeak && TextCost.Of(written, own) + TextCost.Restating + TextCost.Of(row) is var weak && weak < direct
            ? (weak, true)
            : (direct, false);
    }

    /// <summary>Returns the step that closes the root.</summary>
    private int PlanTree(TreeNode root, Target claim)
    {
        var waiting = new Stack<(TreeNode Node, Target Target, int LeftResult)>();
        (TreeNode? node, Target target, int result) = (root, claim, -1);
        while (node is not null)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            while (!node.IsLeaf)
            {
                if (Shortcut(node) is { } child)
                {
                    node = child;
                    continue;
                }

                waiting.Push((node, target, -1));
                (node, target) =
                    !node.IsLemma ? (Assume(node, isLeft: true), target)
                    : assumed.Contains(node.RightEdge!) ? (Assume(node, isLeft: false), Target.Absurd)
                    : (node.Right!, TargetOf(node.LeftEdge!, node.RightEdge!));
            }

            bool derivesTarget = target.Negation is not null && !node.Refutation!.FactorOf(target.Negation).IsZero;
            result = Combination(ViprRule.Linear, node, derivesTarget ? target : Target.Absurd);
            for (node = null; node is null && waiting.TryPop(out var above);)
            {
                (TreeNode split, target, int left) = above;
                if (split.IsLemma)
                {
                    if (assumed.Contains(split.RightEdge!) && split.RightEdge!.Uses > 0)
                    {
                        result = Discharge(result, split.RightEdge.Index, TargetOf(split.LeftEdge!, split.RightEdge));
                    }

                    // A lemma's proof that ends in an absurdity closes the whole node.
                    (split.LeftEdge!.Index, node) = (result, steps[result].IsAbsurd ? null : split.Left);
                }
                else if (left < 0 && split.LeftEdge!.Uses > 0)
                {
                    waiting.Push(above with { LeftResult = result });
                    node = Assume(split, isLeft: false);
                }
                else if (left >= 0 && split.RightEdge!.Uses > 0)
                {
                    (Row row, int side) = steps[left].IsAbsurd && steps[result].IsAbsurd ? (Step.Absurdity, -1) : (target.Row, target.Side);
                    result = steps.Add(new(ViprRule.Unsplit, row, side) { Sides = [left, split.LeftEdge!.Index, result, split.RightEdge.Index] });
                }
            }
        }

        return result;
    }

    /// <summary>The child that alone closes a branch's node, because its edge is the cutoff or a rnd step gives it.</summary>
    private TreeNode? Shortcut(TreeNode node)
    {
        (Inequality left, Inequality right) = (node.LeftEdge!, node.RightEdge!);
        if (!node.IsLemma && (left.Row.Equals(cutoff) || right.Row.Equals(cutoff)))
        {
            left.Index = right.Index = steps.Given;
            return left.Row.Equals(cutoff) ? node.Left : node.Right;
        }

        if (!cutLeaves.TryGetValue(node, out TreeNode? leaf))
        {
            return null;
        }

        (Inequality cut, Inequality complement) = leaf == node.Right ? (left, right) : (right, left);
        cut.Index = Rounding(leaf, TargetOf(cut, complement));
        return leaf == node.Right ? node.Left : node.Right;
    }

    private int Rounding(TreeNode leaf, Target cut)
    {
        (Multiple[] terms, Fraction own) = (leaf.Refutation!.Terms, leaf.Refutation.FactorOf(cut.Negation!));
        if (!steps.IsWeak || !RoundingCost(terms, own, cut.Row).IsWeak)
        {
            return Shared(Combination(ViprRule.Round, leaf, cut));
        }

        Fraction rhs = terms
            .Where(term => term.Of != cut.Negation)
            .Aggregate(Fraction.Zero, (sum, term) => sum + (term.Factor * (term.Of.Row.IsStrict ? steps[steps.NumberOf(term.Of)].Row : term.Of.Row).Rhs));
        Fraction margin = Fraction.Of(1, (1 / (cut.Row.Rhs + 1 - (rhs / own))).Ceiling());
        int weak = Shared(Combination(ViprRule.Linear, leaf, cut with { Row = cut.Row.WithRhs(cut.Row.Rhs + 1 - margin) }));
        return margin == 1 ? weak : Shared(Restate(ViprRule.Round, weak, cut));
    }

    /// <summary>The first step that derives the same row from the same steps.</summary>
    private int Shared(int number)
    {
        List<int> sources = [];
        steps.ForEachSource(steps[number], sources.Add);
        sources.Sort();
        var key = (steps[number].Row, steps[number].Side, string.Join(' ', sources));
        return known.TryAdd(key, number) ? number : known[key];
    }

    private int Restate(ViprRule rule, int number, Target target) =>
        steps.Add(new(rule, target.Row, target.Side) { Terms = [new(new(steps[number].Row, index: number), 1)], Divisor = 1 });

    /// <summary>Lets an asm stand for one edge of a branch, and returns the child. Both edges state the same left side.</summary>
    private TreeNode Assume(TreeNode node, bool isLeft)
    {
        (Inequality edge, int side) = (isLeft ? node.LeftEdge! : node.RightEdge!, objective.SideOf(node.LeftEdge!.Row));
        (edge.Index, edge.Uses) = (Assumption(edge.Row.IsStrict ? node.LeftEdge.Row.IntegerComplement() : edge.Row, isLeft ? side : -side), 0);
        return isLeft ? node.Left! : node.Right!;
    }

    private int Assumption(Row row, int side) =>
        known.TryGetValue((row, side, null), out int number)
            ? number
            : known[(row, side, null)] = steps.Add(new(ViprRule.Assume, row, side));

    /// <summary>The step that derives a row from a leaf's terms, all but the one that the row contradicts.</summary>
    private int Combination(ViprRule rule, TreeNode leaf, Target target)
    {
        (Refutation refutation, int balance) = (leaf.Refutation!, 0);
        foreach (ref readonly Multiple term in refutation.Terms.AsSpan())
        {
            if (term.Of != target.Negation && steps.NumberOf(term.Of) is var cited)
            {
                term.Of.Uses = 1;
                isCutoffCited |= cutoff is not null && cited == steps.Given;
                balance += steps.IsFree(term.Of) ? 0 : steps.SideOf(cited) * term.Factor.Sign;
            }
        }

        // An absurdity of either sense will do, so it takes the one with fewer minus signs.
        return steps.Add(
            new(rule, target.Row, target.Negation is null && balance > 0 ? 1 : target.Side)
            {
                Terms = refutation.Terms,
                Negation = target.Negation,
                Divisor = target.Negation is null ? default(Fraction?) : refutation.FactorOf(target.Negation),
            }
        );
    }

    private Target TargetOf(Inequality edge, Inequality negation) => new(edge.Row, objective.SideOf(edge.Row), negation);

    /// <summary>A row to derive, the side to state it on, and the edge or goal row that it contradicts.</summary>
    private readonly record struct Target(Row Row, int Side, Inequality? Negation)
    {
        public static Target Absurd => new(Step.Absurdity, -1, null);
    }
}
