using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.Relaxations;

public class LargeProblemTests
{
    [Fact]
    public void Among_a_crowd_of_rows_a_guess_prices_few_and_a_decision_misses_none()
    {
        const int n = 13;
        Problem problem = Hypercube.Prove(n).Problem;
        IRelaxation guessing = Relaxation.For(new(problem)),
            deciding = Relaxation.For(new(problem));
        var random = new Random(1);
        for (int vertex = 0; vertex < 500; vertex++)
        {
            foreach (int j in Enumerable.Range(0, n))
            {
                var edge = new Inequality(random.Next(2) == 0 ? new([j], [1], 0, 1) : new([j], [-1], -1, 1));
                guessing.Push(edge);
                deciding.Push(edge);
            }

            guessing.LooksEmpty();
            deciding.Decide().Refutation!.Holds(problem, new RowSum(n)).Should().BeTrue();
            guessing.PopTo(0);
            deciding.PopTo(0);
        }

        guessing.Work.Should().BeLessThan(deciding.Work / 10);
    }

    [Fact]
    public void Guesses_from_a_large_sparse_kernel_agree_with_exact_decisions_along_a_walk()
    {
        const int n = 70;
        var random = new Random(1);
        Fraction[] inside = [.. Enumerable.Range(0, n).Select(_ => (Fraction)random.Next(3, 8))];
        Constraint[] equalities =
        [
            .. Enumerable
                .Range(0, 50)
                .Select(j =>
                    SparseVector.Of(
                        new[] { j, random.Next(n), random.Next(n) }.Distinct().Select(k => (k, (Fraction)random.Next(1, 4)))
                    )
                )
                .Select(a => Constraint.Of(a, Sense.Equal, a.Dot(inside))),
        ];
        var premises = new Premises(
            Problem.OverIntegers(n, Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, 0, 10)).Concat(equalities))
        );
        IRelaxation guessing = Relaxation.For(premises);
        int empty = 0;
        for (int step = 0; step < 150; step++)
        {
            (int j, int sign) = (random.Next(n), random.Next(2) * 2 - 1);
            guessing.Push(new(new([j], [sign], (sign * inside[j].Floor()) - random.Next(2), 1)));
            List<Inequality> rows = [.. premises.All, .. guessing.Path];
            var exact = new ExactSimplex(n, rows);
            exact.Solve();

            guessing.LooksEmpty().Should().Be(exact.Refutation is not null);
            if (exact.Refutation is null)
            {
                double[] point = guessing.Point.ToArray();
                rows.Select(row => new FloatRow(row, n))
                    .Should()
                    .OnlyContain(row => row.Dot(point) - row.Rhs < 1e-7 && (!row.IsEquality || row.Dot(point) - row.Rhs > -1e-7));
                continue;
            }

            empty++;
            guessing.PopTo(random.Next(guessing.Path.Count));
        }

        empty.Should().BeInRange(10, 100);
    }
}
