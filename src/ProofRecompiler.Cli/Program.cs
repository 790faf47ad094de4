using System.CommandLine;
using System.Runtime.InteropServices;
using ProofRecompiler.Cli;
using ProofRecompiler.Cli.Commands;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Solving.Outside;

Terminal terminal = Terminal.OfProcess();

// A signal ends the process as it would by default, wherever the work stands, once the temporary files are gone.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
using var quit = PosixSignalRegistration.Create(PosixSignal.SIGQUIT, Stop);

// With SIGXFSZ ignored, a write past `ulimit -f` fails like one to a full disk.
using var fileTooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true);

int exitCode = CommandLine.Run(args, terminal, PrepareHeap);

// Work that a time limit has left behind may still have temporary files.
Shutdown.Begin();
return exitCode;

void PrepareHeap(Command command, int jobs)
{
    CollectorCores.Limit(jobs, args);

    // A check keeps little of what it allocates, and is meant to stay small.
    if (command is not VerifyCommand)
    {
        YoungHeap.Prepare(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, GC.TryStartNoGCRegion);
    }
}

void Stop(PosixSignalContext signal)
{
    terminal.Interrupt();
    Shutdown.Begin();
}
