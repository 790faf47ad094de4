using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes.Substitution;

public class BoxTests
{
    [Fact]
    public void The_radius_is_that_of_the_exact_ranges() => RandomProofs.Source.Seeded(300, random =>
        {
            var premises = new Premises(RandomProofs.Next(random).Problem);
            var simplex = new ExactSimplex(premises.Problem.Dimension, premises.All);
            simplex.Solve();
            Fraction Reach(int column, int sign) => simplex.Maximize(new([column], [sign], 0, 1))!.Value.Value;
            Fraction sum = Enumerable
                .Range(0, premises.Problem.Dimension)
                .Where(j => premises.Problem.IsInteger[j] && simplex.Refutation is null)
                .Aggregate(Fraction.Zero, (total, j) => total + Fraction.Max(Reach(j, 1), Reach(j, -1)));

            var box = new Box(premises, Workers.Serial);

            // Floating point may take a bound for reached where a row of huge numbers just cuts it off.
            Integer exact = Integer.Max(1, sum.Ceiling());
            box.Radius!.Value.Should().BeGreaterThanOrEqualTo(exact);
            (box.Radius == exact || premises.All.Any(row => row.Row.MaxBits > 30)).Should().BeTrue();
        });

    /// <summary>
    /// No variable reaches its stated bound, since each is at most 5/2, so the LPs are dealt out to several runs.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_radius_of_many_variables_is_the_same_on_any_jobs(int jobs)
    {
        const int n = 41;
        var sum = new Constraint(Row.Dense([.. Enumerable.Repeat<Integer>(2, n)], 5), Sense.AtMost);
        Problem problem = Problem.OverIntegers(n, [sum, .. Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, 0, 9))]);

        new Box(new(problem), new(jobs)).Radius.Should().Be((Integer)103);
    }

    [Fact]
    public void Bounds_that_a_double_cannot_tell_apart_are_compared_exactly()
    {
        Integer far = Integer.One << 500;

        new Box(new(Problem.OverIntegers(1, Constraint.Bounds(0, -far - 1, far))), Workers.Serial).Radius.Should().Be(far + 1);
    }
}
