using ProofRecompiler.Proofs;
using ProofRecompiler.Solving;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Solving.Problems;
using ProofRecompiler.Solving.Searches;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Models;

public class OpeningWriterTests
{
    [Fact]
    public void Implied_bounds_that_nothing_cites_are_stored_only_near_the_root()
    {
        // No even sum is odd, which a plain search sees only far down. Each branch implies a bound on the variable's twin.
        const int Pairs = 200;
        const int Depth = Tuning.Opening.MostProvedDepth + 20;
        Problem problem = Binary(
            2 * Pairs,
            [
                Constraint.Of(Vector(Enumerable.Repeat(2, Pairs)), Sense.Equal, Pairs + 1),
                .. Enumerable.Range(0, Pairs).Select(j => Constraint.Of(Ones([j, Pairs + j]), Sense.Equal, 1)),
            ]
        );
        var model = new OpenModel(problem, problem.Layout.Objective, TreeCost.Vipr, default);
        var incumbent = new Incumbent(model.Problem, model.Objective, model.Complete);
        var search = new BranchAndCut(model.NewTrail(), new(), new(problem.Dimension), default) { Incumbent = incumbent };
        search.Run(() => search.Tree.Next.Depth == Depth);
        search.FactsOf(search.Tree.Next).Should().HaveCount(Depth + (Depth - 1));

        BranchAndCut read = new OpeningReader(new OpeningWriter(search).Write(search.Nodes), model).Read(incumbent).Search;

        read.FactsOf(read.Root.Live().MaxBy(node => node.Depth)).Should().HaveCount(Depth + Tuning.Opening.MostProvedDepth);
    }
}
