using System.Text.Json.Nodes;
using ProofRecompiler.Checking;
using ProofRecompiler.Passes;
using ProofRecompiler.Proofs;
using ProofRecompiler.Recompiling;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Passes;

public sealed class PassListTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Any_passes_in_any_order_leave_a_valid_proof() =>
        RandomProofs.Source.Seeded(120, random =>
        {
            BranchingProof input = RandomProofs.Next(random);
            var options = new RecompileOptions
            {
                Passes = string.Join(',', random.GetItems(Strategies.Known, 4).Select(pass => pass.Name)),
                ForVipr = random.Next(2) == 0,
            };

            Recompilation result = TreeRecompiler.Run(ProofTree.From(input, Workers.Serial), options, Workers.Serial, input);

            ProofChecker.Check(result.Tree.Flatten(Workers.Serial), Workers.Serial);
            result.Passes.Select(pass => pass.Name).Should().BeSubsetOf(options.Passes.Split(','));
        });

    [Fact]
    public void The_report_gives_the_gain_of_each_listed_pass()
    {
        (string input, string output) = (Repository.Sample("gomory-10.json"), folder["out.json"]);

        Tool.Run("recompile", input, "-o", output, "--passes", "prune, Swap", "--report", folder["report.json"]);

        JsonNode report = JsonNode.Parse(File.ReadAllText(folder["report.json"]))!;
        JsonArray passes = report["passes"]!.AsArray();
        ((string)report["strategy"]!).Should().Be("prune,swap");
        passes.Select(pass => (string)pass!["name"]!).Should().Equal("prune", "swap");
        passes
            .Sum(pass => (long)pass!["bitsSaved"]!)
            .Should()
            .Be((long)report["input"]!["storedBits"]! - (long)report["output"]!["storedBits"]!);
    }

    [Theory]
    [InlineData("recompile", "prune,prunes")]
    [InlineData("certify", "prune,")]
    [InlineData("batch", "prune swap")]
    public void An_unknown_name_lists_the_known_ones(string command, string list)
    {
        RunResult run = Tool.Run(command, folder["in"], "-o", folder["out.json"], "--passes", list);

        run.ExitCode.Should().Be(2);
        run.Error.Should().ContainAll(["there is no pass", .. Strategies.Known.Select(pass => pass.Name)]);
    }
}
