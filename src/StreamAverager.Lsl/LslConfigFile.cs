using System.Globalization;
using System.Net;

namespace StreamAverager.Lsl;

/// <summary>Reads the INI text of an <c>lsl_api.cfg</c>. Keys that only tune liblsl are passed over.</summary>
internal sealed class LslConfigFile
{
    private const string DefaultGroup = "113D:6FDD:2C17:A643:FFE2:1BD1:3CD2";
    private const int SiteScope = 2;

    // Each scope adds its addresses to those of the ones before it.
    private static readonly (string Name, int TimeToLive, string Addresses, string? IPv6Prefix)[] Scopes =
    [
        ("machine", 0, "127.0.0.1", null),
        ("link", 1, "255.255.255.255, 224.0.0.1, 224.0.0.183", "FF02"),
        ("site", 24, "239.255.172.215", "FF05"),
        ("organization", 32, "", "FF08"),
        ("global", 255, "", "FF0E"),
    ];

    private readonly Dictionary<string, (string Value, int Line)> _entries = new(StringComparer.OrdinalIgnoreCase);

    public static IReadOnlyList<IPAddress> DefaultAddresses { get; } = new LslConfigFile().AddressesWithin(SiteScope);

    public static LslConfig Parse(string text)
    {
        var file = new LslConfigFile();
        var section = "";
        foreach (var (index, raw) in text.TrimStart('\uFEFF').ReplaceLineEndings("\n").Split('\n').Index())
        {
            var line = raw.Split(';')[0].Trim();
            if (line is "" or ['#', ..])
                continue;
            if (line is ['[', ..] && line.IndexOf(']') is > 0 and var end)
                section = line[1..end].Trim();
            else if (line.Split('=', 2, StringSplitOptions.TrimEntries) is [var key, var value])
                file._entries[$"{section}.{key}"] = (value, index + 1);
            else
                throw new LslException(Invariant($"line {index + 1} should be [section] or key = value, but is '{line}'."));
        }

        return file.ToConfig() with { Warnings = LiblslReading.Warnings(text) };
    }

    private LslConfig ToConfig()
    {
        var defaults = new LslConfig();
        var scope = Choice("multicast.ResolveScope", [.. Scopes.Select(scope => scope.Name)]) ?? SiteScope;
        var ipv6 = Choice("ports.IPv6", ["disable", "disabled", "allow", "allowed", "force", "forced"]) / 2 ?? 1;
        var basePort = Number("ports.BasePort", 1, IPEndPoint.MaxPort - defaults.PortRange) ?? defaults.BasePort;
        return new LslConfig
        {
            MulticastPort = Number("ports.MulticastPort", 1, IPEndPoint.MaxPort) ?? defaults.MulticastPort,
            BasePort = basePort,
            PortRange = Number("ports.PortRange", 1, IPEndPoint.MaxPort - basePort) ?? defaults.PortRange,
            AllowRandomPorts = Choice("ports.AllowRandomPorts", ["0", "false", "1", "true"], LeadingNumber) is null or > 1,
            UseIPv4 = ipv6 < 2,
            UseIPv6 = ipv6 > 0,
            QueryAddresses = Addresses("multicast.AddressesOverride") is [_, ..] chosen ? chosen : AddressesWithin(scope),
            TimeToLive = Number("multicast.TTLOverride", -1, 255) is >= 0 and var hops ? hops : Scopes[scope].TimeToLive,
            ListenAddress = Addresses("multicast.ListenAddress").FirstOrDefault(),
            Interfaces = Addresses("multicast.Interfaces"),
            KnownPeers = Items(Text("lab.KnownPeers") ?? ""),
            SessionId = Text("lab.SessionID") ?? defaults.SessionId,
        };
    }

    private IPAddress[] AddressesWithin(int scope) =>
    [
        .. Scopes[..(scope + 1)].SelectMany(each => Addresses($"multicast.{each.Name}Addresses", each.Addresses)),
        .. from each in Scopes[1..(scope + 1)]
           select Address("multicast.IPv6MulticastGroup", $"{each.IPv6Prefix}:{Text("multicast.IPv6MulticastGroup") ?? DefaultGroup}"),
    ];

    private string? Text(string key) => _entries.TryGetValue(key, out var entry) && entry.Value is not "" ? entry.Value : null;

    private static string[] Items(string list) =>
        list.Trim('{', '}').Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private IPAddress[] Addresses(string key, string fallback = "") => [.. Items(Text(key) ?? fallback).Select(item => Address(key, item))];

    private IPAddress Address(string key, string text) =>
        IPAddress.TryParse(text, out var address) ? address : throw Mistake(key, "made of IP addresses");

    private int? Number(string key, int least, int most) =>
        Text(key) is not { } text ? null
        : int.TryParse(LeadingNumber(text), CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number
        : throw Mistake(key, Invariant($"a whole number from {least} to {most}"));

    // liblsl passes over whatever follows a number.
    private static string LeadingNumber(string text) =>
        text.TakeWhile(c => char.IsAsciiDigit(c) || c is '+' or '-').Count() is > 0 and var end ? text[..end] : text;

    private int? Choice(string key, string[] choices, Func<string, string>? trim = null) =>
        Text(key) is not { } text ? null
        : Array.IndexOf(choices, (trim?.Invoke(text) ?? text).ToLowerInvariant()) is >= 0 and var index ? index
        : throw Mistake(key, $"one of {string.Join(", ", choices)}");

    private LslException Mistake(string key, string expected) =>
        new(Invariant($"line {_entries[key].Line}: {key} must be {expected}, but is '{_entries[key].Value}'."));
}
