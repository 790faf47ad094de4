using System.Text;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Batches;

public sealed class BatchTests : BatchFolder
{
    [Fact]
    public void Outputs_keep_their_places_and_are_those_of_recompile()
    {
        Put(File.ReadAllText(Repository.Sample("thin-segment.json")), "a.json");
        Put(File.ReadAllText(Repository.Sample("cutting-planes.json")), "deep/er/CUTS.JSON");
        Put(File.ReadAllText(Repository.Sample("enumerative.json")), "deep/enumerative.json");
        Folder.Write("in/deep/b.vipr.gz", ProofText.Gzip(Encoding.UTF8.GetBytes(Certificate)));
        Put("not a proof", "notes.txt", ".hidden.json", ".git/x.json");

        Batch("--strategy", "tight").ShouldExit(0).Output.Should().EndWith("valid: 4 files: 4 recompiled; 1 more passed over\n");

        Outputs.Should().Equal("a.json", "deep/b.vipr.gz", "deep/enumerative.json", "deep/er/CUTS.JSON");
        foreach (string name in Outputs)
        {
            string alone = Folder[Path.GetFileName(name)];
            Tool.Run("recompile", Folder[$"in/{name}"], "-o", alone, "--strategy", "tight").ShouldExit(0);
            File.ReadAllBytes(Folder[$"out/{name}"]).Should().Equal(File.ReadAllBytes(alone));
        }
    }

    [Fact]
    public void Bad_files_stop_nothing_and_the_highest_code_wins()
    {
        Put(Valid, "a.json", "z.json");
        Put(Invalid, "invalid.json");
        Batch().ShouldExit(1).Error.Should().Contain("invalid.json: ").And.Contain("not empty");

        Put(Malformed, "malformed.json");
        Put("", "empty.vipr");
        Put(ProofText.Chain(100), "large.json");
        Folder.Write("in/cut.json.gz", ProofText.Gzip(Encoding.UTF8.GetBytes(Valid))[..^12]);
        File.CreateSymbolicLink(Folder["in/dangling.json"], "nowhere");
        File.CreateSymbolicLink(Folder["in/loop.json"], "loop.json");
        Processes.Bash("mkfifo in/pipe.json", Folder.Root).ShouldExit(0);
        RunResult result = Batch("--max-nodes", "50", "--force").ShouldExit(2);

        result.Output.Should().EndWith("failed: 10 files: 2 recompiled, 1 invalid, 7 error\n");
        result.Error.Should().ContainAll("--max-nodes", "truncated", "no such file", "pipe");
        Outputs.Should().Equal("a.json", "z.json");
    }

    [Fact]
    public void A_name_in_a_legacy_code_page_is_an_error_that_says_so()
    {
        Put(Valid, "a.json");

        RunResult result = Processes.Bash(
            """
            trap 'rm in/l*' EXIT
            cp in/a.json in/l$'\xe9'gacy.json
            proof-recompiler batch in -o out
            """,
            Folder.Root
        );

        result.ShouldExit(2).Error.Should().Contain("its name is not UTF-8");
        Outputs.Should().Equal("a.json");
    }

    [Fact]
    public void A_missed_target_outranks_a_bad_file()
    {
        Put(Valid, "a.json");
        Put(Malformed, "b.json");
        Put(
            """{"variables": 1, "constraints": [{"a": [2], "sense": "=", "b": 2001}], "tree": [{"a": [1], "b": 1000}, {}, {}]}""",
            "c.json"
        );

        Batch("--max-bits", "4").ShouldExit(3).Output.Should().EndWith("3 files: 1 recompiled, 1 error, 1 not-met\n");

        Outputs.Should().Equal("a.json");
    }

    [Fact]
    public void An_output_that_does_not_fit_the_disk_leaves_nothing_and_stops_no_other()
    {
        Put(Valid, "a.json");
        Put($"{{\"comment\": \"{new string('x', 100_000)}\", {Valid[1..]}", "large.json");

        // With W^X on, the runtime itself maps a large file, and could not start under the limit.
        Processes
            .Bash("ulimit -f 50; DOTNET_EnableWriteXorExecute=0 proof-recompiler batch in -o out", Folder.Root)
            .ShouldExit(2)
            .Error.Should()
            .Contain("out/large.json: cannot be written");

        Outputs.Should().Equal("a.json");
        Recompiled().Should().Equal("large.json");
    }

    [Fact]
    public void A_file_that_does_not_fit_the_memory_stops_no_other()
    {
        Put(Valid, "a.json", "z.json");
        Put(ProofText.Chain(500_000), "large.json");

        RunResult result = Processes
            .Bash("DOTNET_GCHeapHardLimit=4000000 proof-recompiler batch in -o out --jobs 2", Folder.Root)
            .ShouldExit(2);

        result.Error.Should().Contain("large.json: there is not enough memory");
        Outputs.Should().Equal("a.json", "z.json");
    }

