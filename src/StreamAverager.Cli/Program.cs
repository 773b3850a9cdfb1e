using System.Runtime.InteropServices;
using StreamAverager.Cli;

using var stop = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
using var hangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Stop);
return await App.RunAsync(args, Terminal.OfProcess(), stop.Token);

// The first signal lets the command finish its files. Only a second Ctrl-C ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !(stop.IsCancellationRequested && signal.Signal == PosixSignal.SIGINT);
    _ = stop.CancelAsync();
}
