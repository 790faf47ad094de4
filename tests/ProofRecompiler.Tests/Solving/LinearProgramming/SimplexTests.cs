using CsCheck;
using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.LinearProgramming;

public class SimplexTests
{
    private static readonly Gen<Random> Source = Gen.Int.Select(seed => new Random(seed));

    [Fact]
    [Trait("Speed", "Slow")]
    public void Both_solvers_agree_with_Fourier_Motzkin_elimination_along_a_walk() => Source.Seeded(400, random =>
        {
            int n = random.Next(1, 4);
            int noise = random.Next(3) == 0 ? 100 : 0;
            Problem problem = Problem.OverIntegers(
                n,
                Enumerable
                    .Range(0, random.Next(4))
                    .Select(_ => new Constraint(
                        RandomRow(random, n, noise, false),
                        random.Next(5) == 0 ? Sense.Equal : Sense.AtMost
                    ))
            );
            var premises = new Premises(problem);
            IRelaxation relaxation = Relaxation.For(premises);
            for (int step = 0; step < 12; step++)
            {
                relaxation.PopTo(random.Next(Math.Min(relaxation.Path.Count, 4) + 1) + random.Next(2));
                relaxation.Push(new(RandomRow(random, n, noise, random.Next(4) == 0)));
                List<Inequality> rows = [.. premises.All, .. relaxation.Path];
                var plain = new ExactSimplex(n, rows);
                plain.Solve();
                bool isEmpty = IsEmptyByElimination(rows, n);

                Confirm(relaxation.Decide(), isEmpty, rows, problem);
                Confirm(new(plain.Refutation, plain.Refutation is null ? plain.Point() : null), isEmpty, rows, problem);
            }
        });

    [Fact]
    public void The_maximum_is_reached_and_proved() => Source.Seeded(400, random =>
        {
            int n = random.Next(1, 4);
            Problem problem = Problem.OverIntegers(
                n,
                Enumerable
                    .Range(0, random.Next(6))
                    .Select(_ => new Constraint(RandomRow(random, n, 0, false), random.Next(8) == 0 ? Sense.Equal : Sense.AtMost))
            );
            var premises = new Premises(problem);
            Row direction = RandomRow(random, n, 0, false);
            if (IsEmptyByElimination([.. premises.All], n))
            {
                return;
            }

            var support = Relaxation.For(premises).Maximize(direction);

            Row reached = direction.WithRhs(support?.Value ?? 1_000_000);
            IsEmptyByElimination([.. premises.All, new(reached.Reversed())], n).Should().BeFalse();
            if (support is not null)
            {
                new Refutation([.. support.Reason, new(new(reached.Negation()), 1)])
                    .Holds(problem, new RowSum(n))
                    .Should()
                    .BeTrue();
            }
        });

    [Fact]
    public void Beales_cycling_example_terminates()
    {
        Fraction[][] rows =
        [
            [Fraction.Of(1, 4), -8, -1, 9],
            [Fraction.Of(1, 2), -12, Fraction.Of(-1, 2), 3],
            [0, 0, 1, 0],
        ];
        List<Inequality> all =
        [
            .. Enumerable.Range(0, 4).Select(j => new Inequality(Row.Of([j], [-1], 0))),
            .. rows.Select((a, i) => new Inequality(Row.Of(SparseVector.Dense(a), i == 2 ? 1 : 0))),
        ];
        var simplex = new ExactSimplex(4, all);
        simplex.Solve();

        simplex
            .Maximize(Row.Of(SparseVector.Dense([Fraction.Of(3, 4), -20, Fraction.Of(1, 2), -6]), 0))
            .Value.Value.Should()
            .Be(Fraction.Of(5, 4));
    }

    private static void Confirm(Verdict verdict, bool isEmpty, List<Inequality> rows, Problem problem)
    {
        (verdict.Refutation is not null).Should().Be(isEmpty);
        if (isEmpty)
        {
            verdict.Refutation.Holds(problem, new RowSum(problem.Dimension)).Should().BeTrue();
            verdict.Refutation.Terms.Should().OnlyContain(term => rows.Contains(term.Of) && term.Factor.IsInteger);
            verdict.Refutation.Terms.Length.Should().BeLessThanOrEqualTo(problem.Dimension + 1);
        }
        else
        {
            rows.Should()
                .OnlyContain(row => row.Row.HoldsAt(verdict.Point) && (!row.IsEquality || row.Row.Excess(verdict.Point).IsZero));
        }
    }

    /// <summary>Small entries, so that ties abound; with noise, they differ only far below the precision of a double.</summary>
    private static Row RandomRow(Random random, int n, int noise, bool isStrict)
    {
        return Row.Of(SparseVector.Dense(Enumerable.Range(0, n).Select(_ => Entry())), Entry() / random.Next(1, 3), isStrict);

        Fraction Entry() => random.Next(-2, 3) + (noise == 0 ? 0 : Fraction.Of(random.Next(-1, 2), Integer.One << noise));
    }

    private static bool IsEmptyByElimination(List<Inequality> inequalities, int n)
    {
        List<Row> rows = [.. inequalities.SelectMany(row => row.IsEquality ? new[] { row.Row, row.Row.Reversed() } : [row.Row])];
        for (int j = 0; j < n; j++)
        {
            ILookup<int, Row> bySign = rows.ToLookup(row => Entry(row).Sign);
            rows = [.. bySign[0].Concat(bySign[1].SelectMany(_ => bySign[-1], Combine)).Distinct()];

            Fraction Entry(Row row) => row.Direction().ToDense(n)[j];

            Row Combine(Row above, Row below)
            {
                var sum = new RowSum(n);
                sum.Add(above, 1 / Entry(above));
                sum.Add(below, -1 / Entry(below));
                return sum.ToRow();
            }
        }

        return rows.Exists(row => row.IsContradiction);
    }
}
