using System.Runtime.InteropServices;

namespace StreamAverager.Cli;

/// <summary>Turns the system's signals into a stop that lets a command finish its files.</summary>
/// <param name="terminal">Hears what a user who will not wait leaves unfinished.</param>
/// <param name="isWindows">Whether the signals stand for the events of a Windows console.</param>
/// <param name="clock">Tells an impatient second Ctrl-C from a deliberate one.</param>
internal sealed class Signals(Terminal terminal, bool isWindows, TimeProvider clock) : IDisposable
{
    private static readonly TimeSpan SameStop = TimeSpan.FromSeconds(2), WindowsGrace = TimeSpan.FromSeconds(30);

#pragma warning disable CA2213 // A signal may still be on its way while the process ends.
    private readonly CancellationTokenSource _stop = new();
#pragma warning restore CA2213
    private readonly TaskCompletionSource _finished = new();
    private readonly List<PosixSignalRegistration> _registrations = [];
    private readonly Lock _turn = new();
    private long? _stoppedAt;

    public CancellationToken Stop => _stop.Token;

    public Func<IEnumerable<string>> Unfinished { get; set; } = () => [];

    /// <summary>On Windows these are Ctrl-C, a shutdown, the closing of the window, and Ctrl-Break.</summary>
    public IEnumerable<PosixSignal> Handled =>
        [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, .. isWindows ? [PosixSignal.SIGQUIT] : Array.Empty<PosixSignal>()];

    public void Listen() => _registrations.AddRange(Handled.Select(signal => PosixSignalRegistration.Create(signal, Handle)));

    public void Handle(PosixSignalContext signal)
    {
        var isKey = signal.Signal is PosixSignal.SIGINT or PosixSignal.SIGQUIT;
        lock (_turn)
            signal.Cancel = clock.GetElapsedTime(_stoppedAt ??= clock.GetTimestamp()) <= SameStop || !isKey;
        _ = _stop.CancelAsync();
        if (!signal.Cancel && Unfinished().ToList() is [_, ..] files)
            terminal.Note($"warning: ending at once. These files are not finished: {string.Join(", ", files)}");

        // Windows ends the process as soon as this returns, or else when its own patience runs out.
        if (isWindows && !isKey)
            _finished.Task.Wait(WindowsGrace);
    }

    /// <summary>The command has ended.</summary>
    public void Dispose()
    {
        _finished.TrySetResult();
        _registrations.ForEach(registration => registration.Dispose());
    }
}
