using System.Text.Json;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Jobs;

/// <summary>The passes leave most of a VIPR input's certificates unseen, which must not show in the results.</summary>
public sealed class ViprRecompilingTests : IDisposable
{
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("json")]
    [InlineData("vipr")]
    [Trait("Speed", "Slow")]
    public void Random_certificates_never_grow_and_a_report_changes_nothing(string format) =>
        RandomProofs.Source.Seeded(150, random =>
        {
            string source = folder.Write("source.json", ProofText.Write(RandomProofs.Next(random)));
            Tool.Run(random.Next(2) == 0 ? "convert" : "recompile", source, "-o", folder["in.vipr"]).ShouldExit(0);

            ShouldRecompileAlike(folder["in.vipr"], format);
        });

    [CorpusTheory]
    [InlineData("MANN_a9", "json")]
    [InlineData("MANN_a9", "vipr")]
    [InlineData("stein27_inf", "vipr")]
    public void Solver_certificates_never_grow_and_a_report_changes_nothing(string name, string format) =>
        ShouldRecompileAlike(Corpus.File($"vipr/{name}.vipr.gz"), format);

    private static long Figure(JsonElement report, string part, string key) =>
        report.GetProperty(part).GetProperty(key).GetInt64();

    private void ShouldRecompileAlike(string input, string format)
    {
        Tool.Run("recompile", input, "-o", folder[$"plain.{format}"]).ShouldExit(0);
        Tool.Run("recompile", input, "-o", folder[$"out.{format}"], "--report", folder["report.json"]).ShouldExit(0);

        var report = JsonElement.Parse(File.ReadAllText(folder["report.json"]));
        File.ReadAllText(folder[$"out.{format}"]).Should().Be(File.ReadAllText(folder[$"plain.{format}"]));
        long saved = Figure(report, "input", "storedBits") - Figure(report, "output", "storedBits");
        report.GetProperty("passes").EnumerateArray().Sum(pass => pass.GetProperty("bitsSaved").GetInt64()).Should().Be(saved);
        if (Figure(report, "input", "maxCoefficientBits") <= Figure(report, "bound", "coefficientBits"))
        {
            saved.Should().BeGreaterThanOrEqualTo(0);
        }
    }
}
