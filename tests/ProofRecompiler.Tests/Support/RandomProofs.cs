using System.Numerics;
using CsCheck;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Relaxations;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Support;

/// <summary>Random valid proofs with huge branches, over small problems that have every awkward feature.</summary>
internal static class RandomProofs
{
    public static Gen<Random> Source { get; } = Gen.Int.Select(seed => new Random(seed));

    /// <summary>A signed number of up to this many bits.</summary>
    public static Integer Number(this Random random, int bits)
    {
        var bytes = new byte[(bits / 8) + 1];
        random.NextBytes(bytes);
        return (Integer)(new BigInteger(bytes) >> (7 - (bits % 8)));
    }

    /// <summary>
    /// A branch through, or right beside, an integer point. Its direction is a sum of small ones at very different scales,
    /// so that its sequence has several levels and its leaves need repair.
    /// </summary>
    public static Row HugeBranch(this Random random, int[] columns, Integer[] point, int bitsPerLevel)
    {
        var values = new Integer[columns.Length];
        for (int level = random.Next(1, 4); level >= 0; level--)
        {
            (Integer scale, int bits) = (
                Integer.Abs(random.Number(bitsPerLevel)) + 1,
                random.Next(4) == 0 ? bitsPerLevel / 2 : 2
            );
            values = Array.ConvertAll(values, value => (value * scale) + random.Number(bits));
        }

        Integer through = values.Zip(point, (value, x) => value * x).Aggregate(Integer.Zero, (sum, term) => sum + term);
        return Row.Of(columns, values, random.Next(12) == 0 ? random.Number(5 * bitsPerLevel) : through - random.Next(2));
    }

    /// <summary>
    /// A certified proof. Pure or mixed, it may have an objective, lemmas, equalities, fixed and free variables, and zero and
    /// repeated rows.
    /// </summary>
    public static BranchingProof Next(Random random)
    {
        Problem problem = NextProblem(random);
        while (true)
        {
            List<Node> nodes = [];
            if (Grow(random, problem, Relaxation.For(new(problem)), nodes, fancy: 4) is not { } feasible)
            {
                return LeafCertifier.Certify(new(problem, [.. nodes]), mend: false, Workers.Serial).Tree.Flatten(Workers.Serial);
            }

            // The claim was false, so it is weakened until that point is no counterexample.
            var range = problem.Claim as Claim.Range;
            SparseVector direction = range?.Objective.Direction ?? SmallDirection(random, problem.Dimension);
            Fraction value = direction.Dot(feasible),
                margin = Fraction.Of(random.Next(problem.IsInteger.Contains(false) ? 1 : 0, 3), 3);
            problem = range is not null
                ? problem with
                {
                    Claim = range with { Dual = range.Objective.Maximize ? value + margin : value - margin },
                }
                : problem with
                {
                    Constraints = [.. problem.Constraints, Constraint.Of(direction, Sense.AtMost, value - Fraction.Of(1, 3))],
                };
        }
    }

    private static SparseVector SmallDirection(Random random, int dimension) =>
        SparseVector.Dense(Enumerable.Range(0, dimension).Select(_ => (Fraction)random.Next(-4, 5)));

    private static Problem NextProblem(Random random)
    {
        int bounded = random.Next(1, 5),
            dimension = bounded + (random.Next(4) == 0 ? 1 : 0);
        List<Constraint> rows = [];
        for (int j = 0; j < bounded; j++)
        {
            int low = random.Next(-2, 2);
            rows.AddRange(
                random.Next(8) == 0
                    ? [Constraint.Of(new([j], [1]), Sense.Equal, low)]
                    : Constraint.Bounds(j, low, low + random.Next(1, 4))
            );
        }

        if (dimension > bounded)
        {
            // A free variable, which only an equality holds.
            rows.Add(Constraint.Of(SparseVector.Of([(0, random.Next(1, 4)), (bounded, 2)]), Sense.Equal, random.Next(2)));
        }

        if (random.Next(3) == 0)
        {
            Row slab = random.HugeBranch([.. Enumerable.Range(0, bounded)], new Integer[bounded], 60);
            rows.AddRange([
                new(slab.WithRhs(slab.Rhs + Fraction.Of(2, 3)), Sense.AtMost),
                new(slab.WithRhs(slab.Rhs + Fraction.Of(1, 3)).Reversed(), Sense.AtLeast),
            ]);
        }

        rows.AddRange(
            random.Next(3) == 0
                ? [rows[random.Next(rows.Count)], Constraint.Of(SparseVector.Zero, Sense.AtMost, random.Next(2))]
                : []
        );
        bool maximize = random.Next(2) == 0;
        return new(
            Problem.DefaultNames(dimension),
            [.. Enumerable.Range(0, dimension).Select(j => j == 0 || random.Next(5) > 0)],
            [.. rows]
        )
        {
            Claim =
                random.Next(2) == 0
                    ? new Claim.Infeasible()
                    : new Claim.Range(new(maximize, SmallDirection(random, dimension)), maximize ? -50 : 50, null),
        };
    }

    /// <summary>Appends a refutation of the node, or returns a feasible point in it.</summary>
    private static Fraction[]? Grow(Random random, Problem problem, IRelaxation relaxation, List<Node> nodes, int fancy)
    {
        if (relaxation.Decide().Point is not { } point)
        {
            nodes.Add(Node.Leaf());
            return null;
        }

        int[] integers = [.. Enumerable.Range(0, problem.Dimension).Where(j => problem.IsInteger[j])];
        int fractional = integers.FirstOrDefault(j => !point[j].IsInteger, -1);
        if (fractional < 0)
        {
            return point;
        }

        SparseVector direction = SmallDirection(random, problem.Dimension);
        Node split = (fancy > 0 ? random.Next(6) : 0) switch
        {
            0 => Node.Branch(new([fractional], [1], point[fractional].Floor(), 1)),
            1 => Node.Lemma(Row.Of(direction, Fraction.Of((direction.Dot(point) * 7).Floor(), 7))),
            _ => Node.Branch(
                random.HugeBranch(
                    integers,
                    Array.ConvertAll(integers, j => point[j].Floor() + random.Next(2)),
                    random.Next(8, 120)
                )
            ),
        };
        nodes.Add(split);
        foreach (Row edge in new[] { split.Split!, split.RightEdge() })
        {
            relaxation.Push(new(edge));
            Fraction[]? feasible = Grow(random, problem, relaxation, nodes, fancy - 1);
            relaxation.Pop();
            if (feasible is not null)
            {
                return feasible;
            }
        }

        return null;
    }
}
