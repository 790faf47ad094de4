using System.Text;
using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

/// <summary>
/// A program finds the file, the place and the cause of a failure apart, and need not take its message to pieces.
/// </summary>
public class FailureTests
{
    private const string Tree = """
        {"variables":1,"constraints":[{"a":[2],"sense":"=","b":1}],"tree":[
        {"a":[1],"b":0},
        {"farkas":{"rows":{"0":-1},"path":{"0":2}}},
        {"farkas":{"rows":{"0":1},"path":{"0":2}}}]}
        """;

    [Theory]
    [InlineData("10 6 }", "10 7 }", "step worse (line 27)", "it does not follow")]
    [InlineData("uns 9 7  11 10", "uns 9 10  11 7", "line 28", "the claim")]
    [InlineData("best  1  0 4", "best  1  0 5", "solution best (line 20)", "it violates")]
    [InlineData("range -20 -20", "infeas", "RTP", "the claim of infeasibility")]
    [InlineData("L 24", "L 2,4", "line 15", "expected a right-hand side")]
    public void Of_a_certificate(string old, string changed, string place, string cause) =>
        ShouldFail(Certificates.SampleWith(old, changed), place, cause);

    [Theory]
    [InlineData("\"0\":1}", "\"0\":3}", "node 2 (line 4)", "the multipliers add up to")]
    [InlineData("\"b\":0", "\"b\":\"1/2\"", "node 0 (line 2)", "the branch")]
    public void Of_a_tree(string old, string changed, string place, string cause) =>
        ShouldFail(Tree.Replace(old, changed, StringComparison.Ordinal), place, cause);

    private static void ShouldFail(string text, string place, string cause)
    {
        using var folder = new TempFolder();
        var file = new ProofFile("proof", () => new MemoryStream(Encoding.UTF8.GetBytes(text)));
        foreach (Action call in (Action[])[() => file.Verify(), () => file.Recompile(folder["out.json"])])
        {
            ProofException failure = call.Should().Throw<ProofException>().Which;
            (failure.File, failure.Place).Should().Be(("proof", place));
            failure.Cause.Should().StartWith(cause);
        }
    }
}
