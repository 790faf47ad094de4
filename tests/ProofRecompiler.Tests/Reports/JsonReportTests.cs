using System.Text.Json;
using ProofRecompiler.Numbers;
using ProofRecompiler.Passes;
using ProofRecompiler.Reports;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Reports;

public sealed class JsonReportTests
{
    private readonly JobReport report = MadeUpReports.Of(ProofText.Read(ProofText.Chain(2)));

    [Fact]
    public void The_report_holds_the_object_that_stats_prints() =>
        Json(report)
            .GetProperty("input")
            .GetRawText()
            .Should()
            .Be(FiguresJson.Line("in.json", report.Input.Figures!))
            .And.StartWith("""{"file":"in.json","nodes":5,"leaves":3,"depth":2,""");

    [Theory]
    [InlineData(null, "null")]
    [InlineData(52, "4503599627370496")]
    [InlineData(53, "\"9007199254740992\"")]
    public void The_radius_is_null_a_number_or_a_string_that_javascript_keeps(int? exponent, string radius)
    {
        var bound = new TheoremBound(1, exponent is { } bits ? Integer.One << bits : null, exponent, 29, true);

        Json(report with { Bound = new(bound) })
            .GetProperty("bound")
            .GetRawText()
            .Should()
            .Be(
                $$"""{"n":1,"radius":{{radius}},"coefficientBits":{{(object?)exponent ?? "null"}},"nodes":29,"met":true,"openBits":{{(object?)((3 * exponent) + 10) ?? "null"}}}"""
            );
    }

    [CorpusTheory]
    [InlineData("examples/cutting-planes.json")]
    [InlineData("examples/lemma.json")]
    [InlineData("json/gomory-7.json.gz")]
    public void Every_figure_of_the_independent_checker_is_there_with_its_value(string name)
    {
        JsonElement ours = Json(MadeUpReports.Of(ProofText.Load(Corpus.File(name)))).GetProperty("input");

        Corpus
            .CheckProof(Corpus.File(name))
            .ShouldExit(0)
            .Json.EnumerateObject()
            .Where(figure => figure.Name != "valid")
            .Should()
            .AllSatisfy(figure => ours.GetProperty(figure.Name).GetInt64().Should().Be(figure.Value.GetInt64()));
    }

    private static JsonElement Json(JobReport report) =>
        JsonElement.Parse(ReportJson.Line(json => JsonReport.Write(json, report)));
}
