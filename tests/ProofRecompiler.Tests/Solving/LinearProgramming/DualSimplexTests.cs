using CsCheck;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.LinearProgramming;

public class DualSimplexTests
{
    private static readonly Gen<Random> Source = Gen.Int.Select(seed => new Random(seed));

    [Theory]
    [InlineData("boxed", "empty optimal")]
    [InlineData("degenerate", "optimal")]
    [InlineData("free", "empty optimal unbounded")]
    [InlineData("scaled", "empty optimal")]
    public void The_optimum_from_scratch_is_that_of_the_exact_simplex(string kind, string expected)
    {
        HashSet<string> seen = [];
        Source.Seeded(120, random =>
        {
            (Premises premises, Func<Row> newRow) = RandomModel(random, kind);
            (int n, Row gains) = (premises.Problem.Dimension, newRow());
            var simplex = new DualSimplex(new(premises, onlyInnermostStrict: false), default);
            simplex.SetCosts(Array.ConvertAll(gains.Direction().ToDense(n), gain => -gain.ToDouble()));
            simplex.Reset();
            var exact = new ExactSimplex(n, premises.All);
            exact.Solve();

            simplex.Solve(thorough: true).Should().Be(exact.Refutation is null ? Guess.Feasible : Guess.Empty);
            double? best = exact.Refutation is null ? exact.Maximize(gains)?.Value.ToDouble() : null;
            seen.Add(
                exact.Refutation is not null ? "empty"
                : best is null ? "unbounded"
                : "optimal"
            );
            if (exact.Refutation is null)
            {
                simplex.IsBounded.Should().Be(best is not null);
            }

            if (best is { } value)
            {
                (-simplex.Objective).Should().BeApproximately(value, 1e-6 * (1 + Math.Abs(value)));
            }
        });
        seen.Should().Contain(expected.Split(' '));
    }

    [Theory]
    [InlineData("boxed")]
    [InlineData("degenerate")]
    [InlineData("free")]
    [InlineData("scaled")]
    public void Warm_solves_under_changing_objectives_refute_just_the_empty_nodes(string kind)
    {
        (int empty, int open) = (0, 0);
        Source.Seeded(40, random =>
        {
            (Premises premises, Func<Row> newRow) = RandomModel(random, kind);
            TreeCost cost = new[] { TreeCost.Json, TreeCost.Vipr, TreeCost.Bare }[random.Next(3)];
            IRelaxation relaxation = Relaxation.For(premises, cost, default);
            for (int step = 0; step < 10; step++)
            {
                relaxation.PopTo(random.Next(3) == 0 ? random.Next(4) : int.MaxValue);
                bool isStrict = random.Next(3) == 0 && !relaxation.Path.Any(edge => edge.Row.IsStrict);
                relaxation.Push(new(isStrict ? newRow().Negation() : newRow()));
                var exact = new ExactSimplex(premises.Problem.Dimension, [.. premises.All, .. relaxation.Path]);
                exact.Solve();

                Refutation found = relaxation.TryRefute();

                (found is null).Should().Be(exact.Refutation is null);
                found?.Holds(premises.Problem, new RowSum(premises.Problem.Dimension)).Should().BeTrue();
                (empty, open) = found is null ? (empty, open + 1) : (empty + 1, open);
            }
        });
        Math.Min(empty, open).Should().BeGreaterThan(10);
    }

    [Fact]
    public void A_leaf_with_slack_leaves_out_a_row_that_its_optimum_needs()
    {
        // The optimum is 1001, of which the second row accounts for 1.
        Constraint[] rows =
        [
            Constraint.Of(SparseVector.Dense([1, 1, 0, 0]), Sense.AtLeast, 1000),
            Constraint.Of(SparseVector.Dense([0, 0, 1, -1]), Sense.AtLeast, 1),
            .. Enumerable.Range(0, 4).SelectMany(j => Constraint.Bounds(j, 0, 900)),
        ];
        var premises = new Premises(Problem.OverIntegers(4, rows));
        IRelaxation relaxation = Relaxation.For(premises, TreeCost.Vipr, default);
        relaxation.Push(new(Row.Of(SparseVector.Dense([1, 1, 1, 0]), 500, isStrict: true)));

        Refutation found = relaxation.TryRefute();

        found.Holds(premises.Problem, new RowSum(4)).Should().BeTrue();
        found.FactorOf(premises.Constraints[1]).IsZero.Should().BeTrue();
    }

    [Theory]
    [InlineData(5)]
    [InlineData(40)]
    public void An_exact_solve_finds_the_solution_unless_it_is_cancelled(int size)
    {
        var random = new Random(size);
        IntegerColumn[] columns = [.. Enumerable.Range(0, size).Select(_ => new IntegerColumn())];
        Array.ForEach(columns, column =>
            column.AddRange(Enumerable.Range(0, size).Select(e => (e, (Integer)random.Next(-999, 999))))
        );
        Integer[] target = [.. Enumerable.Range(0, size).Select(_ => (Integer)random.Next(999))];
        long work = 0;

        Integer[] solution = LinearSystem.Solve(
            columns,
            target,
            double.PositiveInfinity,
            ref work,
            out Integer denominator,
            default
        );

        foreach (int e in Enumerable.Range(0, size))
        {
            columns
                .Select((column, i) => column[e].Value * solution[i])
                .Aggregate((a, b) => a + b)
                .Should()
                .Be(target[e] * denominator);
        }

        Assert.Throws<OperationCanceledException>(() =>
            LinearSystem.Solve(columns, target, double.PositiveInfinity, ref work, out _, new(canceled: true))
        );
    }

    [Fact]
    public void Both_simplex_methods_stop_when_cancelled()
    {
        Premises premises = RandomModel(new(1), "boxed").Premises;
        var cancelled = new CancellationToken(canceled: true);

        Assert.Throws<OperationCanceledException>(() => Relaxation.For(premises, cancelled).LooksEmpty());
        Assert.Throws<OperationCanceledException>(() =>
            new ExactSimplex(premises.Problem.Dimension, premises.All, null, cancelled).Solve()
        );
    }

    /// <summary>
    /// A model, and a source of further rows in its units. Nearly all degenerate rows meet in one point, free variables lack half
    /// of their bounds, and scaled rows and variables differ by six powers of ten.
    /// </summary>
    private static (Premises Premises, Func<Row> NewRow) RandomModel(Random random, string kind)
    {
        int n = random.Next(2, 11);
        Fraction[] units = [.. Enumerable.Range(0, n).Select(_ => Unit())];
        List<Constraint> rows = [];
        for (int i = random.Next(1, 2 * n); i > 0; i--)
        {
            rows.Add(
                new(NewRow(kind == "degenerate" ? 0 : random.Next(-2, 9)), random.Next(8) == 0 ? Sense.Equal : Sense.AtMost)
            );
        }

        rows.AddRange(
            Enumerable
                .Range(0, n)
                .SelectMany(j => Constraint.Bounds(j, -random.Next(3) / units[j], random.Next(1, 4) / units[j]))
                .Where(_ => kind != "free" || random.Next(2) == 0)
        );
        return (new(Problem.OverIntegers(n, rows)), () => NewRow(random.Next(-2, 3)));

        Fraction Unit() => kind == "scaled" ? Fraction.Of((long)Math.Pow(10, random.Next(7)), 1000) : 1;

        Row NewRow(int bound)
        {
            Fraction unit = Unit();
            return Row.Of(
                SparseVector.Dense(units.Select(column => unit * column * (random.Next(3) == 0 ? 0 : random.Next(-3, 4)))),
                unit * bound
            );
        }
    }
}
