using System.Text.Json;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Reports.Page;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Reports;

public sealed class PlanePictureTests
{
    [Fact]
    public void A_segment_with_sixty_digit_coefficients_is_upright_to_scale_and_slanted_when_stretched()
    {
        JsonElement[] windows = Windows(
            """
            "constraints": [{"a": [1e60, 1], "sense": "=", "b": "1/2"}, {"a": [0, 1], "sense": ">=", "b": 0}, {"a": [0, 1], "sense": "<=", "b": 2}]
            """
        );

        windows.Should().HaveCount(2);
        Corners(windows[0]).Should().BeEquivalentTo([(0.5, 0.16667), (0.5, 0.83333)]);
        Corners(windows[1]).Should().BeEquivalentTo([(0.83333, 0.16667), (0.16667, 0.83333)]);
    }

    [Fact]
    public void An_unbounded_body_shows_its_vertex_and_runs_to_the_edge()
    {
        JsonElement window = Windows(
                """
                "constraints": [{"a": [1, 0], "sense": ">=", "b": 1e40}, {"a": [0, 1], "sense": ">=", "b": -5}]
                """
            )
            .Single();

        Corners(window).Should().BeEquivalentTo([(0.5, 0.5), (1.0, 0.5), (1.0, 1.0), (0.5, 1.0)]);
    }

    [Theory]
    [InlineData("", 4)]
    [InlineData("""{"a": [3, -3], "sense": "=", "b": 1}""", 2)]
    [InlineData("""{"a": [1, 0], "sense": "=", "b": 0.5}, {"a": [0, 1], "sense": "=", "b": 0.5}""", 1)]
    [InlineData("""{"a": [1, 0], "sense": "<=", "b": 0}, {"a": [1, 0], "sense": ">=", "b": 1}""", 0)]
    [InlineData("""{"a": [0, 0], "sense": "<=", "b": -1}""", 0)]
    public void The_plane_a_line_a_point_and_nothing_are_all_drawn(string rows, int corners) =>
        Corners(Windows($"\"constraints\": [{rows}]").Single()).Should().HaveCount(corners);

    [Fact]
    public void The_corners_of_an_ellipse_lie_on_it_at_any_scale()
    {
        Ellipsoid ellipse = ProofText
            .Read(
                """
                {"variables": 2, "constraints": [], "tree": {}, "ellipsoid": {"center": [1e400, "1/3"], "matrix": [[5, 2], [2, 1]], "radiusSquared": 1e-700}}
                """
            )
            .Problem.Ellipsoid!;

        Polygon
            .Inscribed(ellipse)
            .Corners.Should()
            .HaveCount(96)
            .And.AllSatisfy(corner =>
            {
                (Fraction x, Fraction y) = (corner[0] - ellipse.Center[0], corner[1] - ellipse.Center[1]);
                (((5 * x * x) + (4 * x * y) + (y * y)) / ellipse.RadiusSquared).ToDouble().Should().BeApproximately(1, 1e-6);
            });
    }

    [Fact]
    public void Numbers_too_long_to_clip_quickly_give_no_picture() =>
        Windows("""  "constraints": [{"a": [1e50000, 1], "sense": "<=", "b": 1}]  """).Should().BeEmpty();

    [Fact]
    public void Long_numbers_keep_their_sign_leading_digits_and_size()
    {
        Integer power = Integer.Pow(10, 60);
        Fraction[] numbers = [Fraction.Of(-7, 3), power, -12345 * power, Fraction.Of(1, 4 * power)];

        numbers.Select(ShortText.Number).Should().Equal("−7/3", "1.000…e60", "−1.234…e64", "2.500…e−61");
    }

    private static JsonElement[] Windows(string body)
    {
        var proof = (BranchingProof)ProofText.Read($$"""{"variables": 2, {{body}}, "tree": [{"a": [1, 0], "b": 0}, {}, {}]}""");
        string text = ReportJson.Line(json =>
        {
            json.WriteStartObject();
            PlanePicture.Write(json, [("before", new(new(proof)))]);
            json.WriteEndObject();
        });
        return [.. JsonElement.Parse(text).GetProperty("plane").GetProperty("windows").EnumerateArray()];
    }

    private static (double X, double Y)[] Corners(JsonElement window) =>
        [.. window.GetProperty("body").EnumerateArray().Chunk(2).Select(pair => (pair[0].GetDouble(), pair[1].GetDouble()))];
}
