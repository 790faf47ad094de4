using System.Collections.Concurrent;
using ProofRecompiler.Loading;
using ProofRecompiler.Numbers;
using ProofRecompiler.Proofs;
using ProofRecompiler.Solving.Models;
using ProofRecompiler.Tests.Support;
using ProofRecompiler.Trees;
using static ProofRecompiler.Tests.Solving.Models.MadeModels;

namespace ProofRecompiler.Tests.Solving.Models;

/// <summary>The opening is cut short here, so that small models are divided, and their parts still find better points.</summary>
[Trait("Speed", "Slow")]
public sealed class DividedSearchTests : IDisposable
{
    private readonly TempFolder folder = new();
    private readonly ConcurrentQueue<string> warnings = [];

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(3)]
    public void The_proof_is_the_same_for_any_number_of_jobs(int seed)
    {
        SearchOutcome alone = Run(seed, jobs: 1);

        alone.Figures.Parts.Should().BeGreaterThan(8);
        Run(seed, jobs: 5).Checked().Should().Be(alone.Checked());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void Four_shards_of_which_one_loses_parts_and_runs_again_give_the_same_proof(int seed)
    {
        foreach (int index in (int[])[0, 3, 1, 2])
        {
            SearchOutcome share = Run(seed, keeps: true, shard: (index, 4));
            (share.End, share.Tree).Should().Be((SearchEnd.ShardDone, null));
        }

        Array.ForEach([.. Parts().Where(name => int.Parse(name[..5], null) % 8 == 2)], name => File.Delete(folder[name]));
        Run(seed, keeps: true, shard: (2, 4)).Figures.PartsLoaded.Should().BePositive();
        SearchOutcome whole = Run(seed, keeps: true);

        whole.Figures.PartsLoaded.Should().BePositive();
        whole.Checked().Should().Be(Run(seed).Checked());
        warnings.Should().BeEmpty();
    }

    [Fact]
    public void A_search_for_JSON_gives_the_same_proof_and_takes_up_the_checkpoint_of_one_for_VIPR()
    {
        SearchOutcome forVipr = Run(1, keeps: true);

        SearchOutcome fresh = new ModelSearch(Knapsack(1), new(2)) { OpeningWork = 400_000, Cost = TreeCost.Json }.Run();
        SearchOutcome kept = new ModelSearch(Knapsack(1), new(2)) { CheckpointFolder = folder.Root, Cost = TreeCost.Json }.Run();

        fresh.Checked().Should().Be(forVipr.Checked());
        kept.Figures.PartsLoaded.Should().Be(forVipr.Figures.PartsDone);
    }

    [Fact]
    public void A_damaged_part_is_named_and_searched_again()
    {
        string proof = Run(1, jobs: 1, keeps: true).Checked();
        (string cut, string changed) = (folder[Parts()[0]], folder[Parts()[1]]);
        File.WriteAllBytes(cut, File.ReadAllBytes(cut)[..10]);
        byte[] bytes = File.ReadAllBytes(changed);
        bytes[bytes.Length / 2] ^= 1;
        File.WriteAllBytes(changed, bytes);

        SearchOutcome again = Run(1, jobs: 1, keeps: true);

        again.Checked().Should().Be(proof);
        again.Figures.PartsLoaded.Should().Be(again.Figures.PartsDone - 2);
        warnings
            .Should()
            .Equal(
                ((string[])[cut, changed]).Select(path =>
                    $"{path}: this part is damaged, because its checksum does not match; it is searched again"
                )
            );
    }

    [Fact]
    public void A_part_under_the_name_of_another_is_not_believed()
    {
        string proof = Run(1, jobs: 1, keeps: true).Checked();
        File.Copy(folder[Parts()[0]], folder[Parts()[3]], overwrite: true);

        Run(1, jobs: 1, keeps: true).Checked().Should().Be(proof);

        warnings.Should().ContainSingle().Which.Should().StartWith($"{folder[Parts()[3]]}: this part is damaged");
    }

    [Fact]
    public void A_checkpoint_of_another_model_or_other_options_or_a_later_version_is_refused_and_kept()
    {
        Run(1, keeps: true);
        (string label, string[] files) = (folder["checkpoint.txt"], folder.Files);

        Refusal(() => Run(2, keeps: true)).Should().StartWith($"{label}: line 2: the checkpoint belongs to another model");
        Refusal(() => Run(1, keeps: true, gap: Fraction.Of(1, 10_000)))
            .Should()
            .StartWith($"{label}: line 3: the checkpoint was made with another");
        File.WriteAllText(label, File.ReadAllText(label).Replace("version 2", "version 3", StringComparison.Ordinal));
        Refusal(() => Run(1, keeps: true)).Should().StartWith($"{label}: line 1: the checkpoint has version 3");
        folder.Files.Should().Equal(files);

        static string Refusal(Action run) => run.Should().Throw<BadInputException>().Which.Message;
    }

    [Fact]
    public void A_checkpoint_is_finished_from_its_stored_opening_by_a_search_that_would_open_otherwise()
    {
        SearchOutcome first = Run(1, keeps: true);

        SearchOutcome second = new ModelSearch(Knapsack(1), new(2)) { OpeningWork = 1, CheckpointFolder = folder.Root }.Run();

        second.Figures.PartsLoaded.Should().Be(first.Figures.PartsDone);
        second.Checked().Should().Be(first.Checked());
    }

    [Fact]
    public void A_damaged_opening_is_named_and_searched_again_and_its_parts_still_serve()
    {
        string proof = Run(1, keeps: true).Checked();
        File.WriteAllBytes(folder["opening.log"], File.ReadAllBytes(folder["opening.log"])[..^1]);

        SearchOutcome again = Run(1, keeps: true);

        again.Checked().Should().Be(proof);
        again.Figures.PartsLoaded.Should().Be(again.Figures.PartsDone);
        warnings.Should().ContainSingle().Which.Should().StartWith($"{folder["opening.log"]}: the opening is damaged");
    }

    [Fact]
    public void A_checkpoint_of_version_1_gives_its_best_point_and_stays_as_it_is()
    {
        string[] stored = Directory.GetFiles(Repository.Fixture("version-1/checkpoint"));
        Array.ForEach(stored, path => File.Copy(path, folder[Path.GetFileName(path)]));
        Problem model = ModelFiles.Read(new Source(Repository.Fixture("version-1/cover.lp")), new(), new(), Workers.Serial);

        SearchOutcome outcome = new ModelSearch(model, new(2))
        {
            Gap = Fraction.Of(1, 2),
            CheckpointFolder = folder.Root,
            Warn = warnings.Enqueue,
        }.Run();

        outcome.Checked();
        outcome.Figures.Best.Should().Be((Fraction)33);
        warnings
            .Should()
            .ContainSingle()
            .Which.Should()
            .Match("*version 1. Its best point, of value 33, is kept. Its 2 finished parts*");
        stored
            .Should()
            .OnlyContain(path => File.ReadAllBytes(path).SequenceEqual(File.ReadAllBytes(folder[Path.GetFileName(path)])));
        FluentActions.Invoking(() => Run(1, keeps: true)).Should().Throw<BadInputException>().WithMessage("*another model*");
    }

    [LinuxFact]
    public void A_checkpoint_that_passes_the_file_size_limit_says_so()
    {
        string path = Repository.Fixture("version-1/cover.lp");
        Problem model = ModelFiles.Read(new Source(path), new(), new(), Workers.Serial);
        new ModelSearch(model, Workers.Serial) { OpeningWork = 1, CheckpointFolder = folder.Root, Shard = (999, 1000) }.Run();

        RunResult result = Processes.Bash(
            $"ulimit -f 0; DOTNET_EnableWriteXorExecute=0 proof-recompiler certify '{path}' -o - --solver none --checkpoint .",
            folder.Root
        );

        result.ExitCode.Should().Be(2);
        result.Error.Should().Contain(".part: the checkpoint cannot be used: the file is too large");
        folder.Files.Should().Equal("checkpoint.txt", "opening.log");
    }

    public void Dispose() => folder.Dispose();

    private string[] Parts() => Array.FindAll(folder.Files, name => name.EndsWith(".part", StringComparison.Ordinal));

    private SearchOutcome Run(int seed, int jobs = 2, bool keeps = false, (int, int)? shard = null, Fraction gap = default) =>
        new ModelSearch(Knapsack(seed), new(jobs))
        {
            OpeningWork = 400_000,
            CheckpointFolder = keeps ? folder.Root : null,
            Shard = shard,
            Gap = gap,
            Warn = warnings.Enqueue,
        }.Run();
}
