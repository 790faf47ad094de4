using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Saving.Vipr;

/// <summary>
/// Turns a tree into VIPR steps, in one walk that holds only the path. Each subtree derives an absurdity, or else the negation of
/// the innermost strict row above it: the lemma's row, or the claim. One asm serves every branch on its row, and one rnd every
/// cut from the same steps.
/// </summary>
/// <param name="steps">Empty at first.</param>
/// <param name="cutoff">The row that is assumed in place of the goal row, where the objective is integral.</param>
/// <param name="objective">The left side that OBJ stands for.</param>
/// <param name="workers">How the work runs.</param>
internal sealed class StepPlanner(StepList steps, Row? cutoff, ObjectiveName objective, Workers workers)
{
    private readonly StepShapes shapes = new(steps, workers);
    private readonly KnownSteps<(Row Row, int Side)> assumptions = new();
    private readonly KnownSteps<(Row Row, int Side, string Sources)> roundings = new();

    // The edges of the path, and the step that stands for each.
    private readonly List<Inequality> path = [];
    private readonly Dictionary<Inequality, EdgeStep> edges = [];
    private EdgeStep? onCutoff;

    /// <summary>Plans a tree as <see cref="StrictRows.Restrict"/> left it, and returns the step that proves the claim.</summary>
    public Step Plan(ProofTree tree)
    {
        Inequality? goal = tree.Premises.Goal;
        if (cutoff is not null)
        {
            shapes.Assumed.Add(goal!);
        }

        shapes.Survey(tree.Root);
        if (goal is null)
        {
            return PlanTree(tree.Root, Target.Absurd);
        }

        int side = ((Claim.Range)tree.Problem.Claim).Objective.Sign;
        var claim = new Target(goal.Row.Negation(), -side, cutoff is null ? goal : null);
        onCutoff = cutoff is null ? null : new(Assumption(cutoff, side), new(cutoff));
        Step last = PlanTree(tree.Root, claim);
        if (onCutoff is { IsCited: true })
        {
            return Discharge(last, onCutoff, claim);
        }

        if (!last.IsAbsurd)
        {
            return last;
        }

        // Whatever reason gives an absurdity gives the claim too. A weak one does not: it is completed towards its own row.
        return steps.Add(
            steps.IsWeak && last.Rule == ViprRule.Linear
                ? Restated(ViprRule.Linear, last.Number, last.Row, claim)
                : last with { Row = claim.Row, Side = claim.Side, IsSummed = null, OnSums = [], Preamble = null }
        );
    }

    private static Step Restated(ViprRule rule, int number, Row row, Target target) =>
        new(rule, target.Row, target.Side)
        {
            Terms = [new(new(row), 1)],
            Numbers = [number],
            Divisor = 1,
        };

    /// <summary>Returns the step that closes the root.</summary>
    private Step PlanTree(TreeNode root, Target claim)
    {
        var waiting = new Stack<Pending>();
        (TreeNode Node, Target Target)? next = (root, claim);
        Step? result = null;
        while (next is var (node, target))
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            result = Descend(node, target, waiting);
            for (next = null; next is null && waiting.TryPop(out Pending? above);)
            {
                next = Resume(above, ref result, waiting);
            }
        }

