using System.Numerics;
using ProofRecompiler.Numbers;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.Lattices;

public class DiophantineApproximationTests
{
    [Fact]
    public void The_approximation_is_within_Dirichlets_guarantee() => RandomProofs.Source.Seeded(300, random =>
        {
            int n = random.Next(1, 13);
            Integer[] vector =
            [
                .. Enumerable
                    .Range(0, n)
                    .Select(j =>
                        j > 0 && random.Next(6) == 0 ? 0 : random.Number(random.Next(2) == 0 ? 2000 : random.Next(1, 200))
                    ),
            ];
            vector[0] = vector[0].IsZero || random.Next(8) == 0 ? 1 + DiophantineApproximation.Norm(vector) : vector[0];
            vector[^1] = random.Next(8) == 0 ? -vector[0] : vector[^1];
            Integer precision = 10 * n * (1 + Integer.Abs(random.Number(random.Next(5) == 0 ? 70 : 8)));

            Integer[]? found = DiophantineApproximation.Dirichlet(vector, precision, Integer.Pow(precision, n), default);

            found.Should().NotBeNull();
            BigInteger norm = vector.Max(value => BigInteger.Abs((BigInteger)value)),
                size = found!.Max(value => BigInteger.Abs((BigInteger)value));
            size.Should().BeGreaterThan(0).And.BeLessThanOrEqualTo(BigInteger.Pow((BigInteger)precision, n));
            foreach ((Integer a, Integer p) in vector.Zip(found!))
            {
                (BigInteger.Abs(((BigInteger)a * size) - ((BigInteger)p * norm)) * (BigInteger)precision)
                    .Should()
                    .BeLessThan(norm);
            }
        });

    [Fact]
    public void A_small_direction_under_huge_noise_is_found() => RandomProofs.Source.Seeded(50, random =>
        {
            Integer[] hidden = [97, .. Enumerable.Range(0, 9).Select(_ => (Integer)random.Next(-96, 97))];
            Integer[] vector = Array.ConvertAll(hidden, value => (value << 3000) + random.Number(2500));

            DiophantineApproximation.Dirichlet(vector, 1_000_000, Integer.Pow(1_000_000, 10), default).Should().Equal(hidden);
        });

    [Fact]
    public void The_floating_point_errors_are_those_of_the_exact_basis() => RandomProofs.Source.Seeded(40, random =>
        {
            Integer denominator = (Integer.One << 900) + 1;
            Integer[] numerators = [.. Enumerable.Range(0, random.Next(1, 20)).Select(_ => random.Number(899))];
            var lattice = new ApproximationLattice(numerators, denominator, Array.ConvertAll(numerators, _ => 1.0));
            while (lattice.Precision < 300)
            {
                lattice.Refine(ApproximationLattice.LargestStep).Should().BeTrue();
            }

            foreach ((int i, Integer multiple) in lattice.Multiples.Index())
            {
                // Each basis vector is about as short as the determinant allows.
                double shortest = Math.Pow(2, -(double)lattice.Precision / lattice.Multiples.Length);
                foreach ((int j, Integer numerator) in numerators.Index())
                {
                    double exact = (
                        Fraction.Of(multiple * numerator, denominator) - Integer.RoundDivide(multiple * numerator, denominator)
                    ).ToDouble();
                    lattice
                        .Error(i, j)
                        .Should()
                        .BeApproximately(exact, 1e-9 * shortest)
                        .And.BeInRange(-30 * shortest, 30 * shortest);
                }
            }
        });
}
