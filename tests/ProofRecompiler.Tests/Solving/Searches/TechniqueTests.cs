using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Points;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Searches;

/// <summary>Each technique of the search on a model that needs it, with its steps checked exactly.</summary>
public class TechniqueTests
{
    [Fact]
    public void Five_variables_that_exclude_each_other_give_a_clique_cut()
    {
        Trail trail = Solved(
            Binary(5, Pairs(5).Select(pair => Constraint.Of(Ones(pair), Sense.AtMost, 1)), new(true, Ones([0, 1, 2, 3, 4])))
        );

        Cuts(trail, new CliqueCuts(trail, new(trail))).Should().Equal(Row.Of(Ones([0, 1, 2, 3, 4]), 1));
    }

    [Fact]
    public void An_odd_cycle_gives_a_zero_half_cut()
    {
        int[] all = [.. Enumerable.Range(0, 7)];
        Trail trail = Solved(
            Binary(7, all.Select(j => Constraint.Of(Ones([j, (j + 1) % 7]), Sense.AtMost, 1)), new(true, Ones(all)))
        );
        double[] point = [.. trail.Relaxation.Point];
        SourceRow[] rows = [.. trail.Premises.Constraints[14..].Select(row => new SourceRow(row, trail.Premises.Problem))];
        Array.ForEach(rows, row => row.MoveTo(point));

        new ZeroHalfSums(new(trail.Premises, false), point).Find(rows).Should().ContainSingle().Which.Should().HaveCount(7);
        Cuts(trail, new RoundingCuts(trail, 0, Workers.Serial, isWide: true)).Should().Contain(Row.Of(Ones(all), 3));
    }

    [Fact]
    public void A_knapsack_gives_a_cover_cut()
    {
        Trail trail = Solved(
            Binary(4, [Constraint.Of(Vector([7, 8, 9, 9]), Sense.AtMost, 23)], new(true, Vector([10, 10, 10, 1])))
        );

        Cuts(trail, new RoundingCuts(trail, 0, Workers.Serial, isWide: true)).Should().Contain(Row.Of(Ones([0, 1, 2, 3]), 2));
    }

    [Fact]
    public void A_flow_that_needs_its_switch_gives_an_implied_bound_cut()
    {
        Problem model = Of(
            [false, false, true],
            [
                .. Constraint.Bounds(0, 0, 3),
                .. Constraint.Bounds(1, 0, 7),
                .. Constraint.Bounds(2, 0, 1),
                Constraint.Of(Vector([1, 1, -10]), Sense.AtMost, 0),
            ],
            new(true, Vector([1, 0, -1]))
        );
        Trail trail = Solved(model);

        Cuts(trail, new ImpliedBoundCuts(trail, new(trail))).Should().Equal(Row.Of(Vector([1, 0, -3]), 0));
    }

    /// <summary>No two-colouring of 1 … 35 avoids four equally spaced numbers of one colour.</summary>
    [Fact]
    public void Propagation_and_learning_each_save_nodes()
    {
        Problem model = Binary(
            35,
            from step in Enumerable.Range(1, 11)
            from first in Enumerable.Range(0, 35 - (3 * step))
            let terms = Ones(Enumerable.Range(0, 4).Select(k => first + (k * step)))
            from row in (Constraint[])[Constraint.Of(terms, Sense.AtLeast, 1), Constraint.Of(terms, Sense.AtMost, 3)]
            select row
        );

        long[] nodes =
        [
            .. new SearchStyle[]
            {
                new() { Propagates = false, Learns = false },
                new() { Learns = false },
                new(),
            }.Select(style => Close(model, style, null)),
        ];

        nodes.Should().BeInDescendingOrder().And.OnlyHaveUniqueItems();
    }

    [Fact]
    public void Reduced_costs_fix_variables_and_save_nodes()
    {
        Problem model = Knapsack(4);
        Fraction optimum = Prove(model).Tree.Problem.Claim.Optimum.Value;

        Close(model, new() { FixesRangesFrom = 1 }, optimum).Should().BeLessThan(Close(model, new(), optimum));
    }

    private static IEnumerable<int[]> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(i => Enumerable.Range(0, i).Select(k => (int[])[k, i]));

    private static Trail Solved(Problem model)
    {
        Trail trail = new OpenModel(model, model.Layout.Objective, TreeCost.Vipr, default).NewTrail();
        trail.Relaxation.LooksEmpty().Should().BeFalse();
        return trail;
    }

    private static Row[] Cuts(Trail trail, ISeparator separator)
    {
        TreeNode[] cuts = [.. separator.Cuts([.. trail.Relaxation.Point], 100)];
        Problem problem = trail.Premises.Problem;
        cuts.SelectMany(cut => cut.Right.PreOrder())
            .Where(node => node.IsLeaf)
            .Should()
            .OnlyContain(leaf => leaf.Refutation.Holds(problem, new RowSum(problem.Dimension)));
        return Array.ConvertAll(cuts, cut => cut.LeftEdge.Row);
    }

    /// <summary>The nodes of a search without cuts or heuristics, whose proof is checked.</summary>
    private static long Close(Problem model, SearchStyle style, Fraction? optimum)
    {
        var open = new OpenModel(model, model.Layout.Objective, TreeCost.Vipr, default);
        var incumbent = new Incumbent(open.Problem, open.Objective, open.Complete);
        if (optimum is { } value)
        {
            incumbent.Aim(value * open.Objective.Sign);
        }

        var search = new BranchAndCut(open.NewTrail(), style, new(model.Dimension), default) { Incumbent = incumbent };
        search.Run(() => false);
        ProofTree tree = ProofRecompiler.Solving.Models.ModelProof.Of(
            open.Premises,
            open.Objective,
            incumbent,
            search.WholeResult().Root
        );
        ProofChecker.Check(tree.Flatten(Workers.Serial), Workers.Serial);
        return search.Nodes;
    }
}
