using System.Runtime.InteropServices;
using ProofRecompiler.Cli;
using ProofRecompiler.Cli.Terminals;
using ProofRecompiler.Saving.Files;

Terminal terminal = Terminal.OfProcess();

// A signal ends the process as it would by default, wherever the work stands, once the temporary files are gone.
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

// With SIGXFSZ ignored, a write past `ulimit -f` fails like one to a full disk.
using var fileTooLarge = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create((PosixSignal)25, signal => signal.Cancel = true);

return CommandLine.Run(args, terminal, jobs => CollectorCores.Limit(jobs, args));

void Stop(PosixSignalContext signal)
{
    terminal.Interrupt();
    TemporaryFile.AbandonAll();
}
