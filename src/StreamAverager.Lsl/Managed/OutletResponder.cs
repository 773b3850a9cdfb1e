using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>The UDP side of an outlet: it answers discovery queries and clock probes.</summary>
internal sealed class OutletResponder : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly LslConfig _config;
    private readonly List<Socket> _services;
    private readonly List<Socket> _shared = [];
    private readonly Timer? _rejoin;

    public OutletResponder(LslConfig config, QueryMatcher matcher, string shortInfo, List<Socket> services)
    {
        (_config, _services) = (config, services);
        foreach (var service in services)
            Sockets.Attempt(() => _shared.Add(BindShared(service.AddressFamily)));
        foreach (var socket in services.Concat(_shared))
            _ = Sockets.ListenAsync(socket, (text, sender, arrived) => Answer(socket, text, sender, arrived), _stop.Token);

        if (config.QueryAddresses.Any(Sockets.IsMulticast))
        {
            JoinGroups();
            // A cable may be plugged in after the outlet has opened.
            _rejoin = new Timer(_ => JoinGroups(), null, TimeSpan.FromSeconds(5), TimeSpan.FromSeconds(5));
        }

        void Answer(Socket socket, string text, IPEndPoint sender, double arrived)
        {
            if (DiscoveryQuery.Parse(text) is { } query && matcher.Matches(query.Predicate))
                socket.SendTo(query.Reply(shortInfo), new IPEndPoint(sender.Address, query.ReturnPort));
            else if (ClockProbe.Parse(text) is { } probe)
                socket.SendTo(probe.Reply(arrived, LslClock.Now), sender);
        }
    }

    public void Dispose()
    {
        _rejoin?.Dispose();
        _stop.Cancel();
        foreach (var socket in _services.Concat(_shared))
            socket.Dispose();
        _stop.Dispose();
    }

    private Socket BindShared(AddressFamily family)
    {
        var socket = new Socket(family, SocketType.Dgram, ProtocolType.Udp);
        try
        {
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.ReuseAddress, true);
            socket.Bind(new IPEndPoint(Sockets.LocalAddress(_config, family), _config.MulticastPort));
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    private void JoinGroups()
    {
        try
        {
            foreach (var socket in _shared)
                JoinGroups(socket, _config.ListenAddress is { } only && !only.Equals(IPAddress.Any) ? [only] : _config.Interfaces);
        }
        catch (NetworkInformationException)
        {
            // The interfaces changed while they were being listed; the timer will try again.
        }
    }

    private void JoinGroups(Socket socket, IReadOnlyList<IPAddress> interfaces)
    {
        var groups = _config.QueryAddresses.Where(group => group.IsMulticast() && group.AddressFamily == socket.AddressFamily).ToList();
        foreach (var (address, index) in Sockets.Interfaces(socket.AddressFamily, interfaces))
        {
            foreach (var group in groups)
            {
                Sockets.Attempt(() =>
                {
                    if (socket.AddressFamily == AddressFamily.InterNetwork)
                        socket.SetSocketOption(SocketOptionLevel.IP, SocketOptionName.AddMembership, new MulticastOption(group, address));
                    else
                        socket.SetSocketOption(
                            SocketOptionLevel.IPv6, SocketOptionName.AddMembership, new IPv6MulticastOption(group, index));
                });
            }
        }
    }
}
