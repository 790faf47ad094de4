using CsCheck;
using ProofRecompiler.Batches;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Loading;

/// <summary>Seeded random bodies without integer points, and enumerative proofs of that along random directions.</summary>
internal static class RandomEnumerations
{
    /// <summary>Runs the check on the same proofs every time. A failure names the seed of its proof.</summary>
    public static void ForAll(int count, bool overEllipsoid, Action<EnumerativeProof> check)
    {
        var source = PCG.Parse("0N0XIzNsQ0O2");
        for (int i = 0; i < count; i++)
        {
            Gen.Const(Gen.Int.Generate(source, null, out _))
                .Sample(seed => check(Draw(new(seed), overEllipsoid)), iter: 1, threads: 1);
        }
    }

    public static Ellipsoid DrawEllipsoid(Random random, int n, Fraction radiusSquared)
    {
        long[][] factor =
        [
            .. Enumerable.Range(0, n).Select(_ => Enumerable.Range(0, n).Select(_ => (long)random.Next(-2, 3)).ToArray()),
        ];
        Fraction[][] matrix =
        [
            .. factor.Select(
                (left, i) =>
                    factor
                        .Select((right, j) => Fraction.Of(left.Zip(right, (u, v) => u * v).Sum() + (i == j ? 1 : 0), 2))
                        .ToArray()
            ),
        ];
        return Ellipsoid.TryCreate(
            [.. Enumerable.Range(0, n).Select(_ => Fraction.Of(random.Next(-6, 7), 4))],
            matrix,
            radiusSquared
        );
    }

    public static SparseVector DrawVector(Random random, int n, int limit) =>
        SparseVector.Dense(Enumerable.Range(0, n).Select(_ => (Fraction)random.Next(-limit, limit + 1)));

    private static EnumerativeProof Draw(Random random, bool overEllipsoid)
    {
        while (true)
        {
            Problem problem = DrawProblem(random, overEllipsoid);
            var nodes = new List<EnumerativeNode>();
            if (
                Enumerate(Relaxation.For(new Premises(problem), CancellationToken.None), problem, random, nodes)
                && nodes.Count > 1
            )
            {
                return new(problem, [.. nodes]);
            }
        }
    }

    private static Problem DrawProblem(Random random, bool overEllipsoid)
    {
        int integers = random.Next(2, 5),
            n = integers + Math.Max(0, random.Next(-2, 3));
        List<Constraint> rows = overEllipsoid
            ? []
            : [.. Enumerable.Range(0, n).SelectMany(j => Constraint.Bounds(j, -1, j < integers ? 2 : 0))];
        for (int k = random.Next(1, 5); k > 0; k--)
        {
            SparseVector a = DrawVector(random, n, 6);
            var b = Fraction.Of(random.Next(-9, 10), 3);
            rows.AddRange(
                random.Next(3) == 0
                    ? [Constraint.Of(a, Sense.Equal, b)]
                    : [Constraint.Of(a, Sense.AtLeast, b), Constraint.Of(a, Sense.AtMost, b + random.Next(1, 4))]
            );
        }

        return new(Problem.DefaultNames(n), [.. Enumerable.Range(0, n).Select(j => j < integers)], [.. rows])
        {
            Ellipsoid = overEllipsoid ? DrawEllipsoid(random, n, Fraction.Of(random.Next(100, 400), 101)) : null,
            Claim =
                random.Next(3) == 0
                    ? new Claim.Range(new(random.Next(2) == 0, DrawVector(random, n, 2)), random.Next(-2, 3), null)
                    : new Claim.Infeasible(),
        };
    }

    /// <summary>
    /// A random direction first and then each integer variable, with loose bounds at times. False if a point survives.
    /// </summary>
    private static bool Enumerate(IRelaxation relaxation, Problem problem, Random random, List<EnumerativeNode> nodes)
    {
        int level = relaxation.Path.Count / 2,
            integers = problem.IsInteger.Count(isInteger => isInteger);
        if (relaxation.Decide().Point is null)
        {
            nodes.Add(default);
            return true;
        }

        if (level > integers)
        {
            return false;
        }

        var direction = Row.Of(level == 0 ? DrawVector(random, integers, 2) : new([level - 1], [1]), 0);
        Fraction lower = -relaxation.Maximize(direction.Reversed()).Value - Slack(),
            upper = relaxation.Maximize(direction).Value + Slack();
        nodes.Add(new(direction.Direction(), lower, upper));
        bool closed = true;
        for (Integer value = lower.Ceiling(); closed && value <= upper; value += 1)
        {
            relaxation.Push(new(direction.WithRhs(value)));
            relaxation.Push(new(direction.WithRhs(value).Reversed()));
            closed = Enumerate(relaxation, problem, random, nodes);
            relaxation.Pop();
            relaxation.Pop();
        }

        return closed;

        Fraction Slack() => Fraction.Of(Math.Max(0, random.Next(-6, 5)), 3);
    }
}
