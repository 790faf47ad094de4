using System.Collections.Concurrent;
using ProofRecompiler.Batches;

namespace ProofRecompiler.Tests.Batches;

public sealed class SchedulerTests
{
    private const long Budget = 1000;

    [Fact]
    public void Small_files_run_side_by_side()
    {
        using var together = new Barrier(3);
        ConcurrentBag<bool> met = [];

        Run(jobs: 3, [1, 1, 1, 1, 1, 1], (_, cores) => met.Add(cores == 1 && together.SignalAndWait(TimeSpan.FromMinutes(1))));

        met.Should().Equal(Enumerable.Repeat(true, 6));
    }

    [Fact]
    public void Files_in_work_stay_within_the_memory_and_the_cores_and_a_larger_one_runs_alone()
    {
        long[] sizes = [5000, 900, 600, 600, 400, 400, 400, 260, .. Enumerable.Repeat(200L, 40)];
        List<(long Size, int Cores)> inWork = [];
        List<(long Size, int Cores)[]> moments = [];

        Run(jobs: 4, sizes, (input, cores) =>
        {
            lock (inWork)
            {
                inWork.Add((input.Size, cores));
                moments.Add([.. inWork]);
            }

            Thread.Sleep(3);
            lock (inWork)
            {
                inWork.Remove((input.Size, cores));
            }
        });

        moments.Select(moment => moment[^1].Size).Should().BeEquivalentTo(sizes);
        moments
            .Should()
            .OnlyContain(moment =>
                moment.Sum(file => file.Cores) <= 4 && (moment.Length == 1 || moment.Sum(file => file.Size) <= Budget)
            );
    }

    [Fact]
    public void A_file_that_outweighs_the_rest_gets_all_cores()
    {
        ConcurrentDictionary<long, int> cores = [];

        Run(jobs: 4, [100, 2, 1], (input, given) => cores[input.Size] = given);

        (cores[100], cores[2], cores[1]).Should().Be((4, 1, 1));
    }

    private static void Run(int jobs, long[] sizes, Action<BatchInput, int> work) =>
        new Scheduler(jobs, Budget * Scheduler.MemoryPerByte).Run(
            [.. sizes.Select(size => new BatchInput("a.json", size))],
            work
        );
}
