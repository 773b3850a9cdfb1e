using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace StreamAverager.Monitor;

/// <summary>Keeps out other web sites that the user has open, and strangers on the network.</summary>
internal sealed class RequestGuard(MonitorSettings settings)
{
    /// <summary>Null if the request may go on.</summary>
    public Refusal? Check(HttpRequest request)
    {
        // A site can point its own name at this machine, and is then of the same origin. Only the Host header gives it away.
        if (!IsOurs(request.Host.Host))
            return new(StatusCodes.Status403Forbidden, "The Host header does not name this machine. Use its IP address.");
        if (request.Headers.Origin is { Count: > 0 } origin && !IsSame(origin, $"http://{request.Host.Value}"))
            return new(StatusCodes.Status403Forbidden, "Pages from other origins may not use the monitor.");
        if (settings.Token is { } token && request.Path != "/healthz" && !Carries(request, token))
            return new(StatusCodes.Status401Unauthorized, "Give the token as a bearer token, or as the password with any user name.");
        return null;
    }

    private static bool IsSame(string? one, string other) => other.Equals(one, StringComparison.OrdinalIgnoreCase);

    private static bool Carries(HttpRequest request, string token)
    {
        var given = request.Headers.Authorization.ToString().Split(' ', 2, StringSplitOptions.TrimEntries) switch
        {
            [var scheme, var bearer] when IsSame(scheme, "Bearer") => bearer,
            [var scheme, var basic] when IsSame(scheme, "Basic") => PasswordOf(basic),
            _ => "",
        };
        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token));
    }

    private static string PasswordOf(string credentials)
    {
        var bytes = new byte[credentials.Length];
        return Convert.TryFromBase64String(credentials, bytes, out var length)
            ? Encoding.UTF8.GetString(bytes, 0, length).Split(':', 2)[^1]
            : "";
    }

    // Behind a container's port mapping the address is not one that we know, so beyond loopback any literal address passes.
    private bool IsOurs(string host)
    {
        var isOpen = !IPAddress.IsLoopback(settings.Address.Address);
        return IPAddress.TryParse(host, out var address)
            ? isOpen || IPAddress.IsLoopback(address)
            : IsSame(host, "localhost") || (isOpen && (IsSame(host, Dns.GetHostName()) || IsSame(host, Dns.GetHostName() + ".local")));
    }
}

/// <summary>An answer that says no, and why.</summary>
internal sealed record Refusal(int Status, string Reason);
