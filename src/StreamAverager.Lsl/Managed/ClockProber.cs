using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>Keeps measuring one outlet's clock against ours, on a thread of its own so that arrival times are prompt.</summary>
internal sealed class ClockProber : IDisposable
{
    private const int ProbesPerWave = 8, ProbesRemembered = 32;
    private const double Patience = 0.125, Pause = 2, LongestRoundTrip = 1.2;

    private readonly IPEndPoint _outlet;
    private readonly Socket _socket;
    private readonly TaskCompletionSource _firstWave = new();
    private readonly ClockEstimate _estimate = new();
    private readonly ConcurrentQueue<ClockProbe> _recent = new();
    private readonly byte[] _reply = new byte[512];
    private int _probes;
    private double _newestAnswered = double.NegativeInfinity;
    private volatile bool _stopped;

    public ClockProber(IPEndPoint outlet)
    {
        // The socket is not connected, because one refused probe would then leave it unusable.
        (_outlet, _socket) = (outlet, Sockets.Towards(outlet.Address));
        new Thread(Run) { IsBackground = true, Name = "LSL clock" }.Start();
    }

    public double? Offset => _estimate.Offset;

    public void WaitForFirstWave(CancellationToken cancellation) => _firstWave.Task.Wait(cancellation);

    /// <summary>Whether a probe that was sent at or after a time has been answered.</summary>
    public bool HasAnsweredSince(double time) => Volatile.Read(ref _newestAnswered) >= time;

    /// <summary>Sends a probe. Any thread may.</summary>
    public void Ask()
    {
        var probe = new ClockProbe(Invariant($"{Interlocked.Increment(ref _probes)}"), LslClock.Now);
        _recent.Enqueue(probe);
        if (_recent.Count > ProbesRemembered)
            _recent.TryDequeue(out _);
        Sockets.Attempt(() => _socket.SendTo(probe.ToBytes(), _outlet));
    }

    public void Dispose() => _stopped = true;

    private void Run()
    {
        while (!_stopped)
        {
            var start = LslClock.Now;
            for (var probe = 0; probe < ProbesPerWave && !_stopped; probe++)
            {
                var asked = LslClock.Now;
                Ask();
                Listen(until: asked + Patience, orAnswerSince: asked);
            }

            Listen(until: start + LongestRoundTrip, orAnswerSince: start);
            _firstWave.TrySetResult();
            Listen(until: LslClock.Now + Pause, orAnswerSince: double.PositiveInfinity);
        }

        _firstWave.TrySetResult();
        _socket.Dispose();
    }

    private void Listen(double until, double orAnswerSince)
    {
        while (!_stopped && !HasAnsweredSince(orAnswerSince) && until - LslClock.Now is > 0 and var left)
        {
            if (_socket.Poll(TimeSpan.FromSeconds(Math.Clamp(left, 0.001, 0.5)), SelectMode.SelectRead))
                Sockets.Attempt(Receive);
        }
    }

    private void Receive()
    {
        var length = _socket.Receive(_reply);
        var arrived = LslClock.Now;
        var text = Encoding.UTF8.GetString(_reply, 0, length);
        var wave = WireText.Words(text).FirstOrDefault();
        if (_recent.FirstOrDefault(probe => probe.Wave == wave) is { } answered
            && answered.ParseReply(text, arrived) is { RoundTrip: <= LongestRoundTrip } reading)
        {
            _estimate.Add(reading);
            Volatile.Write(ref _newestAnswered, Math.Max(_newestAnswered, answered.Sent));
        }
    }
}
