using System.Net;
using System.Net.Sockets;

namespace StreamAverager.Lsl;

/// <summary>Where to look for streams and where to listen. The defaults are liblsl's.</summary>
public sealed record LslConfig
{
    /// <summary>Keeps discovery and data on this machine.</summary>
    public static LslConfig Loopback { get; } = new()
    {
        UseIPv6 = false,
        QueryAddresses = [IPAddress.Loopback],
        TimeToLive = 0,
        ListenAddress = IPAddress.Loopback,
    };

    /// <summary>The file that this was read from, if any.</summary>
    public string? Path { get; init; }

    /// <summary>The UDP port that all outlets share for discovery.</summary>
    public int MulticastPort { get; init; } = 16571;

    /// <summary>The first port that an outlet tries to take.</summary>
    public int BasePort { get; init; } = 16572;

    /// <summary>How many ports, from <see cref="BasePort"/>, outlets try and known peers are asked on.</summary>
    public int PortRange { get; init; } = 32;

    /// <summary>Whether to take any port once the range is full.</summary>
    public bool AllowRandomPorts { get; init; } = true;

    /// <summary>Whether to use IPv4.</summary>
    public bool UseIPv4 { get; init; } = true;

    /// <summary>Whether to use IPv6 where the machine has it.</summary>
    public bool UseIPv6 { get; init; } = true;

    /// <summary>The multicast, broadcast and unicast addresses that queries go to.</summary>
    public IReadOnlyList<IPAddress> QueryAddresses { get; init; } = LslConfigFile.DefaultAddresses;

    /// <summary>How many routers a multicast query may cross.</summary>
    public int TimeToLive { get; init; } = 24;

    /// <summary>The interface that outlets hear multicast on. A loopback address also closes all their ports to other machines.</summary>
    public IPAddress? ListenAddress { get; init; }

    /// <summary>Addresses of the interfaces to multicast on; empty for all.</summary>
    public IReadOnlyList<IPAddress> Interfaces { get; init; } = [];

    /// <summary>Hosts that are asked directly, for networks without multicast.</summary>
    public IReadOnlyList<string> KnownPeers { get; init; } = [];

    /// <summary>Only streams of the same session are found.</summary>
    public string SessionId { get; init; } = "default";

    /// <summary>The lines of the file that liblsl programs take differently, so that they and this one may not find each other.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>What to try when no stream answers at all.</summary>
    public string Advice =>
        "No stream answers. Either the sender is not running, or a firewall, VPN or container keeps multicast out; in that case give its "
        + $"address as KnownPeers in lsl_api.cfg. {(Path is null ? "No such file was found" : $"The one in use is {Path}")}.";

    internal IEnumerable<AddressFamily> Families
    {
        get
        {
            if (UseIPv4)
                yield return AddressFamily.InterNetwork;
            if (UseIPv6 && Socket.OSSupportsIPv6)
                yield return AddressFamily.InterNetworkV6;
        }
    }

    /// <summary>Reads the <c>lsl_api.cfg</c> that liblsl would, or gives the defaults if there is none.</summary>
    /// <exception cref="LslException">The file has a mistake, or <c>LSLAPICFG</c> names one that is not there.</exception>
    public static LslConfig Load()
    {
        // liblsl would pass over a missing file, and then multicast on a network that the file was meant to keep it off.
        if (Environment.GetEnvironmentVariable("LSLAPICFG") is { Length: > 0 } chosen)
            return File.Exists(chosen) ? Load(chosen) : throw new LslException($"LSLAPICFG names {chosen}, which is missing. Correct it.");

        var home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile);
        string[] places = ["lsl_api.cfg", System.IO.Path.Combine(home, "lsl_api", "lsl_api.cfg"), "/etc/lsl_api/lsl_api.cfg"];
        return places.FirstOrDefault(File.Exists) is { } found ? Load(found) : new LslConfig();
    }

    /// <summary>Reads one <c>lsl_api.cfg</c>.</summary>
    /// <exception cref="LslException">The file cannot be read or has a mistake.</exception>
    public static LslConfig Load(string path)
    {
        try
        {
            var hasMark = File.ReadAllBytes(path) is [0xEF or 0xFE or 0xFF, ..];
            var config = LslConfigFile.Parse((hasMark ? "\uFEFF" : "") + File.ReadAllText(path));
            return config with
            {
                Path = System.IO.Path.GetFullPath(path),
                Warnings = [.. config.Warnings.Select(text => $"{path}: {text}")]
            };
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new LslException($"{path}: {error.Message}", error);
        }
    }
}
