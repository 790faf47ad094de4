using System.Text.Json;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Batches;

public sealed class CertifyingBatchTests : BatchFolder
{
    private const string Odd = "min\n x\nst\n 2 x - 2 y = 1\nbounds\n x <= 9\n y <= 9\ngeneral\n x y\nend\n";

    private static readonly string Workshop = File.ReadAllText(Repository.Sample("workshop.lp"));

    [Fact]
    public void Each_model_gets_a_proof_and_only_what_has_changed_is_done_again()
    {
        Put(Workshop, "a.lp");
        Put(Odd, "sub/b.LP");
        Put(Valid, "proof.json");

        Certify("--junit", Folder["junit.xml"])
            .ShouldExit(0)
            .Output.Should()
            .EndWith("valid: 2 files: 2 certified; 1 more passed over\n")
            .And.NotContain("→");

        Outputs.Should().Equal("a.vipr", "sub/b.vipr");
        Tool.Succeed("verify", Folder["out/sub/b.vipr"], "--model", Folder["in/sub/b.LP"], "--expect", "infeasible");
        File.ReadAllText(Folder["junit.xml"]).Should().Contain("valid: a.vipr: the maximum of profit is 20");
        Certify().Output.Should().Contain("2 up-to-date");
        Certify("--gap", "1%").Output.Should().Contain("2 certified");
    }

    [Fact]
    public void Shards_merge_and_a_proof_of_less_than_was_expected_fails_each_time()
    {
        Put(Workshop, "a.lp");
        Put(Odd, "b.lp");
        Put("min\n x +", "c.lp");
        string[] reports = [Folder["1.json"], Folder["2.json"]];

        for (int run = 0; run < 4; run++)
        {
            Certify("--expect", "optimal", "--shard", $"{(run % 2) + 1}/2", "--report", reports[run % 2]);
        }

        Tool.Run(["merge-reports", .. reports, "--report", Folder["all.json"]]).ShouldExit(2);
        StatusesOf(Report("all.json")).Values.Should().Equal("up-to-date", "invalid", "error");
    }

    [Fact]
    public void A_model_starts_from_the_solution_of_its_name()
    {
        Put(Workshop, "a.lp", "b.lp");
        Folder.Write("points/a.sol", "x 3\ny 1\n");

        Certify("--solutions", Folder["points"], "--format", "json", "--report", Folder["r.json"])
            .ShouldExit(0)
            .Error.Should()
            .Contain("a.lp: a better point exists");

        JsonElement[] files = [.. Report("r.json").GetProperty("files").EnumerateArray()];
        files
            .Select(file => file.GetProperty("search").GetProperty("start").GetString())
            .Should()
            .Equal(Folder["points/a.sol"], null);
    }

    [Fact]
    public void The_options_of_certify_need_their_flag() =>
        Batch("--gap", "1%").ShouldExit(2).Error.Should().Contain("--gap goes only with --certify");

    private RunResult Certify(params string[] options) => Batch(["--certify", "--solver", "none", .. options]);
}
