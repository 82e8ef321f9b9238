using System.Runtime.InteropServices;
using GateSim.Cli;
using GateSim.Cli.Output;

using var interrupt = new CancellationTokenSource();
using PosixSignalRegistration keyboard = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using PosixSignalRegistration scheduler = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using PosixSignalRegistration hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);

// SIGXFSZ would end the process at a limit on file size. Without it the write fails, and is reported as any other.
// The signal may be handled after that report, so this registration is never given up.
const PosixSignal FileTooLarge = (PosixSignal)25;
PosixSignalRegistration? sizeLimit = OperatingSystem.IsWindows()
    ? null
    : PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);
ExitCode exit = Application.Run(args, Terminal.ForConsole(), interrupt.Token);
GCHandle.Alloc(sizeLimit);
return (int)exit;

// The command gets a moment to stop by itself. Not all work looks at the token, so then the process is ended.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2)).ContinueWith(_ => Environment.Exit((int)ExitCode.Interrupted), TaskScheduler.Default);
}
