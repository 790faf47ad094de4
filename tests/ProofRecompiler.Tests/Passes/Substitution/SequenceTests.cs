using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Substitution;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Lattices;
using ProofRecompiler.Solving.LinearProgramming;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes.Substitution;

public class SequenceTests
{
    [Fact]
    public void LongToShort_gives_a_valid_sequence_and_flip_over_the_whole_ball()
    {
        int deepest = 0;
        RandomProofs.Source.Seeded(150, random =>
        {
            (int n, int radius) = (random.Next(1, 5), random.Next(1, 12));
            Row branch = Branch(random, n, radius / n, 150);

            // ‖x‖₁ ≤ R is one row for each choice of signs.
            Row[] ball =
            [
                .. Enumerable
                    .Range(0, 1 << n)
                    .Select(signs =>
                        Row.Dense([.. Enumerable.Range(0, n).Select(j => (Integer)(1 - (2 * (signs >> j & 1))))], radius)
                    ),
            ];

            SubstitutionSequence sequence = new LongToShort(n, radius).Run(branch, default)!;

            Integer levelLimit = Integer.Pow(10 * n * radius, n),
                limit = levelLimit * Integer.Pow(10 * n * radius, (n + 2) * (n + 1));
            foreach (SubstitutionSequence side in new[] { sequence, sequence.Flip() })
            {
                DiophantineApproximation.Norm(side.Replacement.Values).Should().BeLessThanOrEqualTo(limit);
                Integer.Abs(side.Replacement.Bound).Should().BeLessThanOrEqualTo(radius * limit);
                side.Levels.Should()
                    .OnlyContain(level =>
                        DiophantineApproximation.Norm(level.Row.Values) <= 11 * n * levelLimit
                        && Integer.Abs(level.Row.Bound) <= (radius * DiophantineApproximation.Norm(level.Row.Values)) + 1
                    );
                ConfirmImplications(side, ball, n);
            }

            deepest = Math.Max(deepest, sequence.Levels.Length);
        });
        deepest.Should().BeGreaterThan(3);
    }

    [Fact]
    public void The_tight_construction_gives_a_valid_sequence_and_flip_over_the_box()
    {
        int deepest = 0;
        RandomProofs.Source.Seeded(200, random =>
        {
            int n = random.Next(1, 6);
            Problem problem = Problem.OverIntegers(
                n,
                Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, Fraction.Of(-random.Next(9), 3), random.Next(4)))
            );
            var box = new Box(new(problem), Workers.Serial);

            SubstitutionSequence sequence = TightSequence.Run(Branch(random, n, 0, random.Next(4, 150)), box, default);

            sequence.Replacement.MaxBits.Should().BeLessThanOrEqualTo((int)TheoremSizes.Proved(n, box.Radius!.Value));
            ConfirmImplications(sequence, [.. problem.Constraints.Select(row => row.Row)], n);
            ConfirmImplications(sequence.Flip(), [.. problem.Constraints.Select(row => row.Row)], n);
            deepest = Math.Max(deepest, sequence.Levels.Length);
        });
        deepest.Should().BeGreaterThan(3);
    }

    [Fact]
    public void The_bit_lengths_of_the_bounds_are_exact() => RandomProofs.Source.Seeded(100, random =>
        {
            (int n, Integer radius) = (random.Next(1, 20), 1 + Integer.Abs(random.Number(random.Next(1, 200))));

            TheoremSizes.Proved(n, radius).Should().Be(Integer.Pow(10 * n * radius, (n + 2) * (n + 2)).BitLength);
            TheoremSizes.Open(n, radius).Should().Be(Integer.Pow(10 * n * radius, n + 2).BitLength);
        });

    private static Row Branch(Random random, int n, int reach, int bitsPerLevel) =>
        random.HugeBranch(
            [.. Enumerable.Range(0, n)],
            [.. Enumerable.Range(0, n).Select(_ => (Integer)random.Next(-reach, reach + 1))],
            bitsPerLevel
        );

    /// <summary>Properties 2 to 4 of the definition, each by an exact LP that finds no counterexample.</summary>
    private static void ConfirmImplications(SubstitutionSequence sequence, Row[] body, int n)
    {
        sequence.Levels.Length.Should().BeLessThanOrEqualTo(n + 1);
        sequence.Levels[^1].Slack.Should().Be(Fraction.Zero);
        List<Row> known = [.. body];
        Row original = sequence.Original;
        foreach (Level level in sequence.Levels)
        {
            IsEmpty([.. known, sequence.Replacement, original.WithRhs(original.Rhs + level.Slack).Negation()], n)
                .Should()
                .BeTrue("of property 3");
            if (!ReferenceEquals(level, sequence.Levels[^1]))
            {
                IsEmpty([.. known, sequence.Replacement, level.Row.IntegerComplement()], n).Should().BeTrue("of property 2");
                IsEmpty(
                        [
                            .. known,
                            level.Row.WithRhs(level.Row.Rhs - 1),
                            original.WithRhs(original.Rhs - (n * level.Slack)).Negation(),
                        ],
                        n
                    )
                    .Should()
                    .BeTrue("of property 4");
            }

            known.AddRange([level.Row, level.Row.Reversed()]);
        }
    }

    private static bool IsEmpty(Row[] rows, int n)
    {
        var simplex = new ExactSimplex(n, Array.ConvertAll(rows, row => new Inequality(row)));
        simplex.Solve();
        return simplex.Refutation is not null;
    }
}
