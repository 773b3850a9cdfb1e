using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Tests;

/// <summary>An outlet on loopback that sends exactly the bytes that a test gives it, as other programs' outlets do.</summary>
internal sealed class StandInOutlet : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Socket _service;
    private readonly CancellationTokenSource _stop = new();
    private readonly TaskCompletionSource<NetworkStream> _feed = new();
    private readonly ConcurrentBag<Socket> _connections = [];

    public StandInOutlet(TestNetwork network, StreamInfo stream)
    {
        _listener.Start();
        _service = Lsl.Managed.Sockets.BindInRange(network.Config, AddressFamily.InterNetwork, SocketType.Dgram);
        Info = stream with
        {
            Uid = stream.Uid is "" ? Guid.NewGuid().ToString() : stream.Uid,
            Address = IPAddress.Loopback,
            V4 = new(((IPEndPoint)_listener.LocalEndpoint).Port, ((IPEndPoint)_service.LocalEndPoint!).Port),
        };
        _ = Lsl.Managed.Sockets.ListenAsync(_service, Answer, _stop.Token);
        _ = AcceptAsync();
    }

    public StreamInfo Info { get; }

    /// <summary>Makes the bytes of its description.</summary>
    public Func<string, byte[]> Encode { get; init; } = Encoding.UTF8.GetBytes;

    /// <summary>Answers the headers of a request for samples.</summary>
    public Func<Dictionary<string, string>, byte[]>? Greet { get; init; }

    public double ClockLead { get; init; }

    public TimeSpan RoundTrip { get; init; }

    public bool IsDeaf { get; set; }

    public async Task SendAsync(params byte[] bytes) => await (await _feed.Task.WaitAsync(Wait.Patience)).WriteAsync(bytes);

    public void HangUp() => _feed.Task.Result.Socket.Shutdown(SocketShutdown.Both);

    public void Dispose()
    {
        _stop.Cancel();
        foreach (var resource in _connections.Concat<IDisposable>([_listener, _service, _stop]))
            resource.Dispose();
    }

    private void Answer(string text, IPEndPoint sender, double arrived)
    {
        if (IsDeaf)
            return;
        if (DiscoveryQuery.Parse(text) is { } query)
            _service.SendTo(Encode($"{query.Id}\r\n{StreamInfoXml.Format(Info)}"), new IPEndPoint(sender.Address, query.ReturnPort));
        var time = arrived + ClockLead + (RoundTrip.TotalSeconds / 2);
        if (ClockProbe.Parse(text) is { } probe)
            _ = Task.Delay(RoundTrip).ContinueWith(_ => _service.SendTo(probe.Reply(time, time), sender), TaskScheduler.Default);
    }

    private async Task AcceptAsync()
    {
        while (await _listener.AcceptSocketAsync(_stop.Token) is var socket)
        {
            _connections.Add(socket);
            var stream = new NetworkStream(socket);
            var wire = new WireReader(stream);
            if (await Wait.For(wire.ReadLine) == "LSL:fullinfo")
            {
                await stream.WriteAsync(Encode(StreamInfoXml.Format(Info)));
                socket.Dispose();
                continue;
            }

            var headers = wire.ReadHeaders();
            await stream.WriteAsync(Greet?.Invoke(headers) ?? FeedHandshake.Answer(Info));
            _feed.TrySetResult(stream);
        }
    }
}