    [Theory]
    [InlineData("--include *.vipr", "old/c.vipr")]
    [InlineData("--include /*.json", "a.json")]
    [InlineData("--include old", "old/b.json old/c.vipr old/deep/a.json")]
    [InlineData("--include old/*", "old/b.json old/c.vipr old/deep/a.json")]
    [InlineData("--include old/**/a.json --include *.cert", "old/d.cert old/deep/a.json")]
    [InlineData("--include a*", "a.json old/deep/a.json")]
    [InlineData("--exclude deep/", "a.json old/b.json old/c.vipr")]
    [InlineData("--exclude old/**", "a.json")]
    [InlineData("--include *.json --exclude a.json", "old/b.json")]
    public void Globs_choose_the_files(string options, string expected)
    {
        Put(Valid, "a.json", "old/b.json", "old/deep/a.json");
        Put(Certificate, "old/c.vipr", "old/d.cert");
        Put("not a proof", "old/about.txt");

        Batch(options.Split(' ')).ShouldExit(0).Error.Should().NotContainAny("error", "glob");

        Outputs.Should().Equal(expected.Split(' '));
    }

    [Fact]
    public void A_glob_that_matches_nothing_is_pointed_out()
    {
        Put(Valid, "a.json");

        Batch("--exclude", "drafst").ShouldExit(0).Error.Should().Contain("\"drafst\" matches no proof");
        Batch("--include", "b*").ShouldExit(2).Error.Should().Contain("leave no file");
        Batch("--include", "../*").ShouldExit(2).Error.Should().Contain("inside the input folder");
    }

    [Fact]
    public void Links_to_folders_are_followed_but_not_in_circles()
    {
        Put(Valid, "a.json");
        Folder.Write("elsewhere/b.json", Valid);
        Directory.CreateSymbolicLink(Folder["in/linked"], Folder["elsewhere"]);
        Directory.CreateSymbolicLink(Folder["elsewhere/back"], Folder["in"]);

        Recompiled().Should().Equal("a.json", "linked/b.json");
    }

    [Fact]
    public void Outputs_and_reports_inside_the_input_folder_are_never_inputs()
    {
        Put(Valid, "a.json");
        string[] command = ["batch", Folder["in"], "-o", Folder["in/small"], "--report", Folder["in/report.json"]];

        Tool.Run(command).ShouldExit(0);
        Put(ProofText.Chain(2), "a.json");

        Tool.Run(command).ShouldExit(0).Output.Should().EndWith("1 file: 1 recompiled\n");
    }

    [Theory]
    [InlineData("in", "this is the input folder")]
    [InlineData("link", "this is the input folder")]
    [InlineData("in/in", "no batch wrote")]
    [InlineData("", "would lie among the inputs")]
    [InlineData("in/a.json/out", "a.json is a file")]
    public void No_output_folder_costs_an_input(string output, string cause)
    {
        Put(Valid, "a.json");
        Put(Invalid, "in/a.json");
        Directory.CreateSymbolicLink(Folder["link"], Folder["in"]);

        Tool.Run("batch", Folder["in"], "-o", Folder[output]).ShouldExit(2).Error.Should().Contain(cause);

        File.ReadAllText(Folder["in/a.json"]).Should().Be(Valid);
        File.ReadAllText(Folder["in/in/a.json"]).Should().Be(Invalid);
    }

    [Fact]
    public void Two_inputs_with_one_output_both_fail_even_in_different_shards()
    {
        Put(Valid, "a.json");
        Put(Certificate, "a.vipr", "b.vipr");

        string errors = string.Concat(
            Enumerable.Range(1, 3).Select(index => Batch("--format", "vipr.gz", "--shard", $"{index}/3").Error)
        );

        errors
            .Should()
            .ContainAll($"a.json: it and {Folder["in/a.vipr"]} would both", $"a.vipr: it and {Folder["in/a.json"]} would both");
        Outputs.Should().Equal("b.vipr.gz");
        Tool.Run("verify", Folder["out/b.vipr.gz"]).ShouldExit(0);
    }

    [Theory]
    [InlineData("in/a.json", "same file as an input")]
    [InlineData("out/a.json", "same file as an input, an output")]
    [InlineData("report.txt", "must end in .json, .csv or .html")]
    [InlineData("in/a.json/report.csv", "is a file")]
    public void A_report_that_cannot_be_written_is_refused_before_the_work(string report, string cause)
    {
        Put(Valid, "a.json");

        Batch("--report", Folder[report]).ShouldExit(2).Error.Should().Contain(cause);

        Folder.Files.Should().Equal("in/a.json");
        File.ReadAllText(Folder["in/a.json"]).Should().Be(Valid);
    }

    [Fact]
    public void A_folder_without_proofs_does_not_pass()
    {
        Batch().ShouldExit(2).Error.Should().Contain("no such folder");
        Put("text", "notes.txt");
        Batch().ShouldExit(2).Error.Should().Contain("no file here ends in");
    }

    [Fact]
    public void The_output_folder_is_the_same_for_any_jobs_and_shards()
    {
        Array.ForEach([1, 5, 40, 300], depth => Put(ProofText.Chain(depth), $"{depth}.json"));
        Put(File.ReadAllText(Repository.Sample("thin-segment.json")), "sub/thin.json");

        Processes
            .Bash(
                """
                proof-recompiler batch in -o one --jobs 1
                for k in 1 2; do proof-recompiler batch "$PWD/in/" -o many --jobs 4 --shard $k/2; done
                diff -r one many
                """,
                Folder.Root
            )
            .ShouldExit(0);
    }
}
