using System.Collections.Concurrent;
using System.Collections.Immutable;
using System.Net;
using System.Net.Sockets;
using System.Text;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>The TCP side of an outlet: descriptions and feeds, each connection on a thread of its own.</summary>
internal sealed class OutletServer : IDisposable
{
    public const string FullInfoCommand = "LSL:fullinfo";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5), HangUpCheck = TimeSpan.FromSeconds(0.5);

    private readonly StreamInfo _stream;
    private readonly QueryMatcher _matcher;
    private readonly byte[] _shortInfo, _fullInfo;
    private readonly List<Socket> _listeners;
    private readonly ConcurrentDictionary<Socket, Thread> _connections = new();
    private ImmutableArray<ConsumerQueue> _consumers = [];
    private volatile bool _closing;
    private volatile string? _refusal;

    public OutletServer(StreamInfo stream, QueryMatcher matcher, string shortInfo, List<Socket> listeners)
    {
        (_stream, _matcher, _listeners) = (stream, matcher, listeners);
        (_shortInfo, _fullInfo) = (Encoding.UTF8.GetBytes(shortInfo), Encoding.UTF8.GetBytes(StreamInfoXml.FormatForWire(stream)));
        foreach (var listener in listeners)
            _ = AcceptAsync(listener);
    }

    public ImmutableArray<ConsumerQueue> Consumers => _consumers;

    public string? Refusal => _refusal;

    public void Dispose()
    {
        _closing = true;
        _listeners.ForEach(listener => listener.Dispose());
        foreach (var consumer in _consumers)
            consumer.Close();

        var deadline = LslClock.Now + ConsumerQueue.BurstSeconds;
        foreach (var (socket, thread) in _connections)
        {
            if (thread.IsAlive)
                thread.Join(TimeSpan.FromSeconds(Math.Max(deadline - LslClock.Now, 0)));
            socket.Dispose();
        }
    }

    private async Task AcceptAsync(Socket listener)
    {
        while (!_closing)
        {
            try
            {
                Admit(await listener.AcceptAsync().ConfigureAwait(false));
            }
            catch (Exception error) when (Sockets.IsFailure(error))
            {
                // Out of handles, for instance, which retrying at once would not cure.
                await Task.Delay(HangUpCheck).ConfigureAwait(false);
            }
        }
    }

    private void Admit(Socket socket)
    {
        if (_connections.Count >= LslLimits.Connections)
        {
            socket.Dispose();
            return;
        }

        var thread = new Thread(() =>
        {
            Sockets.Attempt(() => Serve(socket));
            _connections.TryRemove(socket, out _);
            socket.Dispose();
        });
        (thread.IsBackground, thread.Name) = (true, "LSL consumer");
        _connections[socket] = thread;
        thread.Start();
    }

    private void Serve(Socket socket)
    {
        socket.NoDelay = true;
        socket.KeepAlive();
        using var stream = new NetworkStream(socket);
        using var handshake = new Timer(_ => socket.Dispose(), null, Patience, Timeout.InfiniteTimeSpan);
        var wire = new WireReader(stream);
        var command = wire.ReadLine();
        if (command == FullInfoCommand)
        {
            stream.Write(_fullInfo);
        }
        else if (command == DiscoveryQuery.Command && _matcher.Matches(wire.ReadLine()))
        {
            stream.Write(_shortInfo);
        }
        else if (command.StartsWith(FeedHandshake.Command, StringComparison.Ordinal))
        {
            var (refusal, buffer) = FeedHandshake.ReadRequest(command, wire, _stream);
            handshake.Dispose();
            // A wrong uid is only a consumer that looks for an earlier outlet.
            if (refusal == FeedHandshake.Unsupported)
                _refusal = $"A consumer at {(socket.RemoteEndPoint as IPEndPoint)?.Address} was refused, as it does not ask for LSL "
                    + "protocol 1.10. Update its liblsl, or publish with --lsl native.";
            if (refusal is not null)
                stream.Write(Encoding.UTF8.GetBytes(refusal));
            else if (buffer <= 0)
                stream.Write(FeedHandshake.Answer(_stream).Span);
            else
                Feed(stream, new ConsumerQueue(buffer));
        }
    }

    private void Feed(NetworkStream stream, ConsumerQueue queue)
    {
        // Registered before the answer goes out, so that nothing pushed after the client has it is missed.
        ImmutableInterlocked.Update(ref _consumers, all => all.Add(queue));
        try
        {
            stream.Write(FeedHandshake.Answer(_stream).Span);
            while (!queue.IsFinished)
            {
                if (queue.Take(HangUpCheck) is { } chunk)
                {
                    stream.Write(chunk.Bytes.WrittenSpan);
                    chunk.Release();
                }
                else if (_closing || stream.Socket.Poll(0, SelectMode.SelectRead))
                {
                    // A consumer has nothing more to say, so a readable socket is one that it has closed.
                    return;
                }
            }
        }
        finally
        {
            ImmutableInterlocked.Update(ref _consumers, all => all.Remove(queue));
        }
    }
}
