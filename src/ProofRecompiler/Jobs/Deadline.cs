using ProofRecompiler.Proofs;

namespace ProofRecompiler.Jobs;

/// <summary>Holds work to a time limit in every phase, also inside one long multiplication, which no token can stop.</summary>
internal static class Deadline
{
    /// <summary>How long work that is told to stop gets to clear away its temporary files, before it is left behind.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    /// <param name="limit">Null for none.</param>
    /// <param name="workers">How the work runs.</param>
    /// <param name="work">Gets workers that are cancelled at the limit, and so renames no output after it.</param>
    /// <param name="late">The failure to throw at the limit.</param>
    public static T Run<T>(TimeSpan? limit, Workers workers, Func<Workers, T> work, Func<ProofException> late)
    {
        if (limit is not { TotalDays: < 20 } time)
        {
            return work(workers);
        }

        // Work that is left behind still reads the token, so its source is not disposed.
        var timer = CancellationTokenSource.CreateLinkedTokenSource(workers.Cancellation);
        Task<T> task = Task.Factory.StartNew(
            () => work(workers with { Cancellation = timer.Token }),
            TaskCreationOptions.LongRunning
        );
        if (Task.WaitAny([task], time) < 0)
        {
            timer.Cancel();
            Task.WaitAny([task], Grace);
        }

        workers.Cancellation.ThrowIfCancellationRequested();
        return !task.IsCompleted || task.Exception?.GetBaseException() is OperationCanceledException
            ? throw late()
            : task.GetAwaiter().GetResult();
    }
}
