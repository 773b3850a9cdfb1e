using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Numerics;
using System.Xml.Linq;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>A published stream. A push encodes on the caller's thread, and each consumer's own thread sends.</summary>
internal sealed class Outlet : IOutlet
{
    private readonly ConcurrentQueue<EncodedChunk> _spares = new();
    private readonly OutletServer _server;
    private readonly OutletResponder _responder;
    private long _dropped;
    private int _disposed;

    public Outlet(LslConfig config, StreamInfo stream)
    {
        ArgumentException.ThrowIfNullOrEmpty(stream.Name);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(stream.ChannelCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stream.ChannelCount, LslLimits.Channels);
        ArgumentOutOfRangeException.ThrowIfNegative(stream.Rate);

        var ports = Sockets.InEachFamily(config, family => Bind(config, family));
        Info = stream with
        {
            Uid = Guid.NewGuid().ToString(),
            SessionId = config.SessionId,
            Hostname = stream.Hostname is "" ? Dns.GetHostName() : stream.Hostname,
            CreatedAt = LslClock.Now,
            V4 = PortsIn(AddressFamily.InterNetwork),
            V6 = PortsIn(AddressFamily.InterNetworkV6),
        };

        var matcher = new QueryMatcher(Info);
        var shortInfo = StreamInfoXml.FormatForWire(Info with { Description = new XElement("desc") });
        _server = new OutletServer(Info, matcher, shortInfo, ports.ConvertAll(pair => pair.Data));
        _responder = new OutletResponder(config, matcher, shortInfo, ports.ConvertAll(pair => pair.Service));

        OutletPorts PortsIn(AddressFamily family) => ports
            .Where(pair => pair.Data.AddressFamily == family)
            .Select(pair => new OutletPorts(pair.Data.Port(), pair.Service.Port()))
            .FirstOrDefault();
    }

    public StreamInfo Info { get; }

    public bool HasConsumers => _server.Consumers.Length > 0;

    public int Backlog => _server.Consumers.Select(consumer => consumer.Count).DefaultIfEmpty().Max();

    public long Dropped => Interlocked.Read(ref _dropped);

    public string? Refusal => _server.Refusal;

    public void Push<T>(ReadOnlySpan<T> values, ReadOnlySpan<double> stamps) where T : unmanaged, INumberBase<T>
    {
        SampleValues.Check(Info, text: false, values.Length, stamps.Length);
        if (stamps.IsEmpty || !HasConsumers)
            return;

        var chunk = EncodedChunk.Rent(_spares, stamps.Length);
        SampleEncoder.Write(chunk.Bytes, Info, values, stamps);
        Publish(chunk);
    }

    public void PushText(ReadOnlySpan<string> values, double stamp)
    {
        SampleValues.Check(Info, text: true, values.Length, 1);
        var chunk = EncodedChunk.Rent(_spares, 1);
        SampleEncoder.WriteText(chunk.Bytes, values, stamp);
        Publish(chunk);
    }

    public void Dispose()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;
        _responder.Dispose();
        _server.Dispose();
    }

    private static (Socket Data, Socket Service) Bind(LslConfig config, AddressFamily family)
    {
        var data = Sockets.BindInRange(config, family, SocketType.Stream);
        try
        {
            return (data, Sockets.BindInRange(config, family, SocketType.Dgram));
        }
        catch
        {
            data.Dispose();
            throw;
        }
    }

    private void Publish(EncodedChunk chunk)
    {
        foreach (var consumer in _server.Consumers)
            Interlocked.Add(ref _dropped, consumer.Add(chunk));
        chunk.Release();
    }
}
