using System.Diagnostics;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>A line with the current stage and the time so far, which appears only once the work has proved long.</summary>
internal sealed class Progress : IDisposable
{
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(500);

    private readonly ManualResetEventSlim ended = new();
    private readonly Thread painter;

    public Progress(Stream screen, bool hasColour, Stopwatch clock)
    {
        painter = new Thread(() =>
        {
            if (!ended.Wait(Delay))
            {
                Screen.Spin(screen, hasColour, () => $"{Stage} ({(int)clock.Elapsed.TotalSeconds} s)", ended);
            }
        })
        {
            IsBackground = true,
        };
        painter.Start();
    }

    public string Stage { get; set; } = "";

    /// <summary>Returns once the line is wiped.</summary>
    public void Dispose()
    {
        ended.Set();
        painter.Join();
        ended.Dispose();
    }
}
