using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Reports;

public class ExplanationTests
{
    private static readonly string Sample = Repository.Sample("thin-segment.json");

    [Fact]
    public void The_text_names_both_algorithms_where_they_act() =>
        Tool.Run("explain", Sample, "--strategy", "paper")
            .Output.Should()
            .Match(
                "node 0: branch *LongToShort, with N = 60 and M = 12960000*level 1: *level 2: *replacement: *"
                    + "GenCGCuts adds repair cuts under * of its 2 leaves:*leaf *"
            );

    [Fact]
    public void A_node_that_is_not_there_is_refused() =>
        Tool.Run("explain", Sample, "--node", "3").Error.Should().Contain("thin-segment.json: there is no node 3");

    [Theory]
    [InlineData("tight")]
    [InlineData("paper")]
    public void The_levels_in_the_json_add_up_to_the_replacement_and_the_cuts_are_levels(string strategy)
    {
        JsonNode node = JsonNode.Parse(Tool.Run("explain", Sample, "--json", "--strategy", strategy).Output)!;

        JsonNode[] levels = [.. node["levels"]!.AsArray().OfType<JsonNode>()];
        (Number(node["N"]), Number(node["M"])).Should().Be((60, BigInteger.Pow(60, 4)));
        ((bool)node["paperConstants"]!).Should().Be(strategy == "paper");
        Number(node["original"]!["a"]!["x"]).Should().Be(BigInteger.Pow(10, 60));
        foreach (string name in (string[])["x", "y"])
        {
            levels
                .Aggregate(BigInteger.Zero, (sum, level) => sum + (Number(level["weight"]) * Number(level["a"]![name])))
                .Should()
                .Be(Number(node["replacement"]!["a"]![name]));
        }

        node["repairs"]![0]!["cuts"]!
            .AsArray()
            .Select(cut => BigInteger.Abs(Number(cut!["a"]!["x"])))
            .Should()
            .NotBeEmpty()
            .And.AllBeEquivalentTo(Number(levels[0]["a"]!["x"]));
    }

    private static BigInteger Number(JsonNode? value) => BigInteger.Parse(value?.ToString() ?? "0", CultureInfo.InvariantCulture);
}
