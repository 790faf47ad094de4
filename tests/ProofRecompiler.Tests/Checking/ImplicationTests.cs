using ProofRecompiler.Checking;
using ProofRecompiler.Jobs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Vipr;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Checking;

/// <summary>Holds the implication between claims to enumeration, over all pairs of shapes.</summary>
public sealed class ImplicationTests : IDisposable
{
    private static readonly SparseVector[] Box =
    [
        .. from x in Enumerable.Range(0, 3) from y in Enumerable.Range(0, 2) select SparseVector.Dense([x, y]),
    ];

    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_claim_implies_another_only_if_no_set_of_points_tells_them_apart()
    {
        SparseVector[][] sets =
        [
            .. Enumerable.Range(0, 1 << Box.Length).Select(mask => Box.Where((_, i) => ((mask >> i) & 1) == 1).ToArray()),
        ];
        int implied = 0;
        RandomProofs.Source.Seeded(40, random =>
        {
            Claim[] claims = Claims(random);
            bool[][] holds = Array.ConvertAll(claims, claim => Array.ConvertAll(sets, set => Holds(claim, set)));
            int[] all = [.. Enumerable.Range(0, claims.Length)];
            foreach ((int i, int k) in all.SelectMany(_ => all, (i, k) => (i, k)))
            {
                bool implies = claims[i].Implies(claims[k]);
                (implies || i != k || !holds[i].Contains(true)).Should().BeTrue("a claim that can hold implies itself");
                (implies && holds[i].Zip(holds[k]).Any(pair => pair.First && !pair.Second))
                    .Should()
                    .BeFalse("{0} does not imply {1}", i, k);
                implied += implies && i != k ? 1 : 0;
            }
        });
        implied.Should().BeGreaterThan(1000);
    }

    [Theory]
    [InlineData("json", "json")]
    [InlineData("json", "vipr")]
    [InlineData("vipr", "json")]
    [InlineData("vipr", "vipr")]
    [Trait("Speed", "Slow")]
    public void Against_passes_no_false_claim_and_every_proofs_own(string format, string originalFormat) =>
        RandomProofs.Source.Seeded(6, random =>
        {
            var cut = Constraint.Of(
                SparseVector.Dense([2, 2 * random.Next(-1, 2)]),
                random.Next(3) == 0 ? Sense.Equal : Sense.AtMost,
                random.Next(5)
            );
            var body = Problem.OverIntegers(2, [.. Constraint.Bounds(0, 0, 2), .. Constraint.Bounds(1, 0, 1), cut]);
            SparseVector[] points = Array.FindAll(Box, point => Solutions.Fault(body, point) is null);
            Problem[] problems = [.. Claims(random).Select(claim => Stating(body, claim, points))];
            foreach (Problem proven in problems.Where(problem => Holds(problem.Claim, points) && CanState(problem, format)))
            {
                var tree = new ProofTree(new(proven), TreeNode.Leaf());
                (proven.Claim.NeedsProof ? Mender.Mend(tree, [], Workers.Serial) : null).Should().BeNull();
                using ProofOutput output = new Target(folder[$"proof.{format}"]).Prepare();
                output.Write(tree.Flatten(Workers.Serial), new(proven), new(), Workers.Serial);
                foreach (Problem original in problems.Where(problem => CanState(problem, originalFormat)))
                {
                    int code = Tool.Run(
                        "verify",
                        folder[$"proof.{format}"],
                        "--against",
                        WriteStatement(original, originalFormat)
                    ).ExitCode;
                    code.Should()
                        .BeOneOf(
                            !Holds(original.Claim, points) ? [1]
                            : original == proven ? [0]
                            : [0, 1]
                        );
                }
            }
        });

    /// <summary>
    /// Infeasibility, and each choice of sides on an objective, on a multiple of it, on its negation, on another and on 0.
    /// </summary>
    private static Claim[] Claims(Random random)
    {
        (int a, int b, bool maximize) = (random.Next(-2, 3), random.Next(-2, 3), random.Next(2) == 0);
        Objective[] objectives =
        [
            Of(maximize, a, b),
            Of(maximize, 2 * a, 2 * b),
            Of(!maximize, -a, -b),
            Of(!maximize, a, b),
            Of(maximize, b, 1),
            Of(maximize, 0, 0),
        ];
        return
        [
            new Claim.Infeasible(),
            .. from objective in objectives
            from shape in Enumerable.Range(0, 4)
            select new Claim.Range(objective, Side(shape & 1), Side(shape & 2)),
        ];

        static Objective Of(bool maximize, int a, int b) => new(maximize, SparseVector.Dense([a, b]));

        Fraction? Side(int isGiven) => isGiven == 0 ? default(Fraction?) : random.Next(-3, 4);
    }

    private static bool Holds(Claim claim, SparseVector[] points) =>
        claim is Claim.Range(var objective, var dual, var primal)
            ? !points.Any(point => objective.At(point) * objective.Sign < dual * objective.Sign)
                && (primal is null || points.Any(point => objective.At(point) * objective.Sign <= primal * objective.Sign))
            : points.Length == 0;

    private static Problem Stating(Problem body, Claim claim, SparseVector[] points) =>
        body with
        {
            Claim = claim,
            Solution = claim is Claim.Range { Primal: not null, Objective: var objective }
                ? points.MinBy(point => objective.At(point) * objective.Sign)
                : null,
        };

    /// <summary>JSON always has a dual side, and its primal side is its solution's value.</summary>
    private static bool CanState(Problem problem, string format) =>
        format == "vipr"
        || (
            problem.Claim.NeedsProof
            && (problem.Claim as Claim.Range)?.Primal
                == (problem.Solution is null ? null : ((Claim.Range)problem.ShownClaim).Primal)
        );

    private string WriteStatement(Problem problem, string format)
    {
        return format == "vipr"
            ? folder.Write("original", [.. new ViprWriter(isWeak: false).Header(problem, null).Bytes, .. "DER 0\n"u8])
            : folder.Write("original", ProofText.Write(new BranchingProof(problem, [Node.Leaf()])));
    }
}
