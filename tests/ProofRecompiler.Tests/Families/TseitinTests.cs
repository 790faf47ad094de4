using ProofRecompiler.Batches;
using ProofRecompiler.Checking;
using ProofRecompiler.Families;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Formats;

namespace ProofRecompiler.Tests.Families;

public class TseitinTests
{
    [Fact]
    public void A_shuffled_formula_on_a_random_graph_is_refuted_exactly_when_it_is_unsatisfiable()
    {
        int refuted = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            CnfFormula formula = Draw(new(seed));
            bool isSatisfiable = Enumerable
                .Range(0, 1 << formula.VariableCount)
                .Any(assignment =>
                    formula.Clauses.All(clause =>
                        clause.Any(literal => (((assignment >> (Math.Abs(literal) - 1)) & 1) == 1) == literal > 0)
                    )
                );
            if (isSatisfiable)
            {
                FluentActions
                    .Invoking(() => Tseitin.Prove(formula, byVariables: seed % 4 == 0, default))
                    .Should()
                    .Throw<BadInputException>()
                    .WithMessage("*is satisfiable*");
                continue;
            }

            refuted++;
            EnumerativeProof proof = Tseitin.Prove(formula, byVariables: seed % 4 == 0, default);
            formula.Difference(proof.Problem).Should().BeNull();
            ProofChecker.Check(EnumToBranching.Convert(proof, Workers.Serial).Flatten(Workers.Serial), Workers.Serial);
            CuttingPlaneProof cuts = EnumToCP.Convert(proof, Workers.Serial);
            ProofChecker.Check(cuts, Workers.Serial);
            cuts.Cuts.Length.Should().BeLessThan(2 * proof.Nodes.Length);
        }

        refuted.Should().BeInRange(20, 70);
    }

    [Theory]
    [InlineData(
        "p cnf 3 3\n1 2 3 0\n1 -2 -3 0\n1 2 3 0",
        "*clause 1 belongs to no parity constraint*takes 4 clauses*has 2 of them"
    )]
    [InlineData("p cnf 1 1\n1 -1 0", "*both signs")]
    [InlineData("p cnf 2 4\n1 0\n-1 0\n1 2 0\n-1 -2 0", "*variable 1 is in 3 parity constraints*")]
    public void Another_kind_of_formula_is_refused(string text, string message) =>
        FluentActions
            .Invoking(() => Tseitin.Prove(DimacsTests.Read(text), false, default))
            .Should()
            .Throw<BadInputException>()
            .WithMessage(message);

    [Fact]
    public void A_bisection_finds_the_bridge_between_two_cliques()
    {
        (int, int)[] edges =
        [
            (0, 1),
            .. from u in Enumerable.Range(0, 8) from v in Enumerable.Range(0, u) where u % 2 == v % 2 select (u, v),
        ];

        GraphBisection.Split(TseitinGraphs.Of(8, edges), [.. Enumerable.Range(0, 8)]).First.Should().Equal(0, 2, 4, 6);
    }

    [Fact]
    public void The_built_in_graphs_have_their_degrees_and_one_odd_component()
    {
        TseitinGraph grid = TseitinGraphs.Grid(3),
            cubic = TseitinGraphs.Cubic(10, seed: 1);

        grid.Edges.Select(edges => edges.Length).Should().Equal(2, 3, 2, 3, 4, 3, 2, 3, 2);
        grid.OddComponent().Should().HaveCount(9);
        cubic
            .Edges.Select((edges, vertex) => edges.Select(edge => cubic.Across(vertex, edge)).Distinct().Count())
            .Should()
            .AllBeEquivalentTo(3);
        cubic.OddComponent().Should().HaveCount(10);
    }

    [Fact]
    public void Counting_a_cut_beats_branching_on_its_edges()
    {
        CnfFormula formula = TseitinGraphs.Grid(4).ToFormula();

        Tseitin
            .Prove(formula, byVariables: false, default)
            .Nodes.Length.Should()
            .BeLessThan(Tseitin.Prove(formula, byVariables: true, default).Nodes.Length);
    }

    /// <summary>The graph may have several components, parallel edges and lone vertices.</summary>
    private static CnfFormula Draw(Random random)
    {
        int vertices = random.Next(2, 9);
        (int, int)[] edges =
        [
            .. Enumerable
                .Range(0, vertices + random.Next(3))
                .Select(_ => random.Next(vertices))
                .Select(u => (u, (u + random.Next(1, vertices)) % vertices)),
        ];
        bool[] parities = [.. Enumerable.Range(0, vertices).Select(_ => random.Next(2) == 0)];
        int[][] clauses = new TseitinGraph(TseitinGraphs.Of(vertices, edges).Edges, parities).ToFormula().Clauses;
        random.Shuffle(clauses);
        return new(edges.Length, clauses);
    }
}
