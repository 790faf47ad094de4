using System.Diagnostics;
using ProofRecompiler.Loading;
using ProofRecompiler.Proofs;
using ProofRecompiler.Reports;
using ProofRecompiler.Trees;
using ProofRecompiler.Verifying;

namespace ProofRecompiler.Jobs;

/// <summary>
/// Holds the work on one file to a time limit in every phase, also inside one long multiplication, which no token can stop. A
/// limit that is missed leaves a job only through here, and says "valid" only if the verifier has.
/// </summary>
/// <param name="file">The input, which a failure names.</param>
/// <param name="limit">Null for none.</param>
internal sealed class Deadline(Source file, TimeSpan? limit)
{
    /// <summary>How long work that is told to stop gets to clear away its temporary files, before it is left behind.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(250);

    /// <summary>
    /// A limit below this is one on the passes alone, so that it tells a valid small proof from an invalid one.
    /// </summary>
    private static readonly TimeSpan LeastForWriting = TimeSpan.FromSeconds(1);

    private readonly long start = Stopwatch.GetTimestamp();
    private volatile string? validSubject;

    public TimeSpan Spent => Stopwatch.GetElapsedTime(start);

    /// <summary>Null without a limit, and never negative.</summary>
    public TimeSpan? Left => limit < Spent ? TimeSpan.Zero : limit - Spent;

    /// <summary>For a job that writes a proof.</summary>
    public static Deadline ForWriting(Source file, TimeSpan? limit) =>
        new(file, limit < LeastForWriting ? LeastForWriting : limit);

    /// <summary>
    /// Whether the work has ended in time. Work that has not is told to stop, and is left behind if it does not.
    /// </summary>
    public static bool TryRun<T>(TimeSpan? time, Workers workers, Func<Workers, T> work, out T? result)
    {
        if (time is not { TotalDays: < 20 } finite)
        {
            result = work(workers);
            return true;
        }

        // Work that is left behind still reads the token, so its source is not disposed.
        var timer = CancellationTokenSource.CreateLinkedTokenSource(workers.Cancellation);
        Task<T> task = Task.Factory.StartNew(
            () => work(workers with { Cancellation = timer.Token }),
            TaskCreationOptions.LongRunning
        );
        if (Task.WaitAny([task], finite) < 0)
        {
            timer.Cancel();
            Task.WaitAny([task], Grace);
        }

        workers.Cancellation.ThrowIfCancellationRequested();
        bool hasEnded = task.IsCompleted && task.Exception?.GetBaseException() is not OperationCanceledException;
        result = hasEnded ? task.GetAwaiter().GetResult() : default;
        return hasEnded;
    }

    /// <summary>Takes note that the verifier has accepted a proof, which the subject names in a message.</summary>
    public void Accept(VerifiedClaim verified, string subject) =>
        validSubject = verified.Problem.Claim.IsEmpty ? $"{subject}, which claims nothing," : subject;

    /// <summary>Does the work. A failure leaves with the name of a file, and with the warnings so far.</summary>
    /// <param name="workers">How the work runs.</param>
    /// <param name="work">Gets workers that are cancelled at the limit, and so renames no output after it.</param>
    public T Run<T>(Workers workers, Func<Workers, Remarks, T> work)
    {
        var remarks = new Remarks();
        ProofException failure;
        try
        {
            if (TryRun(Left, workers, limited => file.Blame(() => work(limited, remarks)), out T? result))
            {
                return result!;
            }

            failure = Missed("the time limit ran out before the output was checked");
        }
        catch (ProofException caught)
        {
            failure = caught is TargetNotMetException ? Missed(caught.Cause) : caught;
        }

        (failure.File, failure.Warnings) = (failure.File ?? file.Name, [.. remarks.Warnings]);
        throw failure;
    }

    /// <summary>
    /// Runs a job that writes a proof, and then works out the theorem's bound where a report needs it and there is time.
    /// </summary>
    public JobReport Report(Target target, Workers workers, Func<Workers, Remarks, JobReport> job)
    {
        JobReport report = Run(workers, job) with { Seconds = Spent.TotalSeconds };
        if (!target.IsReported || report.Bound is not { } bound)
        {
            return report;
        }

        workers.Stage?.Invoke("working out the theorem's bound");
        if (TryRun(Left < Grace ? Grace : Left, workers, _ => bound.Value, out _))
        {
            return report;
        }

        report.Remarks.Warnings.Add("the time limit left no time to work out the theorem's bound for the report");
        return report with { Bound = null };
    }

    private ProofException Missed(string cause) =>
        validSubject is { } subject
            ? new TargetNotMetException($"{subject} is valid, but {cause}")
            : new UndecidedException("--time-limit ran out before a proof was checked, so nothing was decided");
}
