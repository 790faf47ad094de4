using ProofRecompiler.Proofs;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Models;

/// <summary>A warning about a model reaches the user however the model is given, and also where the job then fails.</summary>
public sealed class ModelWarningTests : IDisposable
{
    private const string Warning = "*solver.lp: line *after End*";

    private readonly TempFolder folder = new();
    private readonly string proof;
    private readonly string model;

    public ModelWarningTests()
    {
        proof = folder.Write("in/solver.vipr", File.ReadAllText(Repository.Sample("solver.vipr")));
        model = folder.Write("models/solver.lp", File.ReadAllText(Repository.Sample("workshop.lp")) + "x <= 1\n");
    }

    [Theory]
    [InlineData("verify @in/solver.vipr --model @models/solver.lp", 0)]
    [InlineData("verify @in/solver.vipr --against @models/solver.lp --quiet", 0)]
    [InlineData("verify @in/solver.vipr --model @models/solver.lp --expect 13", 1)]
    [InlineData("recompile @in/solver.vipr -o @out.vipr --model @models/solver.lp --quiet", 0)]
    [InlineData("convert @in/solver.vipr -o @out.json --model @models/solver.lp", 0)]
    [InlineData("batch @in -o @out --models @models", 0)]
    public void Every_command_shows_it(string command, int exitCode)
    {
        RunResult result = Tool.Run([.. command.Split(' ').Select(word => word is ['@', .. var name] ? folder[name] : word)]);

        result.ExitCode.Should().Be(exitCode);
        result.Error.Should().Match(Warning);
    }

    [Fact]
    public void The_library_hands_it_over()
    {
        var file = new ProofFile(proof) { Model = model };
        var demanding = new ProofFile(proof) { Model = model, Expect = "13" };

        file.Verify().Warnings.Should().ContainMatch(Warning);
        file.Convert(folder["out.vipr"]).Warnings.Should().ContainMatch(Warning);
        demanding.Invoking(it => it.Verify()).Should().Throw<ProofException>().Which.Warnings.Should().ContainMatch(Warning);
    }

    public void Dispose() => folder.Dispose();
}
