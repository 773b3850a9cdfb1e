using System.Globalization;
using System.Net;

namespace StreamAverager.Monitor;

/// <summary>Where the monitor listens.</summary>
public static class MonitorAddress
{
    private const int DefaultPort = 8642;

    /// <summary>A port on loopback.</summary>
    public static IPEndPoint Default => new(IPAddress.Loopback, DefaultPort);

    /// <summary>Reads HOST:PORT, of which either may be left out. Port 0 is any free one.</summary>
    /// <returns>Null if it is something else.</returns>
    public static IPEndPoint? Parse(string? text)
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
            : null;
    }
}
