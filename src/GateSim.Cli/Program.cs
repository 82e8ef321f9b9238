using GateSim.Cli;
using GateSim.Cli.Output;

using var interrupt = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    // The first Ctrl-C lets the command stop cleanly, and a second one ends the process.
    key.Cancel = !interrupt.IsCancellationRequested;
    interrupt.Cancel();
};
return (int)Application.Run(args, Terminal.ForConsole(), interrupt.Token);
