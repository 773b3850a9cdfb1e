using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>Keeps measuring one outlet's clock against ours, on a thread of its own so that arrival times are prompt.</summary>
internal sealed class ClockProber : IDisposable
{
    private const int ProbesPerWave = 8;
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(125), Pause = TimeSpan.FromSeconds(2);

    private readonly IPEndPoint _outlet;
    private readonly Socket _socket;
    private readonly TaskCompletionSource _firstWave = new(), _stopped = new();
    private readonly ClockEstimate _estimate = new();
    private readonly byte[] _reply = new byte[512];
    private int _probes;

    public ClockProber(IPEndPoint outlet)
    {
        _outlet = outlet;
        _socket = new Socket(outlet.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { ReceiveTimeout = (int)Patience.TotalMilliseconds };
        new Thread(Run) { IsBackground = true, Name = "LSL clock" }.Start();
    }

    public double? Offset => _estimate.Offset;

    public void WaitForFirstWave(CancellationToken cancellation) => _firstWave.Task.Wait(cancellation);

    public void Dispose() => _stopped.TrySetResult();

    private void Run()
    {
        do
        {
            for (var probe = 0; probe < ProbesPerWave && !_stopped.Task.IsCompleted; probe++)
                Sockets.Attempt(Probe);
            _firstWave.TrySetResult();
        }
        while (!_stopped.Task.Wait(Pause));
        _socket.Dispose();
    }

    private void Probe()
    {
        var probe = new ClockProbe(Invariant($"{++_probes}"), LslClock.Now);
        // The socket is not connected, because one refused probe would then leave it unusable.
        _socket.SendTo(probe.ToBytes(), _outlet);
        // Late replies to earlier probes may be ahead of this one's.
        for (var replies = 0; replies <= ProbesPerWave; replies++)
        {
            var length = _socket.Receive(_reply);
            var arrived = LslClock.Now;
            if (probe.ParseReply(Encoding.UTF8.GetString(_reply, 0, length), arrived) is { } reading)
            {
                _estimate.Add(reading);
                return;
            }
        }
    }
}
