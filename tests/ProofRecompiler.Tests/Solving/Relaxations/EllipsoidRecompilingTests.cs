using System.Text.Json.Nodes;
using ProofRecompiler.Families;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Solving.Relaxations;

/// <summary>The theorem over a body that is no polyhedron.</summary>
public sealed class EllipsoidRecompilingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public static TheoryData<string> Strategies { get; } = ["paper", "tight", "auto"];

    public void Dispose() => folder.Dispose();

    [Theory]
    [MemberData(nameof(Strategies))]
    public void A_flat_ellipsoid_comes_within_the_bound(string strategy) =>
        ShouldMeetTheBound(Slab.ProveOverEllipsoid(4, 1000, seed: 1), strategy);

    [Theory]
    [MemberData(nameof(Strategies))]
    public void A_ball_is_enough_to_bound_the_variables_of_a_hyperplane(string strategy)
    {
        Fraction[][] identity =
        [
            [1, 0, 0],
            [0, 1, 0],
            [0, 0, 1],
        ];
        BranchingProof proof = Slab.Between(Slab.Prove(3, 1000, seed: 2).Nodes[0].Split, 3, bounds: []);

        ShouldMeetTheBound(
            proof with
            {
                Problem = proof.Problem with { Ellipsoid = Ellipsoid.TryCreate([5, 5, 5], identity, 64) },
            },
            strategy
        );
    }

    private void ShouldMeetTheBound(BranchingProof proof, string strategy)
    {
        string input = folder.Write("in.json", ProofText.Write(proof));

        Tool.Succeed("recompile", input, "-o", folder["out.json"], "--strategy", strategy, "--report", folder["report.json"]);

        Tool.Succeed("verify", folder["out.json"], "--against", input);
        JsonNode report = JsonNode.Parse(File.ReadAllText(folder["report.json"]));
        ((long)report["bound"]["coefficientBits"])
            .Should()
            .BeLessThan(1000)
            .And.BeGreaterThanOrEqualTo((long)report["output"]["maxCoefficientBits"]);
        ((long)report["output"]["nodes"]).Should().BeInRange(5, (long)report["bound"]["nodes"]);
        if (strategy != "auto")
        {
            report["passes"].AsArray().Sum(pass => (long)pass["cutsAdded"]).Should().BePositive();
        }
    }
}
