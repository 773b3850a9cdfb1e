using System.Net;

namespace StreamAverager.Monitor;

/// <summary>What can be chosen about the monitor. Not a record, whose text would show the token.</summary>
internal sealed class MonitorSettings(IPEndPoint address, string? token = null)
{
    public const string TokenVariable = "STREAMAVG_MONITOR_TOKEN";

    private const int ShortestToken = 16;

    public IPEndPoint Address => address;

    /// <summary>What every request must carry; null if nothing.</summary>
    public string? Token { get; } = Checked(token?.Trim() is { Length: > 0 } given ? given : null, address);

    /// <summary>Whether any free port will do when the one asked for is taken.</summary>
    public bool MayMove { get; init; }

    public LocsFile? Locs { get; init; }

    /// <summary>Where averages are saved that no writer of the graph keeps.</summary>
    public string Folder { get; init; } = "results";

    /// <summary>The sink that the run's log must write to.</summary>
    public RecentWarnings Warnings { get; init; } = new(entry => entry.MessageTemplate.Text);

    private static string? Checked(string? token, IPEndPoint address) => token switch
    {
        null when !IPAddress.IsLoopback(address.Address) => throw new InputException(
            $"Other machines can reach {address}, so the monitor needs a token. Set the environment variable {TokenVariable} to a secret."),
        not null when token.Length < ShortestToken || !token.All(letter => letter is > ' ' and <= '~') => throw new InputException(
            Invariant($"{TokenVariable} must be at least {ShortestToken} ASCII characters without spaces.")),
        _ => token,
    };
}
