using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Models;

public class LatticeRaceTests
{
    [Fact]
    public void Lattice_branches_win_on_a_knapsack_equation()
    {
        (LatticeRace race, BranchAndCut plain) = Start(KnapsackEquation());

        BranchAndCut winner = race.Run(plain, 1e8, () => false);

        winner.Should().NotBeSameAs(plain);
        winner.Result.Should().NotBeNull();
        race.LostNodes.Should().Be(plain.Nodes);
    }

    [Fact]
    public void The_rival_starts_again_once_a_point_leaves_far_less_room()
    {
        const int Count = 30;
        var random = new Random(1);
        int[][] weights = [.. Enumerable.Range(0, 12 * Count).Select(_ => random.Next(100, 999)).Chunk(Count)];
        Problem problem = Of(
            [.. Enumerable.Repeat(true, Count)],
            [
                .. Enumerable.Range(0, Count).SelectMany(j => Constraint.Bounds(j, 0, 5)),
                .. weights.Select(row => Constraint.Of(Vector(row), Sense.AtMost, 2 * row.Sum())),
            ],
            new(true, Vector(Enumerable.Range(0, Count).Select(j => weights.Sum(row => row[j]) + random.Next(50))))
        );
        (LatticeRace race, BranchAndCut plain) = Start(problem);

        // Before the end of a race, only a rival that has been given up counts as lost.
        bool hasStartedAgain = false;
        race.Run(plain, 1e8, () => hasStartedAgain = race.LostNodes > 0);

        hasStartedAgain.Should().BeTrue();
        plain.Incumbent.Best.Should().NotBeNull();
    }

    private static (LatticeRace Race, BranchAndCut Plain) Start(Problem problem)
    {
        var model = new OpenModel(problem, problem.Layout.Objective, TreeCost.Vipr, default);
        var plain = new BranchAndCut(model.NewTrail(), new(), new(problem.Dimension), default)
        {
            Incumbent = new(model.Problem, model.Objective, model.Complete),
        };
        return (new(model, [], ThinDirections.ForModel(model.Premises, [])), plain);
    }
}
