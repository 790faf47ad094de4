using System.Text.RegularExpressions;
using ProofRecompiler.Tests.Support;
using static ProofRecompiler.Tests.Support.Certificates;

namespace ProofRecompiler.Tests.Passes;

public partial class MenderTests
{
    [Theory]
    [InlineData("10 6 }", "10 6.000001 }", "step worse (line 27): what rests on it was derived afresh")]
    [InlineData("4 -3/4", "4 -0.7", "step root (line 22): dropped")]
    [InlineData("rnd 1  8 1", "rnd 1  8 2", "step rounded (line 25)")]
    [InlineData("uns 9 7  11 10", "uns 9 7  6 10", "step claim (line 28)")]
    [InlineData("uns 9 7  11 10", "uns 9 7  11 7", "step claim (line 28)")]
    [InlineData("uns 9 7  11 10", "uns 9 10  11 7", "the assumption of line 23")]
    [InlineData("uns 9 7  11 10", "lin 1  11 1", "the assumption of line 26")]
    public void A_wrong_step_of_a_true_claim_is_refused_without_the_flag_and_listed_with_it(
        string old,
        string changed,
        string listed
    )
    {
        string text = SampleWith(old, changed);

        Verify(text).ShouldExit(1).Error.Should().Contain("--mend");
        Rewrite(text, "recompile", "--mend").Messages.Should().Contain($"mended {listed}");
        Rewrite(text, "convert", "--mend").Text.Should().Contain("RTP range -20 -20");
    }

    [Fact]
    public void A_conflict_stated_as_global_is_mended_under_the_bounds_of_its_node()
    {
        // y >= 1 holds only where x <= 0, and the step leaves that bound out.
        string text = Of(
            ["a G 1 2 0 2 1 2", "b L 1 2 0 2 1 2", "c L 1 1 0 1", "d G 0 1 0 1"],
            [
                "left L 0 1 0 1 { asm } -1",
                "conflict G 1 1 1 1 { rnd 1 0 1/2 } -1 global",
                "no G 1 0 { lin 3 1 -1 3 2 5 2 } -1",
                "right G 1 1 0 1 { asm } -1",
                "down L -1 1 1 1 { rnd 2 1 1/2 7 -1 } -1",
                "neither G 1 0 { lin 3 0 1 2 -2 8 -2 } -1",
                "end G 1 0 { uns 6 4 9 7 } -1",
            ]
        );

        Verify(text)
            .ShouldExit(1)
            .Error.Should()
            .Contain("step conflict (line 16)")
            .And.Contain("differ by -x")
            .And.Contain("--mend");
        Rewrite(text, "convert", "--mend").Messages.Should().Contain("mended step conflict");
    }

    [Fact]
    public void A_cut_that_no_lp_gives_is_dropped_and_its_leaf_searched()
    {
        string text = Of(
            ["a E 1 2 0 2 1 2", "b G 0 1 0 1", "c G 0 1 1 1"],
            ["cut L -1 1 0 1 { rnd 2 0 1/2 2 -1 } -1", "end G 1 0 { lin 2 1 1 3 -1 } -1"]
        );

        (string written, string messages) = Rewrite(text, "convert", "--mend");

        messages.Should().Contain("mended step cut");
        written.Should().NotContain("L -1 1 0 1");
    }

    [Theory]
    [InlineData("1/4")]
    [InlineData("0")]
    public void A_long_cut_with_a_wrong_proof_is_mended_whether_or_not_the_claim_leaves_slack(string bound)
    {
        const string Scale = "123456789/987654323";
        string text = Of(
            ["a L 0 2 0 -1 2 1", "b L 1 2 0 1 2 1"],
            [
                "left L 0 1 0 1 { asm } -1",
                $"one L 0 1 2 {Scale} {{ lin 2 0 0.125 2 0.125 }} -1",
                "right G 1 1 0 1 { asm } -1",
                $"other L 0 1 2 {Scale} {{ lin 2 1 {Scale} 4 -{Scale} }} -1",
                $"cut L 0 1 2 {Scale} {{ uns 3 2 5 4 }} -1",
                $"again L 0 1 2 {Scale} {{ lin 1 6 1 }} -1",
                $"end L {bound} OBJ {{ lin 2 6 987654323/246913578 7 987654323/246913578 }} -1",
            ],
            "max 1 2 1",
            $"range -inf {bound}"
        );

        (string written, string messages) = Rewrite(text, "convert", "--mend");

        messages.Should().Contain("mended step one");
        written.Should().Contain($"RTP range -inf {bound}\n").And.NotContain("987654323");
    }

    [Fact]
    public void A_false_claim_is_not_mended_into_a_weaker_one()
    {
        using var folder = new TempFolder();
        string text = SampleWith("range -20 -20", "range -19 -19", "SOL 2", "SOL 1", "best  1  0 4\n", "", "G -20 ", "G -19 ");

        Tool.Run("recompile", folder.Write("in.vipr", text), "-o", folder["out.vipr"], "--mend")
            .ShouldExit(1)
            .Error.Should()
            .Contain("step rounded")
            .And.Contain("cannot be mended");
        folder.Files.Should().Equal("in.vipr");
    }

    [Fact]
    public void Stats_measures_a_damaged_certificate_as_not_certified()
    {
        using var folder = new TempFolder();

        Tool.Run("stats", folder.Write("in.vipr", SampleWith("10 6 }", "10 7 }")))
            .ShouldExit(0)
            .Output.Should()
            .MatchRegex(@"certified +no");
        Tool.Run("stats", Repository.Sample("solver.vipr")).ShouldExit(0).Output.Should().MatchRegex(@"certified +yes");
    }

    [Fact]
    public void Random_proofs_with_wrong_multipliers_are_mended() => RandomProofs.Source.Seeded(150, random =>
        {
            using var folder = new TempFolder();
            Tool.Run("convert", folder.Write("a.json", ProofText.Write(RandomProofs.Next(random))), "-o", folder["b.vipr"])
                .ShouldExit(0);
            string damaged = LastMultiplier()
                .Replace(File.ReadAllText(folder["b.vipr"]), match => random.Next(2) == 0 ? match.Value : $"{match.Value}7");

            Rewrite(damaged, random.Next(2) == 0 ? "convert" : "recompile", "--mend");
        });

    [GeneratedRegex(@"(?<=\{ (lin|rnd) [1-9][^}]* )\S+(?= \})")]
    private static partial Regex LastMultiplier();
}
