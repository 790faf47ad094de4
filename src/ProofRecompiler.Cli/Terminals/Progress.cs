using System.Diagnostics;
using System.Text;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Cli.Terminals;

/// <summary>
/// The current stage, its share done and the time so far, shown once the work has proved long: as a changing line on a screen,
/// and now and then as a plain line in a log.
/// </summary>
internal sealed class Progress : IDisposable
{
    private static readonly TimeSpan ScreenDelay = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan LogInterval = TimeSpan.FromSeconds(15);

    private readonly ManualResetEventSlim ended = new();
    private readonly Thread painter;
    private readonly Stopwatch clock;

    public Progress(Stream error, bool isScreen, bool hasColour, Stopwatch clock)
    {
        this.clock = clock;
        painter = new Thread(() =>
        {
            if (isScreen && !ended.Wait(ScreenDelay))
            {
                Screen.Spin(error, hasColour, Line, ended);
            }

            while (!isScreen && !ended.Wait(LogInterval) && TryLog(error)) { }
        })
        {
            IsBackground = true,
        };
        painter.Start();
    }

    public string Stage { get; set; } = "";

    /// <summary>From 0 to 1, or NaN where it is not known.</summary>
    public double Share { get; set; } = double.NaN;

    /// <summary>Returns once the line is wiped.</summary>
    public void Dispose()
    {
        ended.Set();
        painter.Join();
        ended.Dispose();
    }

    private string Line() =>
        $"{Stage}{(Share is >= 0 and var share ? $", {(int)(100 * share)}%" : "")} ({(int)clock.Elapsed.TotalSeconds} s)";

    private bool TryLog(Stream error)
    {
        try
        {
            new OutputStream(error).Write(Encoding.UTF8.GetBytes($"progress: {Line()}\n"));
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }
}
