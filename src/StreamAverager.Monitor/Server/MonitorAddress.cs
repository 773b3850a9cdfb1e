using System.Globalization;
using System.Net;

namespace StreamAverager.Monitor;

/// <summary>Where the monitor listens.</summary>
internal static class MonitorAddress
{
    public const int DefaultPort = 8642;

    /// <summary>Reads HOST:PORT, of which either may be left out. Port 0 is any free one.</summary>
    /// <exception cref="InputException">It is something else.</exception>
    public static IPEndPoint Parse(string? text)
    {
        var (host, port) = (text ?? "") switch
        {
            var all when all.All(char.IsAsciiDigit) => ("", all),
            var all when all.LastIndexOf(':') is var colon && colon > all.LastIndexOf(']') => (all[..colon], all[(colon + 1)..]),
            var all => (all, ""),
        };
        var address = host.ToLowerInvariant() is "" or "localhost" ? IPAddress.Loopback : IPAddress.TryParse(host, out var ip) ? ip : null;
        ushort number = DefaultPort;
        return address is not null && (port is "" || ushort.TryParse(port, NumberStyles.None, CultureInfo.InvariantCulture, out number))
            ? new IPEndPoint(address, number)
            : throw new InputException(
                $"--monitor takes a port, or an IP address and a port such as 127.0.0.1:8642, not '{text}'. Put the graph before it.");
    }
}
