using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Models;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Models;

public class ModelSearchTests
{
    [Fact]
    public void A_thousand_small_models_agree_with_enumeration()
    {
        int infeasible = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            (Problem model, (int Low, int High)[] ranges) = Small(new(seed));
            Fraction? optimum = Enumerate(model, ranges);

            Claim claim = Prove(model).Tree.Problem.Claim;

            (claim is Claim.Infeasible, claim.Optimum).Should().Be((optimum is null, optimum), $"seed {seed}");
            infeasible += optimum is null ? 1 : 0;
        }

        infeasible.Should().BeInRange(100, 600);
    }

    /// <summary>Big-M rows and a continuous objective make the cutoff strict, and the reasons of bounds long.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Jobs_on_one_machine_end_when_the_best_order_does(int seed)
    {
        const int Jobs = 6;
        var random = new Random(seed);
        (int Release, int Length, int Tail)[] jobs =
        [
            .. Enumerable.Range(0, Jobs).Select(_ => (random.Next(20), random.Next(3, 12), random.Next(20))),
        ];
        (int, int)[] pairs = [.. Enumerable.Range(0, Jobs).SelectMany(i => Enumerable.Range(0, i).Select(k => (i, k)))];
        List<Constraint> rows = [];
        for (int i = 0; i < Jobs; i++)
        {
            rows.Add(Constraint.Of(Ones([i]), Sense.AtLeast, jobs[i].Release));
            rows.Add(Constraint.Of(SparseVector.Of([(Jobs, 1), (i, -1)]), Sense.AtLeast, jobs[i].Length + jobs[i].Tail));
        }

        foreach ((int place, (int i, int k)) in pairs.Index())
        {
            int order = Jobs + 1 + place;
            rows.AddRange(Constraint.Bounds(order, 0, 1));
            rows.Add(Constraint.Of(SparseVector.Of([(i, 1), (k, -1), (order, 200)]), Sense.AtLeast, jobs[k].Length));
            rows.Add(Constraint.Of(SparseVector.Of([(k, 1), (i, -1), (order, -200)]), Sense.AtLeast, jobs[i].Length - 200));
        }

        Problem model = Of(
            [.. Enumerable.Range(0, Jobs + 1 + pairs.Length).Select(j => j > Jobs)],
            rows,
            new(false, Ones([Jobs]))
        );

        Prove(model).Tree.Problem.Claim.Optimum.Should().Be((Fraction)Best(0, [.. jobs]));

        static int Best(int now, List<(int Release, int Length, int Tail)> left) =>
            left.Select((job, i) => (job, i, End: Math.Max(now, job.Release) + job.Length))
                .Select(next => Math.Max(next.End + next.job.Tail, Best(next.End, [.. left.Where((_, k) => k != next.i)])))
                .DefaultIfEmpty(0)
                .Min();
    }

    [Fact]
    public void A_knapsack_equation_takes_a_few_lattice_branches()
    {
        SearchOutcome outcome = Prove(KnapsackEquation());

        outcome.Tree.Problem.Claim.Should().BeOfType<Claim.Infeasible>();
        outcome
            .Tree.Root.PreOrder()
            .Should()
            .HaveCountLessThan(30)
            .And.Contain(node => !node.IsLeaf && node.LeftEdge.Row.Count > 1);
    }

    [Fact]
    public void Equations_on_free_integers_that_have_no_whole_solution_are_refuted()
    {
        // Each has solutions on its own. Their sum is even on the left and odd on the right.
        Problem model = Of(
            [true, true, true, true],
            [Constraint.Of(Vector([3, 5, 7, 2]), Sense.Equal, 4), Constraint.Of(Vector([5, -3, 1, 8]), Sense.Equal, 7)]
        );

        Prove(model).Tree.Problem.Claim.Should().BeOfType<Claim.Infeasible>();
    }

    [Fact]
    public void An_optimum_that_no_double_holds_is_exact()
    {
        Problem model = Of([true], [Constraint.Of(Vector([3]), Sense.AtMost, 100_000_000_000_000_000)], new(true, Ones([0])));

        Prove(model).Tree.Problem.Claim.Optimum.Should().Be((Fraction)33_333_333_333_333_333);
    }

    [Fact]
    public void An_unbounded_model_is_called_so()
    {
        Problem model = Of([true, true], [Constraint.Of(Vector([2, -3]), Sense.Equal, 1)], new(true, Ones([0])));

        new ModelSearch(model, Workers.Serial)
            .Invoking(search => search.Run())
            .Should()
            .Throw<BadInputException>()
            .WithMessage("*unbounded*");
    }

    [Fact]
    public void A_gap_gives_a_range_within_it_for_fewer_nodes()
    {
        Problem model = Knapsack(1);
        SearchOutcome whole = Prove(model),
            near = new ModelSearch(model, Workers.Serial) { Gap = Fraction.Of(1, 50) }.Run();

        near.Checked();
        var range = (Claim.Range)near.Tree.Problem.Claim;
        (range.Dual - range.Primal).Value.Should().BeGreaterThan(0).And.BeLessThanOrEqualTo(range.Primal.Value / 50);
        whole.Tree.Problem.Claim.Optimum.Value.Should().BeInRange(range.Primal.Value, range.Dual.Value);
        near.Figures.Nodes.Should().BeLessThan(whole.Figures.Nodes);
    }

    [Fact]
    public void A_search_that_runs_out_of_memory_proves_the_bound_that_it_has()
    {
        Problem model = Knapsack(2, 40);

        SearchOutcome outcome = new ModelSearch(model, Workers.Serial) { MostBytes = 100_000 }.Run();

        outcome.End.Should().Be(SearchEnd.OutOfMemory);
        outcome.Checked();
        var range = (Claim.Range)outcome.Tree.Problem.Claim;
        range.Dual.Value.Should().BeGreaterThan(range.Primal.Value).And.BeLessThan(range.Primal.Value * Fraction.Of(103, 100));
    }

    [Fact]
    public void A_start_that_is_infeasible_or_poor_changes_no_answer()
    {
        Problem model = Knapsack(3, 16);
        Fraction? optimum = Prove(model).Tree.Problem.Claim.Optimum;

        foreach (SparseVector start in (SparseVector[])[Ones(Enumerable.Range(0, 16)), Ones([0])])
        {
            new ModelSearch(model, Workers.Serial) { Start = start }
                .Run()
                .Tree.Problem.Claim.Optimum.Should()
                .Be(optimum);
        }
    }

    /// <summary>Up to nine integers with few values, and sometimes one continuous variable, which comes last.</summary>
    private static (Problem, (int, int)[]) Small(Random random)
    {
        bool isBinary = random.Next(2) == 0;
        (int Low, int High)[] ranges =
        [
            .. Enumerable
                .Range(0, isBinary ? random.Next(4, 10) : random.Next(2, 5))
                .Select(_ => isBinary ? (0, 1) : (random.Next(-3, 1), random.Next(1, 4))),
        ];
        int count = ranges.Length + random.Next(2),
            size = random.Next(3) == 0 ? 1 : 12;
        List<Constraint> rows = [.. ranges.SelectMany((range, j) => Constraint.Bounds(j, range.Low, range.High))];
        rows.AddRange(count > ranges.Length ? Constraint.Bounds(ranges.Length, Fraction.Of(-7, 3), 20) : []);
        for (int i = random.Next(2, 9); i > 0; i--)
        {
            SparseVector row = Row(random.Next(4) == 0 ? 10 : 1);
            Fraction at = row.Dot([.. Enumerable.Range(0, count).Select(_ => Fraction.Of(random.Next(3), 2))]);
            rows.Add(
                random.Next(8) == 0
                    ? Constraint.Of(row, Sense.Equal, at.Floor())
                    : Constraint.Of(row, Sense.AtMost, at + random.Next(2))
            );
        }

        return (
            Of(
                [.. Enumerable.Range(0, count).Select(j => j < ranges.Length)],
                rows,
                new(random.Next(2) == 0, Row(random.Next(1, 4)))
            ),
            ranges
        );

        SparseVector Row(int denominator) =>
            SparseVector.Dense(
                Enumerable
                    .Range(0, count)
                    .Select(_ => Fraction.Of(random.Next(3) == 0 ? 0 : random.Next(-size, size + 1), denominator))
            );
    }

    private static Fraction? Enumerate(Problem model, (int Low, int High)[] ranges)
    {
        (var point, Objective objective, Fraction? best) = (new Fraction[ranges.Length + 1], model.Layout.Objective, null);
        Row[] rows =
        [
            .. model.Constraints.SelectMany(row => row.Sense == Sense.Equal ? [row.Row, row.Row.Reversed()] : (Row[])[row.Row]),
        ];
        Visit(0);
        return best;

        void Visit(int j)
        {
            if (j < ranges.Length)
            {
                for (point[j] = ranges[j].Low; point[j] <= ranges[j].High; point[j] += 1)
                {
                    Visit(j + 1);
                }

                return;
            }

            // The rows leave an interval for the last variable, and the best value is at one of its ends.
            (Fraction low, Fraction high, point[j]) = (-100, 100, 0);
            foreach (Row row in rows)
            {
                (Fraction excess, Fraction slope) = (
                    row.Excess(point),
                    row.Columns.Contains(j) ? row.Coefficient(row.Count - 1) : 0
                );
                (low, high) = (
                    slope.Sign < 0 && -excess / slope > low ? -excess / slope : low,
                    slope.Sign > 0 && -excess / slope < high ? -excess / slope : high
                );
                if (low > high || (slope.IsZero && excess.Sign > 0))
                {
                    return;
                }
            }

            foreach (Fraction end in (Fraction[])[low, high])
            {
                point[j] = end;
                Fraction value = objective.Direction.Dot(point);
                best = best * objective.Sign <= value * objective.Sign ? best : value;
            }
        }
    }
}
