using System.Net;
using Serilog.Core;

namespace StreamAverager.Monitor;

/// <summary>What can be chosen about the monitor. Not a record, whose text would show the token.</summary>
public sealed class MonitorSettings(IPEndPoint address, string? token = null)
{
    /// <summary>The environment variable that holds the token.</summary>
    public const string TokenVariable = "STREAMAVG_MONITOR_TOKEN";

    private const int ShortestToken = 16;

    internal IPEndPoint Address => address;

    /// <summary>What every request must carry; null if nothing.</summary>
    internal string? Token { get; } = Checked(token?.Trim() is { Length: > 0 } given ? given : null, address);

    /// <summary>Whether any free port will do when the one asked for is taken.</summary>
    public bool MayMove { get; init; }

    /// <summary>Electrode positions for the scalp maps.</summary>
    public LocsFile? Locs { get; init; }

    /// <summary>The sink that the run's log must write to.</summary>
    public ILogEventSink Warnings => Recent;

    internal RecentWarnings Recent { get; } = new();

    private static string? Checked(string? token, IPEndPoint address) => token switch
    {
        null when !IPAddress.IsLoopback(address.Address) => throw new InputException(
            $"Other machines can reach {address}, so the monitor needs a token. Set the environment variable {TokenVariable} to a secret."),
        not null when token.Length < ShortestToken || !token.All(letter => letter is > ' ' and <= '~') => throw new InputException(
            Invariant($"{TokenVariable} must be at least {ShortestToken} ASCII characters without spaces.")),
        _ => token,
    };
}
