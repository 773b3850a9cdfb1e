using StreamAverager.Cli;

var terminal = Terminal.OfProcess();
using var signals = new Signals(terminal, OperatingSystem.IsWindows(), TimeProvider.System);
signals.Listen();
return await App.RunAsync(args, terminal with { Watch = files => signals.Unfinished = files }, signals.Stop);