        return result!;
    }

    /// <summary>
    /// Goes down to the first leaf, and returns its step. A lemma and a learnt row are proved before they are used.
    /// </summary>
    private Step Descend(TreeNode node, Target target, Stack<Pending> waiting)
    {
        for (node = Open(node); !node.IsLeaf; node = Open(node))
        {
            if (Shortcut(node) is { } child)
            {
                node = child;
                continue;
            }

            bool isLeftFirst = !node.IsLemma && node.LeftEdge.Kind != RowKind.Learnt;
            var pending = new Pending(node.LeftEdge, node.RightEdge, target, path.Count)
            {
                Other = isLeftFirst ? node.Right : node.Left,
            };
            waiting.Push(pending);
            if (node.IsLemma && !shapes.Assumed.Remove(node.RightEdge))
            {
                target = TargetOf(node.LeftEdge, node.RightEdge);
                node = node.Right;
                continue;
            }

            pending.OnFirst = Assume(pending, isLeftFirst);
            target = node.IsLemma ? Target.Absurd : target;
            node = isLeftFirst ? node.Left : node.Right;
        }

        bool derivesTarget = target.Negation is not null && !node.Refutation!.FactorOf(target.Negation).IsZero;
        return steps.Add(Combination(ViprRule.Linear, node, derivesTarget ? target : Target.Absurd));
    }

    /// <summary>
    /// Takes the step that closes one side of a split. Returns the other side, or null once the result closes the split.
    /// </summary>
    private (TreeNode, Target)? Resume(Pending above, ref Step result, Stack<Pending> waiting)
    {
        (Inequality left, Inequality right, Target target, int depth) = above;
        while (path.Count > depth)
        {
            edges.Remove(path[^1]);
            path.RemoveAt(path.Count - 1);
        }

        if (above.First is { } first)
        {
            if (above.OnSecond!.IsCited)
            {
                Target both = first.IsAbsurd && result.IsAbsurd ? Target.Absurd : target;
                int[] sides = [first.Number, above.OnFirst!.Number, result.Number, above.OnSecond.Number];
                result = steps.Add(new(ViprRule.Unsplit, both.Row, both.Side) { Sides = sides });
            }

            return null;
        }

        // A side that does not cite its assumption closes the whole node, and so does a lemma's proof that ends in an absurdity.
        if (above.OnFirst is { IsCited: false } || (above.OnFirst is null && result.IsAbsurd))
        {
            return null;
        }

        // A derived row is better than an assumed one, since checkers carry each assumption through all steps below it.
        bool isLearnt = left.Kind == RowKind.Learnt;
        TreeNode other = above.Other!;
        if (right.Row.IsStrict || (isLearnt && result.IsAbsurd))
        {
            result = above.OnFirst is null ? result : Discharge(result, above.OnFirst, TargetOf(left, right));
            Enter(left, new(result.Number, left));
            return (other, target);
        }

        above.Other = null;
        above.First = (result.Number, result.IsAbsurd);
        above.OnSecond = Assume(above, isLeft: isLearnt);
        waiting.Push(above);
        return (other, target);
    }

    private TreeNode Open(TreeNode node)
    {
        TreeNode opened = node.Opened();
        if (opened != node)
        {
            shapes.Survey(opened);
        }

        return opened;
    }

    private EdgeStep Enter(Inequality edge, EdgeStep step)
    {
        path.Add(edge);
        return edges[edge] = step;
    }

    /// <summary>The step that derives a target from an absurdity under the assumption that the target fails.</summary>
    private Step Discharge(Step absurdity, EdgeStep assumption, Target target)
    {
        int other = Assumption(assumption.Stated.Row.IntegerComplement(), target.Side);
        return steps.Add(
            new(ViprRule.Unsplit, target.Row, target.Side) { Sides = [absurdity.Number, assumption.Number, other, other] }
        );
    }

    /// <summary>The child that alone closes a branch's node, because its edge is the cutoff or a rnd step gives it.</summary>
    private TreeNode? Shortcut(TreeNode node)
    {
        Inequality left = node.LeftEdge!;
        Inequality right = node.RightEdge!;
        TreeNode? leaf = shapes.TakeCutLeaf(node);
        if (!node.IsLemma && (left.Row.Equals(cutoff) || right.Row.Equals(cutoff)))
        {
            bool isLeft = left.Row.Equals(cutoff);
            Enter(isLeft ? left : right, onCutoff!);
            return isLeft ? node.Left : node.Right;
        }

        if (leaf is null)
        {
            return null;
        }

        Inequality cut = leaf == node.Right ? left : right;
        Enter(cut, new(Rounding(leaf, TargetOf(cut, cut == left ? right : left)), cut));
        return cut == left ? node.Left : node.Right;
    }

    private int Rounding(TreeNode leaf, Target cut)
    {
        Fraction own = leaf.Refutation!.FactorOf(cut.Negation!);
        Step rounding = Combination(ViprRule.Round, leaf, cut);
        if (!steps.IsWeak || !shapes.RoundingCost(rounding.Terms, own, cut.Row).IsWeak)
        {
            return Shared(rounding);
        }

        Fraction rhs = rounding
            .Terms.Where(term => term.Of != cut.Negation)
            .Aggregate(Fraction.Zero, (sum, term) => sum + (term.Factor * term.Of.Row.Rhs));
        Fraction margin = Fraction.Of(1, (1 / (cut.Row.Rhs + 1 - (rhs / own))).Ceiling());
        Row loose = cut.Row.WithRhs(cut.Row.Rhs + 1 - margin);
        int weak = Shared(rounding with { Rule = ViprRule.Linear, Row = loose });
        return margin == 1 ? weak : Shared(Restated(ViprRule.Round, weak, loose, cut));
    }

    /// <summary>The number of the first step that derives the same row from the same steps.</summary>
    private int Shared(Step step)
    {
        var key = (step.Row, step.Side, string.Join(' ', step.Numbers.Where(number => number >= steps.Given).Order()));
        return roundings.Find(key) ?? roundings.Remember(key, steps.Add(step));
    }

    /// <summary>Lets an asm stand for one edge of a split. Both edges state the same left side.</summary>
    private EdgeStep Assume(Pending split, bool isLeft)
    {
        Inequality edge = isLeft ? split.Left : split.Right;
        Inequality stated = edge.Row.IsStrict ? new(split.Left.Row.IntegerComplement()) : edge;
        int side = objective.SideOf(split.Left.Row);
        return Enter(edge, new(Assumption(stated.Row, isLeft ? side : -side), stated));
    }

    private int Assumption(Row row, int side) =>
        assumptions.Find((row, side)) ?? assumptions.Remember((row, side), steps.Add(new(ViprRule.Assume, row, side)));

    /// <summary>The step that derives a row from a leaf's terms, all but the one that the row contradicts.</summary>
    private Step Combination(ViprRule rule, TreeNode leaf, Target target)
    {
        Refutation refutation = leaf.Refutation!;
        Multiple[] terms = refutation.Terms;
        var numbers = new int[terms.Length];
        int balance = 0;
        for (int k = 0; k < terms.Length; k++)
        {
            Inequality row = terms[k].Of;
            if (row == target.Negation)
            {
                numbers[k] = -1;
                continue;
            }

            // A constraint past the given ones is the cutoff, which StrictRows may add.
            numbers[k] = row.Index;
            if (row.Kind != RowKind.Constraint || row.Index >= steps.Given)
            {
                EdgeStep cited = row.Source == RowSource.Path ? edges[row] : onCutoff!;
                cited.IsCited = true;
                numbers[k] = cited.Number;
                if (row.Row.IsStrict)
                {
                    terms = terms == refutation.Terms ? [.. terms] : terms;
                    terms[k] = terms[k] with { Of = cited.Stated };
                }
            }

            balance += steps.IsFree(row) ? 0 : steps.SideOf(numbers[k]) * terms[k].Factor.Sign;
        }

        // An absurdity of either sense will do, so it takes the one with fewer minus signs.
        return new(rule, target.Row, target.Negation is null && balance > 0 ? 1 : target.Side)
        {
            Terms = terms,
            Numbers = numbers,
            Divisor = target.Negation is null ? default(Fraction?) : refutation.FactorOf(target.Negation),
        };
    }

    private Target TargetOf(Inequality edge, Inequality negation) => new(edge.Row, objective.SideOf(edge.Row), negation);

    /// <summary>A row to derive, the side to state it on, and the edge or goal row that it contradicts.</summary>
    private readonly record struct Target(Row Row, int Side, Inequality? Negation)
    {
        public static Target Absurd => new(Step.Absurdity, -1, null);
    }

    /// <summary>The step that stands for an edge, and the row that it states: the edge's own, unless that is strict.</summary>
    private sealed record EdgeStep(int Number, Inequality Stated)
    {
        public bool IsCited { get; set; }
    }

    /// <summary>The edges of a split that waits for its sides, with the length of the path above it.</summary>
    private sealed record Pending(Inequality Left, Inequality Right, Target Target, int Depth)
    {
        /// <summary>The side that goes second, until its turn comes. No other node is kept, so that each piece can go.</summary>
        public TreeNode? Other { get; set; }

        /// <summary>The assumption of the side that goes first. A lemma that derives its row directly has none.</summary>
        public EdgeStep? OnFirst { get; set; }

        /// <summary>The step that closes that side, once the second is in hand.</summary>
        public (int Number, bool IsAbsurd)? First { get; set; }

        public EdgeStep? OnSecond { get; set; }
    }
}
