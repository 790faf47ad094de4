using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using ProofRecompiler.Proofs;
using ProofRecompiler.Saving.Files;

namespace ProofRecompiler.Solving.Outside;

/// <summary>One run of exact SCIP on a copy of a model, in a folder of its own. Neither outlasts it, or the process.</summary>
internal sealed class ScipRun : IDisposable
{
    private const string Advice =
        "certify needs SCIP 10 or later with exact solving, which conda-forge's build has: \"conda install -c conda-forge scip\". Put it on the PATH, or name it with --scip";

    private readonly string folder = Directory.CreateTempSubdirectory("proof-recompiler-").FullName;
    private readonly Queue<string> complaints = [];
    private readonly IDisposable onAbandon;
    private Process? process;

    public ScipRun() => onAbandon = TemporaryFile.OnAbandon(CleanUp);

    public string Certificate => Path.Combine(folder, "proof.vipr");

    /// <summary>How SCIP says that it ended, such as "optimal solution found"; or null if it did not say.</summary>
    public string? Status { get; private set; }

    /// <summary>What SCIP has to say for itself.</summary>
    public string Report =>
        Status is null
            ? $"SCIP ended with exit code {process?.ExitCode}: {string.Join(" ", complaints)}"
            : $"SCIP reports: {Status}";

    /// <exception cref="BadInputException">There is no such program, or it has no exact mode.</exception>
    public void Solve(Problem model, string program, string? settings, TimeSpan? limit, Workers workers)
    {
        ScipModel.Write(model, Path.Combine(folder, "model.mps"));
        File.WriteAllLines(
            Path.Combine(folder, "exact.set"),
            [
                settings ?? "",
                "exact/enable = TRUE",
                "certificate/filename = \"proof.vipr\"",
                "presolving/maxrounds = 0",
                "misc/catchctrlc = FALSE",
                limit is { } time ? FormattableString.Invariant($"limits/time = {time.TotalSeconds:0.###}") : "",
            ]
        );
        workers.Stage?.Invoke("solving with SCIP");
        Start(program);
        using CancellationTokenRegistration stop = workers.Cancellation.Register(Kill);
        process!.StandardInput.Close();
        Task<string> errors = process.StandardError.ReadToEndAsync(CancellationToken.None);
        while (process.StandardOutput.ReadLine() is { } line)
        {
            Hear(line, workers);
        }

        Array.ForEach(errors.Result.Split('\n', StringSplitOptions.RemoveEmptyEntries), Complain);
        process.WaitForExit();
        workers.Cancellation.ThrowIfCancellationRequested();
        bool lacksExactMode = complaints.Any(line => line.Contains("exact/enable", StringComparison.Ordinal));
        if (lacksExactMode || (Status is null && Directory.GetFiles(folder, "proof.*").Length == 0))
        {
            string said = complaints.Count == 0 ? "" : $" It said: {complaints.Peek()}.";
            throw new BadInputException(
                $"{program} wrote no certificate, so it has no exact mode or refused its settings.{said} {Advice}"
            );
        }
    }

    public void Dispose()
    {
        onAbandon.Dispose();
        CleanUp();
        process?.Dispose();
    }

    private void Start(string program)
    {
        string path = program.Contains(Path.DirectorySeparatorChar, StringComparison.Ordinal)
            ? Path.GetFullPath(program)
            : OnPath(program);
        var start = new ProcessStartInfo(path, ["-s", "exact.set", "-c", "read model.mps", "-c", "optimize", "-c", "quit"])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            TemporaryFile.UnlessAbandoned(() => process = Process.Start(start));
        }
        catch (Win32Exception failure)
        {
            throw new BadInputException(
                $"{program} cannot be run: {(File.Exists(path) ? "it is no program" : "no such file")}. {Advice}",
                failure
            );
        }
    }

    /// <summary>.NET would look in the current folder first, where a stranger's archive may have left such a file.</summary>
    private static string OnPath(string program) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
            .Select(place => Path.GetFullPath(Path.Combine(place, OperatingSystem.IsWindows() ? $"{program}.exe" : program)))
            .FirstOrDefault(File.Exists)
        ?? throw new BadInputException($"{program} is not on the PATH. {Advice}");

    private void Hear(string line, Workers workers)
    {
        if (
            line.Split('|') is [_, var nodes, .., var gap, _]
            && long.TryParse(nodes, CultureInfo.InvariantCulture, out long count)
        )
        {
            workers.Stage?.Invoke($"solving with SCIP: {count} nodes, gap {gap.Trim()}");
        }
        else if (line.StartsWith("SCIP Status", StringComparison.Ordinal))
        {
            Status = line[(line.IndexOf('[', StringComparison.Ordinal) + 1)..].TrimEnd(']', ' ');
        }
        else if (line.Contains("ERROR", StringComparison.Ordinal) || line.Contains("unknown parameter", StringComparison.Ordinal))
        {
            Complain(line);
        }
    }

    private void Complain(string line)
    {
        if (complaints.Count < 5)
        {
            complaints.Enqueue(line.Trim());
        }
    }

    private void Kill()
    {
        process?.Kill(entireProcessTree: true);
        process?.WaitForExit(TimeSpan.FromSeconds(2));
    }

    private void CleanUp()
    {
        Kill();
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }
}
