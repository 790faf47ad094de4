using ProofRecompiler.Checking;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Tests.Saving.Vipr;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Solving.Models;

/// <summary>Small models for the search, and the checks that every outcome must pass.</summary>
internal static class MadeModels
{
    public static Problem Of(bool[] isInteger, IEnumerable<Constraint> rows, Objective objective = null)
    {
        objective ??= new(false, SparseVector.Zero);
        return new(Problem.DefaultNames(isInteger.Length), isInteger, [.. rows])
        {
            Claim = new Claim.Range(objective, null, null),
            Layout = new(objective, 0),
        };
    }

    public static Problem Binary(int count, IEnumerable<Constraint> rows, Objective objective = null) =>
        Of(
            [.. Enumerable.Repeat(true, count)],
            Enumerable.Range(0, count).SelectMany(j => Constraint.Bounds(j, 0, 1)).Concat(rows),
            objective
        );

    public static SparseVector Vector(IEnumerable<int> values) => SparseVector.Dense(values.Select(value => (Fraction)value));

    public static SparseVector Ones(IEnumerable<int> columns) => SparseVector.Of(columns.Select(j => (j, Fraction.One)));

    /// <summary>A knapsack with three rows, whose search takes some hundreds of nodes.</summary>
    public static Problem Knapsack(int seed, int count = 24)
    {
        var random = new Random(seed);
        int[][] weights =
        [
            .. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, count).Select(_ => random.Next(20, 100)).ToArray()),
        ];
        return Binary(
            count,
            weights.Select(row => Constraint.Of(Vector(row), Sense.AtMost, row.Sum() / 2)),
            new(true, Vector(Enumerable.Range(0, count).Select(j => weights.Sum(row => row[j]) + random.Next(30))))
        );
    }

    /// <summary>12223, 12224 and 36671 make no sum between 12224k and 12223(k + 1), nor just below the former.</summary>
    public static Problem KnapsackEquation() =>
        Of(
            [true, true, true],
            [
                .. Enumerable.Range(0, 3).Select(j => Constraint.Of(Ones([j]), Sense.AtLeast, 0)),
                Constraint.Of(Vector([12223, 12224, 36671]), Sense.Equal, (12224 * 5000) + 77),
            ]
        );

    /// <summary>Checks the proof as a tree and writes it as portable VIPR, whose text it returns.</summary>
    public static string Checked(this SearchOutcome outcome)
    {
        BranchingProof proof = outcome.Tree.Flatten(Workers.Serial);
        Solutions.Check(proof.Problem);
        ProofChecker.Check(proof, Workers.Serial);
        using var stream = new MemoryStream();
        new ViprWriter(isWeak: false).Write(proof, stream, new Remarks(), Workers.Serial);
        string text = System.Text.Encoding.UTF8.GetString(stream.ToArray());
        PortableRules.ShouldHoldFor(text);
        return text;
    }

    public static SearchOutcome Prove(Problem model)
    {
        SearchOutcome outcome = new ModelSearch(model, Workers.Serial).Run();
        outcome.End.Should().Be(SearchEnd.Finished);
        outcome.Checked();
        return outcome;
    }
}
