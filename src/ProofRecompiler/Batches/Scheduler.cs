namespace ProofRecompiler.Batches;

/// <summary>
/// Shares cores and memory among files. A slot is one core and an equal part of the memory; a large file takes several.
/// </summary>
/// <param name="jobs">The slots.</param>
/// <param name="memory">The bytes of all slots together.</param>
internal sealed class Scheduler(int jobs, long memory)
{
    /// <summary>
    /// The memory that a file is expected to need for each of its unpacked bytes. Long numbers need less, bare leaves more.
    /// </summary>
    public const int MemoryPerByte = 32;

    /// <summary>Calls work(input, cores) for each input, starting them in order. The work must not throw.</summary>
    public void Run(IReadOnlyList<BatchInput> inputs, Action<BatchInput, int> work)
    {
        double total = Math.Max(1, inputs.Sum(input => (double)input.Size));
        using var free = new SemaphoreSlim(jobs);
        var turn = new Lock();
        int next = 0;

        // Threads of their own, because the work on one file waits for the pool's.
        Thread[] threads = [.. Enumerable.Range(0, Math.Min(jobs, inputs.Count)).Select(_ => new Thread(Serve))];
        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        void Serve()
        {
            while (Admit() is ({ } input, int slots))
            {
                work(input, slots);
                free.Release(slots);
            }
        }

        // Only one thread gathers slots at a time, so two cannot each hold a part of what the other needs.
        (BatchInput? Input, int Slots) Admit()
        {
            lock (turn)
            {
                if (next == inputs.Count)
                {
                    return default;
                }

                BatchInput input = inputs[next++];
                int slots = SlotsFor(input.Size, total);
                for (int slot = 0; slot < slots; slot++)
                {
                    free.Wait();
                }

                return (input, slots);
            }
        }
    }

    /// <summary>
    /// Enough for the file's memory, and no fewer than its share of all the bytes, so that it does not end long after the rest.
    /// </summary>
    private int SlotsFor(long size, double total) =>
        (int)
            Math.Clamp(
                Math.Max(Math.Ceiling((double)size * MemoryPerByte * jobs / memory), Math.Round(size * (double)jobs / total)),
                1,
                jobs
            );
}
