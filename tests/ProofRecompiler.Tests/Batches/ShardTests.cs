using System.Text.RegularExpressions;
using CsCheck;
using ProofRecompiler.Batches;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;

namespace ProofRecompiler.Tests.Batches;

public sealed class ShardTests : BatchFolder
{
    [Fact]
    public void Shards_part_the_files_evenly_in_whatever_order_they_are_listed() =>
        Gen.Select(Gen.Long[1, 1000].Array[1, 40], Gen.Int[1, 9])
            .Seeded(100, (sizes, count) =>
            {
                BatchInput[] inputs = [.. sizes.Select((size, i) => new BatchInput($"{i}.json", size))];
                List<BatchInput>[] shards = [.. Enumerable.Range(1, count).Select(index => new Shard(index, count).Take(inputs))];

                shards.SelectMany(shard => shard).OrderBy(input => Array.IndexOf(inputs, input)).Should().Equal(inputs);
                long[] loads = [.. shards.Select(shard => shard.Sum(input => input.Size))];
                (loads.Max() - loads.Min()).Should().BeLessThanOrEqualTo(sizes.Max());
                new Shard(1, count).Take([.. Enumerable.Reverse(inputs)]).Should().Equal(shards[0]);
            });

    [Theory]
    [InlineData("0/2")]
    [InlineData("3/2")]
    [InlineData("2")]
    [InlineData("1/2/3")]
    [InlineData("a/b")]
    public void A_shard_counts_from_one(string shard) =>
        Batch("--shard", shard).ShouldExit(2).Error.Should().Contain("K from 1 to N");

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void Merged_shards_give_the_reports_and_the_code_of_one_run(int count)
    {
        string[] reports = RunShards(count);

        Tool.Run(["merge-reports", .. Enumerable.Reverse(reports), "--report", Folder["merged.json"]])
            .ShouldExit(1)
            .Error.Should()
            .Contain("not empty");
        Batch("--force", "--report", Folder["whole.json"]).ShouldExit(1);

        Timeless("merged.json").Should().Be(Timeless("whole.json"));

        string Timeless(string name) => Regex.Replace(File.ReadAllText(Folder[name]), "\"seconds\": [^,\n]*", "");
    }

    [Fact]
    public void A_missing_shard_fails_the_merge_and_shows_in_its_reports()
    {
        string[] reports = RunShards(3);

        RunResult result = Tool.Run("merge-reports", reports[0], reports[2], "--junit", Folder["junit.xml"]).ShouldExit(2);

        result.Error.Should().Contain("no report of shard 2/3");
        File.ReadAllText(Folder["junit.xml"]).Should().Contain("errors=\"1\"").And.Contain("no report of shard 2/3");
    }

    [Fact]
    public void Reports_that_are_not_parts_of_one_batch_are_refused()
    {
        string[] reports = RunShards(2);
        Tool.Run("merge-reports", reports[0], reports[1], reports[1]).ShouldExit(2).Error.Should().Contain("and so is");

        Batch("--shard", "2/3", "--report", reports[1]);
        Tool.Run(["merge-reports", .. reports]).ShouldExit(2).Error.Should().Contain("this is shard 2/3, but");

        Batch("--shard", "2/2", "--report", reports[1], "--strategy", "tight");
        Tool.Run(["merge-reports", .. reports]).ShouldExit(2).Error.Should().Contain("other options");

        Put(Valid, "late.json");
        Batch("--shard", "2/2", "--report", reports[1]);
        Tool.Run(["merge-reports", .. reports]).ShouldExit(2).Error.Should().Contain("other files");
    }

    [Theory]
    [InlineData("\"files\": [", "\"files\": ", "not valid JSON")]
    [InlineData("batch-report", "branching-proof", "\"format\" is missing or has a wrong value")]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("\"1/1\"", "\"2/1\"", "\"shard\"")]
    [InlineData("\"status\": \"invalid\"", "\"status\": \"fine\"", "\"status\"")]
    [InlineData("\"status\": \"invalid\"", "\"status\": \"recompiled\"", "\"input\"")]
    [InlineData("\"storedBits\": ", "\"storedBits\": -", "\"storedBits\"")]
    [InlineData("\"auto\"", "\"\\ud800\"", "not the JSON report")]
    public void A_damaged_report_is_named_with_its_fault(string text, string damage, string cause)
    {
        string report = RunShards(1)[0];
        File.WriteAllText(report, File.ReadAllText(report).Replace(text, damage, StringComparison.Ordinal));

        Tool.Run("merge-reports", report, "--report", Folder["all.json"]).ShouldExit(2).Error.Should().ContainAll(report, cause);
    }

    [ProgramFact("parallel")]
    [Trait("Speed", "Slow")]
    public void The_sample_for_GNU_parallel_runs_all_shards_and_exits_as_the_batch_would()
    {
        Put(Valid, "a.json", "b c.json", "sub/it's {}.json", "left out.json");
        Directory.Move(Folder["in"], Folder["my proofs"]);
        string script = $"bash '{Repository.Sample("ci/parallel.sh")}' 'my proofs' out reports 3 --exclude 'left *'";

        Processes.Bash(script, Folder.Root).ShouldExit(0).Output.Should().EndWith("valid: 3 files: 3 recompiled\n");
        Folder.Write("my proofs/bad.json", Invalid);
        Processes.Bash(script, Folder.Root).ShouldExit(1).Output.Should().EndWith("failed: 4 files: 3 up-to-date, 1 invalid\n");

        Outputs.Should().Equal("a.json", "b c.json", "sub/it's {}.json");
        File.ReadAllText(Folder["reports/junit.xml"]).Should().Contain("tests=\"4\" failures=\"1\"");
    }

    private string[] RunShards(int count)
    {
        Array.ForEach([1, 2, 3, 4], depth => Put(ProofText.Chain(depth), $"{depth}.json"));
        Put(Invalid, "sub/invalid.json");
        string[] reports = [.. Enumerable.Range(1, count).Select(index => Folder[$"reports/shard-{index}.json"])];
        reports.Select((report, i) => Batch("--shard", $"{i + 1}/{count}", "--report", report).ExitCode).Sum().Should().Be(1);
        return reports;
    }
}
