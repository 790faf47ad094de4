using System.Diagnostics;
using ProofRecompiler.Saving.Files;
using ProofRecompiler.Tests.Support;

namespace ProofRecompiler.Tests.Batches;

public sealed class ResumeTests : BatchFolder
{
    [Fact]
    public void Content_decides_what_is_up_to_date_and_times_do_not()
    {
        Put(Valid, "edited.json", "touched.json", "damaged.json", "deleted.json");
        Recompiled().Should().HaveCount(4);
        Recompiled("--jobs", "1", "--max-nodes", "99").Should().BeEmpty();

        DateTime written = File.GetLastWriteTimeUtc(Folder["in/edited.json"]);
        Put(Valid.Replace("\"x\"", "\"y\"", StringComparison.Ordinal), "edited.json");
        File.SetLastWriteTimeUtc(Folder["in/edited.json"], written);
        File.SetLastWriteTimeUtc(Folder["in/touched.json"], DateTime.UtcNow.AddDays(1));
        File.AppendAllText(Folder["out/damaged.json"], " ");
        File.Delete(Folder["out/deleted.json"]);

        Recompiled().Should().Equal("damaged.json", "deleted.json", "edited.json");
    }

    [Theory]
    [InlineData("--strategy tight")]
    [InlineData("--max-bits 40")]
    [InlineData("--time-limit 500")]
    [InlineData("--box")]
    [InlineData("--mend")]
    [InlineData("--force")]
    public void Other_options_make_the_outputs_again(string options)
    {
        Put(Valid, "a.json");
        Recompiled();

        Recompiled(options.Split(' ')).Should().Equal("a.json");
    }

    [Theory]
    [InlineData("")]
    [InlineData("{\"file\": \"a.js")]
    [InlineData("[1]")]
    public void A_torn_stamp_only_costs_the_work_again(string text)
    {
        Put(Valid, "a.json");
        Recompiled();
        File.WriteAllText(Directory.GetFiles(Folder["out/.proof-recompiler"]).Single(), text);

        Recompiled().Should().Equal("a.json");
        Recompiled().Should().BeEmpty();
    }

    [Fact]
    public void An_input_that_turns_bad_fails_every_time_and_its_earlier_output_stays()
    {
        Put(Valid, "a.json");
        Recompiled();
        string earlier = File.ReadAllText(Folder["out/a.json"]);
        Put(Invalid, "a.json");

        Batch().ShouldExit(1);
        Batch().ShouldExit(1);

        File.ReadAllText(Folder["out/a.json"]).Should().Be(earlier);
    }

    [Fact]
    public void Only_dead_temporary_files_of_the_batch_are_swept()
    {
        Put(Valid, "a.json");
        Folder.Write("out/.a.json.0123456789ab.tmp", "half");
        Folder.Write("out/.other.json.0123456789ab.tmp", "half");
        using TemporaryFile live = TemporaryFile.Beside(Folder["out/a.json"]);

        Recompiled();

        Outputs.Should().BeEquivalentTo("a.json", ".other.json.0123456789ab.tmp", Path.GetFileName(live.Stream.Name));
    }

    [Theory]
    [InlineData("KILL", 137)]
    [InlineData("TERM", 143)]
    [Trait("Speed", "Slow")]
    public void A_run_that_is_killed_midway_leaves_only_whole_outputs_and_resumes(string signal, int exitCode)
    {
        const int Count = 120;
        string[] names = [.. Enumerable.Range(100, Count).Select(number => $"{number}.json")];
        Put(ProofText.Chain(300), names);
        Tool.Run("recompile", Folder["in/100.json"], "-o", Folder["whole.json"]).ShouldExit(0);
        string whole = File.ReadAllText(Folder["whole.json"]);

        // Each failure's message fills the pipe that nobody reads, so the run cannot get past the last, smallest files.
        Put(Malformed, [.. Enumerable.Range(0, 400).Select(number => $"bad/{number}{new string('x', 200)}.json")]);
        using (
            Process batch = Processes.Start(
                Processes.Tool,
                ["batch", "in", "-o", "out", "--jobs", "1", "--report", "killed.json"],
                Folder.Root
            )
        )
        {
            SpinWait
                .SpinUntil(() => File.Exists(Folder["out/103.json"]) || batch.HasExited, TimeSpan.FromMinutes(2))
                .Should()
                .BeTrue();
            Processes.Bash($"kill -{signal} {batch.Id}", Folder.Root).ShouldExit(0);
            batch.WaitForExit(TimeSpan.FromMinutes(1)).Should().BeTrue();
            batch.ExitCode.Should().Be(exitCode);
        }

        string[] finished = [.. Outputs.Where(name => signal != "KILL" || !name.StartsWith('.'))];
        finished.Should().AllSatisfy(name => File.ReadAllText(Folder[$"out/{name}"]).Should().Be(whole));
        File.Exists(Folder["killed.json"]).Should().BeFalse();

        // The kill may fall between the last output and its stamp.
        Recompiled("--exclude", "bad")
            .Should()
            .NotContain(finished[..^1])
            .And.HaveCountGreaterThanOrEqualTo(Count - finished.Length);
        Outputs.Should().Equal(names).And.AllSatisfy(name => File.ReadAllText(Folder[$"out/{name}"]).Should().Be(whole));
    }
}
