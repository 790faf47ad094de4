using System.Text;
using ProofRecompiler.Formats;
using ProofRecompiler.Formats.Dimacs;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Formats;

public class DimacsTests
{
    private const string Clean = "p cnf 3 2\n1 -2 0\n2 3 0\n";

    [Theory]
    [InlineData("c hello\r\np cnf 3 2\r\n1 -2 0\r\nc 1 2 0\r\n2 3 0")]
    [InlineData("\uFEFFP  CNF\t3 2\r+1 -2 0 2\r 03 0\r")]
    [InlineData("p cnf 3 2\n-2 1 1 0 c why\n3 2 0\n%\n0\n")]
    public void Layout_does_not_matter(string text) =>
        Read(text).Should().BeEquivalentTo(Read(Clean), options => options.WithStrictOrdering());

    [Theory]
    [InlineData("", "line 1: expected the header*the end of the file")]
    [InlineData("c x\np wcnf 3 2", "line 2: expected the header*\"wcnf\"")]
    [InlineData("p cnf -3 2", "line 1: expected the number of variables*")]
    [InlineData("p cnf 99999999999 2", "line 1: 99999999999 variables are past the limit*")]
    [InlineData("p cnf 3 2\n1 0\n4 0", "line 3: expected a literal from -3 to 3*\"4\"")]
    [InlineData("p cnf 3 2\n-2147483648 0", "line 2: expected a literal*")]
    [InlineData("p cnf 3 3\n1 0\n2 3\n", "line 3: the header states 3 clauses, and the file ends after 2")]
    [InlineData("p cnf 3 2\n1 0\n", "line 2: the header states 2 clauses, and the file ends after 1")]
    [InlineData("p cnf 3 1\n1 0\n2 0", "line 3: the header states 1 clauses, and more*")]
    public void Malformed_text_is_refused_by_line(string text, string message) =>
        FluentActions.Invoking(() => Read(text)).Should().Throw<BadInputException>().WithMessage(message);

    [Fact]
    public void A_clause_is_one_inequality()
    {
        Problem problem = Read("p cnf 2 3\n1 -2 0\n1 -1 2 0\n0").ToProblem();

        problem
            .Constraints.Select(row => RowText.Of(row.Row, problem.Variables))
            .Should()
            .Equal("-x1 + x2 <= 0", "-x2 <= 0", "0 <= -1", "-x1 <= 0", "x1 <= 1", "-x2 <= 0", "x2 <= 1");
    }

    [Theory]
    [InlineData("p cnf 3 2\n3 2 0\n1 -2 0", null)]
    [InlineData("p cnf 3 2\n1 2 0\n2 3 0", "row 0 of the proof*")]
    [InlineData("p cnf 3 3\n1 -2 0\n2 3 0\n-1 -3 0", "*clause 3 of the formula")]
    [InlineData("p cnf 4 2\n1 -2 0\n2 3 0", "the proof has 3 variables*")]
    public void A_problem_matches_only_its_own_formula(string other, string? difference) =>
        (Read(other).Difference(Read(Clean).ToProblem()) ?? "none").Should().Match(difference ?? "none");

    [Fact]
    public void A_proof_of_a_bound_refutes_no_formula()
    {
        using var folder = new TempFolder();
        string proof = folder.Write(
            "bound.json",
            """
            {"variables":1,"constraints":[{"a":[1],"sense":">=","b":0},{"a":[1],"sense":"<=","b":1}],
            "objective":{"sense":"min","a":[1],"bound":0},"tree":[{}]}
            """
        );
        Tool.Run("verify", proof, "--against", folder.Write("empty.cnf", "p cnf 1 0\n"))
            .ShouldExit(1)
            .Error.Should()
            .Contain("at least 0, which does not refute a formula");
    }

    internal static CnfFormula Read(string text) =>
        DimacsReader.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), new Limits(), Workers.Serial);

    [Fact]
    public void The_last_clause_may_lack_its_zero() =>
        DimacsReader
            .Read(new MemoryStream("p cnf 3 2\n1 0\n2 3"u8.ToArray()), new(), Workers.Serial)
            .Clauses[^1]
            .Should()
            .Equal(2, 3);
}
