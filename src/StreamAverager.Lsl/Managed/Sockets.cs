using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using StreamAverager.Lsl.Wire;

namespace StreamAverager.Lsl.Managed;

/// <summary>Opens sockets where a configuration says, on any operating system.</summary>
internal static class Sockets
{
    public const int LargestDatagram = 65536;

    public static bool IsFailure(Exception error) => error is SocketException or IOException or ObjectDisposedException;

    public static bool IsMulticast(this IPAddress address) =>
        address.IsIPv6Multicast
            || (address.AddressFamily == AddressFamily.InterNetwork && address.GetAddressBytes()[0] is >= 224 and <= 239);

    public static IPAddress LocalAddress(LslConfig config, AddressFamily family) =>
        config.ListenAddress is { } address && IPAddress.IsLoopback(address)
            ? family == AddressFamily.InterNetwork ? IPAddress.Loopback : IPAddress.IPv6Loopback
            : family == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any;

    public static int Port(this Socket socket) => ((IPEndPoint)socket.LocalEndPoint!).Port;

    /// <summary>A socket for datagrams to one address. It never blocks, and is open to other machines only if that is one.</summary>
    public static Socket Towards(IPAddress address)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Dgram, ProtocolType.Udp) { Blocking = false };
        var config = IPAddress.IsLoopback(address) ? LslConfig.Loopback : new LslConfig();
        Attempt(() => socket.Bind(new IPEndPoint(LocalAddress(config, address.AddressFamily), 0)));
        return socket;
    }

    /// <summary>The ports that some socket of this machine holds on every address.</summary>
    public static IEnumerable<int> HeldOnEveryAddress(SocketType type)
    {
        var machine = IPGlobalProperties.GetIPGlobalProperties();
        return from held in type == SocketType.Stream ? machine.GetActiveTcpListeners() : machine.GetActiveUdpListeners()
               where held.Address.Equals(IPAddress.Any) || held.Address.Equals(IPAddress.IPv6Any)
               select held.Port;
    }

    /// <summary>Takes a free port of the range, which is what labs open in their firewalls. A TCP socket is left listening.</summary>
    public static Socket BindInRange(LslConfig config, AddressFamily family, SocketType type, bool fromTop = false)
    {
        var range = Enumerable.Range(config.BasePort, config.PortRange);
        // Windows lets a socket on loopback take such a port, and with it the local clients of the outlet that holds it.
        if (OperatingSystem.IsWindows() && IPAddress.IsLoopback(LocalAddress(config, family)))
            range = range.Except(HeldOnEveryAddress(type));

        SocketException? failure = null;
        foreach (var port in (fromTop ? range.Reverse() : range).Concat(config.AllowRandomPorts ? [0] : []))
        {
            var socket = new Socket(family, type, type == SocketType.Stream ? ProtocolType.Tcp : ProtocolType.Udp);
            try
            {
                if (OperatingSystem.IsWindows())
                    socket.ExclusiveAddressUse = true;
                socket.Bind(new IPEndPoint(LocalAddress(config, family), port));
                if (type == SocketType.Stream)
                    socket.Listen();
                return socket;
            }
            catch (SocketException error)
            {
                socket.Dispose();
                failure = error;
            }
        }

        throw new LslException(
            Invariant($"No port from {config.BasePort} to {config.BasePort + config.PortRange - 1} could be taken ({failure?.Message}). ")
            + "Close other LSL programs, or raise PortRange in lsl_api.cfg.",
            failure);
    }

    /// <summary>Opens something in each address family. Many machines have IPv6 in name only, so one that works is enough.</summary>
    public static List<T> InEachFamily<T>(LslConfig config, Func<AddressFamily, T> open)
    {
        var opened = new List<T>();
        Exception? failure = null;
        foreach (var family in config.Families)
        {
            try
            {
                opened.Add(open(family));
            }
            catch (Exception error) when (IsFailure(error))
            {
                failure ??= error;
            }
        }

        return opened.Count > 0
            ? opened
            : throw new LslException(failure?.Message ?? "IPv6 is forced, but this machine has none.", failure);
    }

    /// <summary>The addresses of this machine to multicast from, each with its interface's index.</summary>
    public static List<(IPAddress Address, int Index)> Interfaces(AddressFamily family, IReadOnlyList<IPAddress> only) =>
    [
        .. from card in NetworkInterface.GetAllNetworkInterfaces()
           where card.OperationalStatus is OperationalStatus.Up or OperationalStatus.Unknown && card.SupportsMulticast
           let properties = card.GetIPProperties()
           let addresses = properties.UnicastAddresses.Select(unicast => unicast.Address).ToList()
           where only.Count == 0 || addresses.Any(only.Contains)
           let isV4 = family == AddressFamily.InterNetwork
           let own = addresses.FindAll(address => address.AddressFamily == family)
           // An outlet answers to the address that asked, and may have a route to only one of a card's.
           from address in !isV4 ? own.Take(1) : own.Exists(only.Contains) ? own.Where(only.Contains) : own
           select (address, isV4 ? 0 : properties.GetIPv6Properties().Index),
    ];

    /// <summary>Does something that may fail for one address or interface without harming the others.</summary>
    public static void Attempt(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (IsFailure(error))
        {
            // Unreachable networks and interfaces without multicast are everyday conditions.
        }
    }

    /// <summary>Hands each datagram's text, sender and arrival time to <paramref name="handle"/> until stopped.</summary>
    public static async Task ListenAsync(Socket socket, Action<string, IPEndPoint, double> handle, CancellationToken stop)
    {
        var buffer = System.Buffers.ArrayPool<byte>.Shared.Rent(LargestDatagram);
        var anyone = new IPEndPoint(socket.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any, 0);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                var received = await socket.ReceiveFromAsync(buffer, anyone, stop).ConfigureAwait(false);
                var arrived = LslClock.Now;
                var text = LenientText.Encoding.GetString(buffer, 0, received.ReceivedBytes);
                handle(text, (IPEndPoint)received.RemoteEndPoint, arrived);
            }
            catch (Exception error) when (error is OperationCanceledException or ObjectDisposedException)
            {
                break;
            }
            catch (Exception error) when (IsFailure(error))
            {
                // A malformed datagram, or Windows reporting that an earlier one met a closed port.
            }
        }

        System.Buffers.ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Has the system notice, in about twelve seconds, a peer that vanished without hanging up.</summary>
    public static void KeepAlive(this Socket socket) => Attempt(() =>
    {
        socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 2);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 1);
        socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveRetryCount, 10);
    });
}
