using ProofRecompiler.Tests.Support;
using static ProofRecompiler.Tests.Support.Certificates;

namespace ProofRecompiler.Tests.Loading.Vipr;

public class SharedSumTests
{
    /// <summary>The sum of the first three rows is 2x ≥ 1, and both sides of a branch on y cite it.</summary>
    private static readonly string Shared = Of(
        ["a G 1 2 0 1 2 2", "b G 0 2 0 1 2 -1", "c L 0 1 2 1", "d L 0 2 0 1 1 -1", "e L 1 2 0 1 1 1"],
        [
            "sum G 1 1 0 2 { lin 3 0 1 1 1 2 -1 } -1",
            "down L 0 1 1 1 { asm } -1",
            "up G 1 1 1 1 { asm } -1",
            "left G 1 0 { lin 3 3 -2 5 1 6 -2 } -1",
            "right G 1 0 { lin 3 4 -2 5 1 7 2 } -1",
            "both G 1 0 { uns 8 6 9 7 } -1",
        ]
    );

    [Fact]
    public void Convert_adds_up_a_sum_once_however_many_leaves_cite_it()
    {
        List<int[]> cites = CitesOf(Rewrite(Shared, "convert").Text);

        cites.Count(step => step.Contains(0)).Should().Be(1);
        cites.Count(step => step.Contains(3) || step.Contains(4)).Should().Be(2);
    }

    [Theory]
    [InlineData(600, 70, 1)]
    [InlineData(600, 60, 0)]
    [InlineData(400, 70, 0)]
    public void A_long_sum_with_many_uses_is_a_lemma_of_every_tree(int length, int uses, int lemmas)
    {
        // The sum says that x is at least 1. Each use is the same row again, and the last step sets them against x ≤ 0.
        string Cited(int first, int count) =>
            string.Join(' ', Enumerable.Range(first, count).Select(index => $"{index} 1/{count}"));
        string text = Of(
            ["top L 0 1 0 1", .. Enumerable.Range(0, length).Select(i => $"r{i} G 1 1 0 1")],
            [
                $"sum G 1 1 0 1 {{ lin {length} {Cited(1, length)} }} -1",
                .. Enumerable.Range(0, uses).Select(i => $"u{i} G 1 1 0 1 {{ lin 1 {length + 1} 1 }} -1"),
                $"end G 1 0 {{ lin {uses + 1} 0 -1 {Cited(length + 2, uses)} }} -1",
            ]
        );
        using var folder = new TempFolder();

        RunResult stats = Tool.Run("stats", folder.Write("in.vipr", text), "--json").ShouldExit(0);

        stats.Json.GetProperty("lemmas").GetInt32().Should().Be(lemmas);
    }
}
