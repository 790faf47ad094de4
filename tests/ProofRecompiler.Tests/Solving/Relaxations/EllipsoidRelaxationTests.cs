using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Tests.Loading;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.Relaxations;

public class EllipsoidRelaxationTests
{
    private static readonly Problem Disc = Problem.OverIntegers(2, []) with
    {
        Ellipsoid = Ellipsoid.TryCreate(
            [0, 0],
            [
                [1, 0],
                [0, 1],
            ],
            1
        ),
    };

    [Theory]
    [InlineData(0, 300)]
    [InlineData(1000, 15)]
    [Trait("Speed", "Slow")]
    public void Every_verdict_along_a_random_walk_carries_its_own_proof(int extraBits, int walks)
    {
        int empty = 0,
            inhabited = 0;
        for (int seed = 0; seed < walks; seed++)
        {
            var random = new Random(seed);
            int n = random.Next(1, 6);
            Constraint[] rows = random.Next(3) == 0 ? [new(Draw(isStrict: false), Sense.Equal)] : [];
            var premises = new Premises(
                Problem.OverIntegers(n, rows) with
                {
                    Ellipsoid = RandomEnumerations.DrawEllipsoid(random, n, Fraction.Of(random.Next(0, 12) * 100, 101)),
                }
            );
            var relaxation = new EllipsoidRelaxation(premises, CancellationToken.None);
            for (int step = 0; step < 25; step++)
            {
                relaxation.Push(new(Draw(isStrict: random.Next(4) == 0)));
                Verdict verdict = relaxation.Decide();
                Inequality[] all = [.. premises.All, .. relaxation.Path];
                if (verdict.Point is { } point)
                {
                    inhabited++;
                    premises.Problem.Ellipsoid.Contains(point).Should().BeTrue();
                    all.Should().OnlyContain(row => row.Row.HoldsAt(point) && (!row.IsEquality || row.Row.Excess(point).IsZero));
                    continue;
                }

                empty++;
                foreach (Refutation refutation in new[] { verdict.Refutation, relaxation.Shorten(verdict.Refutation) })
                {
                    refutation.Holds(premises.Problem, new RowSum(n)).Should().BeTrue();
                    refutation.Terms.Select(term => term.Of).Should().BeSubsetOf(all).And.HaveCountLessThanOrEqualTo(n + 1);
                }

                for (int up = random.Next(relaxation.Path.Count); up >= 0; up--)
                {
                    relaxation.Pop();
                }
            }

            Row Draw(bool isStrict) =>
                Row.Of(
                    SparseVector.Dense(Enumerable.Range(0, n).Select(_ => Blur(random.Next(-2, 3)))),
                    Blur(random.Next(-2, 6)) / 2,
                    isStrict
                );

            Fraction Blur(int value) =>
                extraBits == 0 ? value : ((Integer)value << extraBits) + Integer.Pow(random.Next(1 << 20), extraBits / 21);
        }

        Math.Min(empty, inhabited).Should().BeGreaterThan(walks);
    }

    [Fact]
    public void A_tangent_row_leaves_a_point_unless_it_is_strict()
    {
        Over(Row.Dense([-1, 0], -1)).Decide().Point.Should().Equal(1, 0);
        Over(Row.Dense([1, 0], 1).Negation()).Decide().Refutation.Terms.Should().ContainSingle();
    }

    [Fact]
    public void A_tangent_point_that_no_multipliers_can_exclude_is_explained() =>
        FluentActions
            .Invoking(() => Over(Row.Dense([-1, 0], -1), Row.Dense([0, 1], 0).Negation()).Decide())
            .Should()
            .Throw<InvalidProofException>()
            .WithMessage("*only at (1, 0)*");

    [Fact]
    public void Multipliers_are_short_where_the_ellipsoid_leaves_room()
    {
        Integer huge = Integer.Pow(3, 600);

        Refutation refutation = Over(Row.Dense([-huge, 1], -(huge * 4 / 5)), Row.Dense([7, -huge - 2], -(huge * 9 / 10)))
            .Decide()
            .Refutation;

        refutation.Terms.Select(term => term.Factor).Should().Equal(1, 1);
    }

    [Fact]
    public void A_maximum_is_close_and_follows_from_its_reason()
    {
        EllipsoidRelaxation relaxation = Over(Row.Dense([0, -5], -3));

        var support = relaxation.Maximize(Row.Dense([1, 0], 0));

        support.Value.ToDouble().Should().BeInRange(0.8, 0.801);
        var beyond = new Inequality(Row.Of(new([0], [1]), support.Value).Negation());
        new Refutation([.. support.Reason, new(beyond, 1)]).Holds(Disc, new RowSum(2)).Should().BeTrue();
    }

    private static EllipsoidRelaxation Over(params Row[] rows)
    {
        var relaxation = new EllipsoidRelaxation(new(Disc), CancellationToken.None);
        Array.ForEach(rows, row => relaxation.Push(new(row)));
        return relaxation;
    }
}
