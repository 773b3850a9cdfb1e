using System.Net;
using System.Net.Sockets;
using System.Numerics;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>A subscription that reads straight from its socket on the caller's thread, with no queue between.</summary>
internal sealed class Inlet(StreamInfo info, Socket socket, SampleDecoder decoder, ClockProber clock) : IInlet
{
    private const int BufferBytes = 256 << 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Farewell _farewell = new(info);
    private volatile bool _disposed;

    public StreamInfo Info => info;

    public double? ClockOffset => clock.Offset;

    public bool HasLeftOutLastSample { get; private set; }

    /// <summary>Blocks. The sockets stay in blocking mode, where a read wakes its own thread and no other.</summary>
    public static Inlet Open(StreamInfo found, CancellationToken cancellation)
    {
        var address = found.Address ?? throw new ArgumentException("Only a stream found by discovery can be opened.", nameof(found));
        var ports = address.AddressFamily == AddressFamily.InterNetwork ? found.V4 : found.V6;
        var endPoint = new IPEndPoint(address, ports.Data);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(Patience);

        var clock = new ClockProber(new IPEndPoint(address, ports.Service));
        var feed = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            // The feed comes last: a sender may start once it has a consumer, and be gone by the time we ask anything else.
            var info = Describe(found, endPoint, deadline.Token);
            clock.WaitForFirstWave(deadline.Token);
            using var abort = deadline.Token.Register(feed.Dispose);
            feed.KeepAlive();
            var decoder = FeedHandshake.ReadAnswer(Ask(feed, endPoint, FeedHandshake.Request(info), BufferBytes), info);
            return new Inlet(info, feed, decoder, clock);
        }
        catch (Exception error) when (Sockets.IsFailure(error) || error is OperationCanceledException)
        {
            clock.Dispose();
            feed.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new LslException(
                deadline.IsCancellationRequested ? $"No answer from TCP {endPoint}; a firewall may be blocking it." : error.Message, error);
        }
    }

    public int Pull<T>(Span<T> values, Span<double> stamps) where T : unmanaged, INumberBase<T>
    {
        ArgumentOutOfRangeException.ThrowIfZero(stamps.Length);
        SampleValues.Check(info, text: false, values.Length, stamps.Length);
        try
        {
            var count = decoder.Read(values, stamps);
            return EndsInFarewell(stamps[..count]) ? count - 1 : count;
        }
        catch (Exception error) when (Sockets.IsFailure(error))
        {
            return _disposed ? 0 : throw Lost(error);
        }
    }

    public bool PullText(Span<string> values, out double stamp)
    {
        SampleValues.Check(info, text: true, values.Length, 1);
        try
        {
            return decoder.ReadText(values, out stamp) && !EndsInFarewell([stamp]);
        }
        catch (Exception error) when (Sockets.IsFailure(error))
        {
            stamp = 0;
            return _disposed ? false : throw Lost(error);
        }
    }

    public void Dispose()
    {
        _disposed = true;
        clock.Dispose();
        socket.Dispose();
    }

    private static LslException Lost(Exception error) => new(error.GetBaseException().Message, error);

    private static StreamInfo Describe(StreamInfo found, IPEndPoint endPoint, CancellationToken deadline)
    {
        using var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        using var abort = deadline.Register(socket.Dispose);
        var info = StreamInfoXml.Parse(
            Ask(socket, endPoint, WireText.Lines(OutletServer.FullInfoCommand), LslLimits.LineBytes).ReadDocument());
        return info.Uid == found.Uid
            ? info with { Address = found.Address }
            : throw new LslException("Another stream has taken this one's port.");
    }

    private static WireReader Ask(Socket socket, IPEndPoint endPoint, byte[] request, int capacity)
    {
        socket.Connect(endPoint);
        var stream = new NetworkStream(socket);
        stream.Write(request);
        return new WireReader(stream, capacity);
    }

    private bool EndsInFarewell(ReadOnlySpan<double> stamps)
    {
        if (!_farewell.MayEnd(stamps, ClockOffset) || decoder.HasMore)
            return false;

        var settled = LslClock.Now + Farewell.Settling.TotalSeconds;
        for (var (pause, turn) = (Farewell.Settling, 0); !socket.Poll(pause, SelectMode.SelectRead); turn++)
        {
            // An outlet that never answers probes can only be waited for.
            if (ClockOffset is null || clock.HasAnsweredSince(settled))
                return false;
            clock.Ask();
            pause = TimeSpan.FromMilliseconds(2 << Math.Min(turn, 7));
        }

        return HasLeftOutLastSample = socket.Available == 0;
    }
}
