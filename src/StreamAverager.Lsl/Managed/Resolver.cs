using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>One search for streams: it repeats a query and gathers the replies.</summary>
internal sealed class Resolver(LslConfig config, StreamQuery query)
{
    private static readonly TimeSpan Repeat = TimeSpan.FromSeconds(0.5);

    private readonly ConcurrentDictionary<string, StreamInfo> _found = new();

    // Datagrams for a machine that is off wait in their socket's buffer, and must not use up the room of those for others.
    private readonly ConcurrentDictionary<IPAddress, Lazy<Socket>> _senders = new();

    public async Task<IReadOnlyList<StreamInfo>> RunAsync(TimeSpan wait, CancellationToken cancellation)
    {
        // From the top of the range, which leaves the bottom to outlets.
        var sockets = Sockets.InEachFamily(config, family => Sockets.BindInRange(config, family, SocketType.Dgram, fromTop: true));
        using var done = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var searches = sockets.ConvertAll(socket => SearchAsync(socket, done.Token));
        done.CancelAfter(wait);
        await Task.WhenAll(searches).ConfigureAwait(false);
        foreach (var sender in _senders.Values)
            Sockets.Attempt(() => sender.Value.Dispose());
        cancellation.ThrowIfCancellationRequested();
        var byName = _found.Values.OrderBy(stream => stream.Name, StringComparer.Ordinal);
        return [.. byName.ThenBy(stream => stream.Hostname, StringComparer.Ordinal)];
    }

    private async Task SearchAsync(Socket socket, CancellationToken done)
    {
        using var owned = socket;
        socket.Blocking = false;
        var question = new DiscoveryQuery(query.ToPredicate(config.SessionId), socket.Port(), Invariant($"{Random.Shared.NextInt64()}"));
        var listening = Sockets.ListenAsync(socket, (text, sender, _) => Note(question.ParseReply(text), sender.Address), done);
        var packet = question.ToBytes();
        while (!done.IsCancellationRequested)
        {
            foreach (var address in config.QueryAddresses.Where(address => address.AddressFamily == socket.AddressFamily))
                Ask(socket, packet, address);
            await Task.WhenAll(config.KnownPeers.Select(peer => AskPeerAsync(socket, packet, peer, done)).Append(Task.Delay(Repeat, done)))
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await listening.ConfigureAwait(false);
    }

    private void Note(StreamInfo? stream, IPAddress sender)
    {
        if (stream is null || stream.Uid is "" || !query.Matches(stream) || _found.Count >= LslLimits.StreamsFound)
            return;

        // One outlet answers on several paths, of which loopback and then IPv4 are the surest.
        stream = stream with { Address = sender };
        _found.AddOrUpdate(stream.Uid, stream, (_, known) => Rank(sender) > Rank(known.Address!) ? stream : known);

        static int Rank(IPAddress address) =>
            (IPAddress.IsLoopback(address) ? 2 : 0) + (address.AddressFamily == AddressFamily.InterNetwork ? 1 : 0);
    }

    // A name that does not resolve faults this task alone, and is tried again with the next query.
    private async Task AskPeerAsync(Socket socket, byte[] packet, string peer, CancellationToken done)
    {
        var addresses = IPAddress.TryParse(peer, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(peer, done).WaitAsync(done).ConfigureAwait(false);
        foreach (var address in addresses.Where(address => address.AddressFamily == socket.AddressFamily).Except(config.QueryAddresses))
            Ask(socket, packet, address);
    }

    private void Ask(Socket socket, byte[] packet, IPAddress address)
    {
        if (address.IsMulticast())
        {
            Multicast(socket, packet, new IPEndPoint(address, config.MulticastPort));
            return;
        }

        if (address.Equals(IPAddress.Broadcast))
        {
            socket.EnableBroadcast = true;
            Sockets.Attempt(() => socket.SendTo(packet, new IPEndPoint(address, config.MulticastPort)));
            return;
        }

        // A node that listens on loopback alone has no way to other machines, and opens none.
        var isLocal = IPAddress.IsLoopback(address) || IPAddress.IsLoopback(((IPEndPoint)socket.LocalEndPoint!).Address);
        var sender = isLocal ? new(socket) : _senders.GetOrAdd(address, peer => new(() => Sockets.Towards(peer)));

        // A unicast to the shared port reaches only one of a machine's outlets, so each is also asked on its own.
        foreach (var port in Enumerable.Range(config.BasePort, config.PortRange).Prepend(config.MulticastPort))
            Sockets.Attempt(() => sender.Value.SendTo(packet, new IPEndPoint(address, port)));
    }

    private void Multicast(Socket socket, byte[] packet, IPEndPoint group)
    {
        var v4 = socket.AddressFamily == AddressFamily.InterNetwork;
        var level = v4 ? SocketOptionLevel.IP : SocketOptionLevel.IPv6;
        foreach (var (address, index) in Sockets.Interfaces(socket.AddressFamily, config.Interfaces))
        {
            Sockets.Attempt(() =>
            {
                socket.SetSocketOption(level, SocketOptionName.MulticastTimeToLive, config.TimeToLive);
                socket.SetSocketOption(
                    level, SocketOptionName.MulticastInterface, v4 ? BitConverter.ToInt32(address.GetAddressBytes()) : index);
                socket.SendTo(packet, group);
            });
        }
    }
}
