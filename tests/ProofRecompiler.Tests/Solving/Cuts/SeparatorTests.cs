using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Cuts;
using ProofRecompiler.Solving.Propagation;
using ProofRecompiler.Solving.Trails;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Cuts.SmallModels;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Cuts;

/// <summary>Each separator on a model whose best cut is known, and all of them on random models.</summary>
public class SeparatorTests
{
    [Fact]
    public void Five_variables_that_exclude_each_other_give_a_clique_cut()
    {
        SparseVector all = Ones([0, 1, 2, 3, 4]);
        Problem model = Binary(5, Pairs(5).Select(pair => Constraint.Of(Ones(pair), Sense.AtMost, 1)), new(true, all));

        Cuts(model, new CliqueSeparator()).Should().Equal(Row.Of(all, 1));
    }

    [Fact]
    public void An_odd_cycle_gives_a_zero_half_cut()
    {
        int[] all = [.. Enumerable.Range(0, 7)];
        Problem model = Binary(7, all.Select(j => Constraint.Of(Ones([j, (j + 1) % 7]), Sense.AtMost, 1)), new(true, Ones(all)));

        Cuts(model, new ZeroHalfSeparator()).Should().Equal(Row.Of(Ones(all), 3));
    }

    [Fact]
    public void A_knapsack_gives_a_cover_cut()
    {
        Problem model = Binary(4, [AtMost([7, 8, 9, 9], 23)], new(true, Vector([10, 10, 10, 1])));

        Cuts(model, new RoundedCoverSeparator()).Should().Contain(Row.Of(Ones([0, 1, 2, 3]), 2));
    }

    [Fact]
    public void A_cover_is_lifted_to_the_largest_coefficients()
    {
        Problem model = Binary(6, [AtMost([5, 5, 5, 5, 8, 13], 17)], new(true, Vector([10, 10, 10, 10, 1, 1])));

        Cuts(model, new LiftedCoverSeparator()).Should().Equal(Row.Of(Vector([1, 1, 1, 1, 2, 3]), 3));
    }

    [Fact]
    public void A_flow_that_needs_its_switch_gives_an_implied_bound_cut()
    {
        Problem model = Of(
            [false, false, true],
            [.. Constraint.Bounds(0, 0, 3), .. Constraint.Bounds(1, 0, 7), .. Constraint.Bounds(2, 0, 1), AtMost([1, 1, -10], 0)],
            new(true, Vector([1, 0, -1]))
        );

        Cuts(model, new ImpliedBoundSeparator()).Should().Equal(Row.Of(Vector([1, 0, -3]), 0));
    }

    [Fact]
    public void Two_rows_joined_along_a_continuous_variable_give_a_rounding()
    {
        Problem model = Of(
            [true, true, false],
            [
                .. Enumerable.Range(0, 3).SelectMany(j => Constraint.Bounds(j, 0, 9)),
                AtMost([2, 1, -1], 0),
                AtMost([0, 1, 1], 5),
            ],
            new(true, Vector([1, 0, 0]))
        );

        Cuts(model, new PathSeparator(PathStart.ModelRows)).Should().Contain(Row.Of(Vector([1, 1, 0]), 2));
    }

    [Fact]
    public void A_node_behind_a_free_arc_gives_the_cut_set_of_both()
    {
        Problem model = Network([(0, 1, 50, 1), (1, 2, 0, 1), (0, 2, 70, 9)], [0, 0, 8]);

        Cuts(model, new FlowSeparator()).Should().Contain(Row.Of(Vector([0, -1, 0, 0, 0, -1]), -1));
    }

    [Fact]
    public void A_switch_that_serves_two_flows_stands_for_each_of_them()
    {
        Problem model = Of(
            [false, false, false, true],
            [
                .. Enumerable.Range(0, 4).SelectMany(j => Constraint.Bounds(j, 0, j < 3 ? 50 : 1)),
                AtMost([1, 1, 0, -100], 0),
                Constraint.Of(Vector([1, -1, 1]), Sense.Equal, 8),
            ],
            new(false, Vector([0, 0, 9, 10]))
        );

        Cuts(model, new FlowSeparator()).Should().Equal(AtMost([0, 0, -1, -8], -8).Row);
    }

    [Fact]
    public void Two_periods_of_lot_sizing_give_a_mixing_cut()
    {
        // The stock before period 2 meets its 5 and the next 2, unless period 2 makes all 7 or period 3 its own 2.
        Problem model = Network([(0, 1, 50, 1), (0, 2, 50, 1), (1, 2, 0, 1), (2, 3, 0, 1), (0, 3, 50, 9)], [0, 3, 5, 2]);

        Cuts(model, new FlowSeparator()).Should().Contain(Row.Of(SparseVector.Of([(3, -7), (4, -1), (9, -2)]), -7));
    }

    [Theory]
    [InlineData(3, 2, true)]
    [InlineData(30_011, 20_021, false)]
    public void A_tableau_row_with_long_multipliers_gives_a_cut_only_where_that_is_allowed(int first, int second, bool isShort)
    {
        Problem model = Of(
            [true, true],
            [
                .. Constraint.Bounds(0, 0, 9),
                .. Constraint.Bounds(1, 0, 9),
                AtMost([first, second], 2 * first),
                AtMost([-first, second], 0),
            ],
            new(true, Vector([0, 1]))
        );

        Cuts(model, new TableauSeparator(mayBeLong: false)).Length.Should().Match(count => count > 0 == isShort);
        Cuts(model, new TableauSeparator(mayBeLong: true)).Should().NotBeEmpty();
    }

    [Fact]
    public void No_cut_removes_a_feasible_point()
    {
        Dictionary<Type, int> counts = [];
        RandomProofs.Source.Seeded(250, random =>
        {
            Problem model = RandomModel(random);
            Trail trail = Solved(model);
            List<Fraction[]> feasible = Grid(model).FindAll(point => trail.Premises.Constraints.All(row => row.HoldsAt(point)));
            feasible.Should().NotBeEmpty();
            foreach (ISeparator separator in Separators.For(CutUse.Root, isThorough: true))
            {
                Row[] cuts = Cuts(trail, separator);
                cuts.All(cut => feasible.TrueForAll(point => cut.HoldsAt(point))).Should().BeTrue();
                counts[separator.GetType()] = counts.GetValueOrDefault(separator.GetType()) + cuts.Length;
            }
        });

        counts.Should().AllSatisfy(count => count.Value.Should().BePositive(count.Key.Name));
    }

    private static Row[] Cuts(Problem model, ISeparator separator) => Cuts(Solved(model), separator);

    private static Row[] Cuts(Trail trail, ISeparator separator)
    {
        Separation at = Separation.Of(trail);
        at.MoveToPoint();
        TreeNode[] cuts = [.. at.Build(at.Find(separator)).OfType<TreeNode>()];
        Array.ForEach(cuts, cut => cut.ShouldBeProved(at.Problem, []));
        return [.. cuts.Select(cut => cut.LeftEdge.Row).Distinct()];
    }
}
