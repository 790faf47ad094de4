using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Logging;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Restarting;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Restarting;

public class RestartTests
{
    [Theory]
    [InlineData(1, false, long.MaxValue)]
    [InlineData(2, true, long.MaxValue)]
    [InlineData(3, false, 400)]
    [InlineData(4, true, 400)]
    public void A_restart_proves_the_optimum_of_the_whole_model(int seed, bool isMixed, long logBytes)
    {
        Problem problem = Choices(seed, isMixed);
        Problem solved = Prove(problem).Tree.Problem;
        using var pages = new PageStore(logBytes);
        var model = new OpenModel(problem, problem.Layout.Objective, TreeCost.Vipr, default, pages);
        var incumbent = new Incumbent(model.Problem, model.Objective, model.Complete);

        // The restart has to find the optimum itself, and to pass it on.
        Fraction optimum = model.SolutionAt(solved.Solution).Value;
        incumbent.Aim(optimum + 3);
        var search = new BranchAndCut(model.NewTrail(), new(), new(problem.Dimension), default) { Incumbent = incumbent };
        var restarts = new Restarts(model, search, 100_000_000, () => false) { Delay = 0 };

        restarts.Run(() => false);

        search.Nodes.Should().Be(0);
        restarts.Nodes.Should().BePositive();
        ProofTree tree = ModelProof.Of(model, incumbent, search.WholeResult().Root);
        new SearchOutcome(SearchEnd.Finished, tree, default).Checked();
        tree.Problem.Claim.Optimum.Should().Be(solved.Claim.Optimum);
    }

    [Fact]
    public void A_search_goes_on_by_itself_while_most_variables_are_free()
    {
        (OpenModel model, Incumbent incumbent, Trail trail) = Root(Choices(1, isMixed: false), room: 1_000_000);
        var search = new BranchAndCut(trail, new(), new(model.Problem.Dimension), default) { Incumbent = incumbent };
        var restarts = new Restarts(model, search, 100_000_000, () => false) { Delay = 0 };

        restarts.Run(() => search.Nodes > 0);

        (search.Nodes, restarts.Nodes).Should().Be((1, 0));
    }

    [Fact]
    public void A_variable_is_fixed_by_its_bounds_or_by_a_reduced_cost_past_the_room()
    {
        // The relaxation has x0 = 1/2, and the reduced costs of the others are 1, 4, −6 and 0.
        Problem problem = Binary(
            5,
            [Constraint.Of(Vector([2, 2, 2, 0, 0]), Sense.AtLeast, 1), Constraint.Of(Ones([4]), Sense.AtLeast, 1)],
            new(false, Vector([2, 3, 6, -6, 0]))
        );
        var columns = new FixedColumns(Root(problem, room: 10).Trail);

        columns.Values(limit: -3).Should().Equal(null, null, 0, 1, 1);
        columns.ByCost(limit: -3).Should().Equal(5, 6);
        columns.Free(limit: -3).Should().Be(2);
        columns.Free(limit: 0).Should().Be(3);
        columns.Free(double.PositiveInfinity).Should().Be(4);
    }

    [Fact]
    public void A_short_row_gets_a_short_reason_among_many_fixed_variables()
    {
        const int Count = 400;
        Problem problem = Binary(Count, [], new(false, Vector(Enumerable.Repeat(5, Count))));
        (OpenModel model, Incumbent incumbent, Trail trail) = Root(problem, room: 3);
        var columns = new FixedColumns(trail);
        FixingLemmas lemmas = FixingLemmas.Of(trail, columns.Bounds, columns.ByCost(incumbent.Limit));

        Inequality edge = lemmas.Prove(new([7, 300], [2, 3], 0, 1));

        TreeNode[] nodes = [.. lemmas.Above(TreeNode.Leaf()).PreOrder()];
        nodes.Single(node => node.LeftEdge == edge).Right.Refutation.Terms.Length.Should().BeLessThan(40);
        var scratch = new RowSum(Count);
        nodes.Where(node => node.Refutation is not null)
            .Should()
            .HaveCountGreaterThan(2)
            .And.OnlyContain(leaf => leaf.Refutation.Holds(model.Problem, scratch));
    }

    [Fact]
    public void A_variable_that_the_cutoff_does_not_fix_gets_no_lemma()
    {
        Trail trail = Root(Binary(2, [], new(false, Vector([1, 9]))), room: 3).Trail;

        FixingLemmas.Of(trail, new(trail.Domain), resting: [1, 3]).Should().BeNull();
        FixingLemmas.Of(trail, new(trail.Domain), resting: [3]).Should().NotBeNull();
    }

    [Fact]
    public void A_point_of_the_smaller_model_reaches_the_whole_with_the_fixed_values()
    {
        Problem problem = Binary(3, [Constraint.Of(Vector([2, 2, 2]), Sense.AtLeast, 3)], new(false, Vector([2, 3, -20])));
        (OpenModel model, Incumbent incumbent, Trail trail) = Root(problem, room: 4);
        var columns = new FixedColumns(trail);
        FixingLemmas lemmas = FixingLemmas.Of(trail, columns.Bounds, columns.ByCost(incumbent.Limit));
        var smaller = new SmallerModel(model, incumbent, model.Premises.Constraints, columns.Values(incumbent.Limit), lemmas);

        smaller.Incumbent.Offer(Ones([0])).Should().BeTrue();

        smaller.Model.Problem.Dimension.Should().Be(2);
        incumbent.Best.Point.ToDense(3).Should().Equal(1, 0, 1);
        (incumbent.Target, smaller.Incumbent.Target).Should().Be(((Fraction)(-18), (Fraction)2));
    }

    /// <summary>The solved root of a search that aims so far above the relaxation's value.</summary>
    private static (OpenModel Model, Incumbent Incumbent, Trail Trail) Root(Problem problem, int room)
    {
        var model = new OpenModel(problem, problem.Layout.Objective, TreeCost.Vipr, default);
        var incumbent = new Incumbent(model.Problem, model.Objective, model.Complete);
        Trail trail = model.NewTrail();
        trail.Relaxation.LooksEmpty().Should().BeFalse();
        incumbent.Aim(Integer.Round(trail.Relaxation.Value) + room);
        trail.Cutoff = incumbent.Cutoff;
        trail.Relaxation.LooksEmpty().Should().BeFalse();
        return (model, incumbent, trail);
    }

    /// <summary>
    /// One of four choices in each of thirty groups, under two budgets. A mixed model is a maximum, and may pay to exceed them.
    /// </summary>
    private static Problem Choices(int seed, bool isMixed)
    {
        const int Count = 120;
        var random = new Random(seed);
        int[] choices = [.. Enumerable.Range(0, Count)];
        List<Constraint> rows = [.. choices.Chunk(4).Select(group => Constraint.Of(Ones(group), Sense.Equal, 1))];
        for (int budget = 0; budget < 2; budget++)
        {
            IEnumerable<(int, Fraction)> weights = choices.Select(j => (j, Fraction.Of(random.Next(1, 200), 2)));
            rows.Add(Constraint.Of(SparseVector.Of([.. weights, (Count + budget, -1)]), Sense.AtMost, 1100));
        }

        rows.AddRange(Enumerable.Range(0, Count + 2).SelectMany(j => Constraint.Bounds(j, 0, j < Count ? 1 : 3)));
        SparseVector costs = Vector([.. choices.Select(_ => random.Next(1, 300)), 7, 5]);
        return Of(
            [.. Enumerable.Range(0, Count + 2).Select(j => j < Count || !isMixed)],
            rows,
            new(isMixed, isMixed ? costs.Negated() : costs)
        );
    }
}
