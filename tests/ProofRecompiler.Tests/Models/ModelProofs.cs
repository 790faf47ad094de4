using System.Text;
using System.Text.Json;
using ProofRecompiler.Formats.Models;
using ProofRecompiler.Jobs;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes.Models;
using ProofRecompiler.Proofs;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Models;

/// <summary>Proofs about random models, made without a solver.</summary>
internal static class ModelProofs
{
    public static Problem Read(string text) =>
        Model.Read(new(new MemoryStream(Encoding.UTF8.GetBytes(text)), new()), default).Problem;

    /// <summary>Writes a proof of the model's optimum or infeasibility, in the format that the name says.</summary>
    public static void Write(RandomModel random, string path)
    {
        Problem model = Read(random.ToLp());
        var source = new ProofTree(new(model with { Claim = new Claim.Infeasible() }), TreeNode.Leaf());
        ProofTree tree = new ModelTransfer(source, new(model), model, new(), Workers.Serial).Mending(mayImprove: true);
        using ProofOutput output = new Target(path).Prepare();
        output.Write(tree.Flatten(Workers.Serial), new(tree.Problem), new(), Workers.Serial);
    }

    /// <summary>The verdict of verify --json holds of a model with this optimum, which is null for an infeasible one.</summary>
    public static void ShouldHold(JsonElement verdict, Fraction? optimum)
    {
        JsonElement proved = verdict.GetProperty("proved");
        (string? lower, string? upper) = (proved.GetProperty("lower").GetString(), proved.GetProperty("upper").GetString());
        proved.GetProperty("kind").GetString().Should().Be(optimum is null ? "infeasible" : "optimal");
        new[] { lower, upper }.Should().AllBe(optimum?.ToString());
    }
}
