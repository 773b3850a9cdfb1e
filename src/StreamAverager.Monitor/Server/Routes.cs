using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace StreamAverager.Monitor;

/// <summary>Answers each request.</summary>
internal sealed class Routes(IRunningGraph run, MonitorSettings settings)
{
    // plotly.js writes style attributes, and makes its image exports through data and blob addresses.
    private const string Policy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private const int LongestChange = 64 << 10, MostColumns = 20_000;

    private static readonly Refusal NeedsSession = new(
        StatusCodes.Status409Conflict,
        "Retuning needs a live session, whose recording is averaged anew. Start the run with --session DIR.");

    private const double UnwritableSeconds = 5;

    private static readonly TimeSpan HealthPatience = TimeSpan.FromSeconds(5);

    private readonly RequestGuard _guard = new(settings);
    private readonly Retuning _retuning = new();

    public async Task AnswerAsync(HttpContext http)
    {
        var headers = http.Response.Headers;
        (headers.ContentSecurityPolicy, headers.XContentTypeOptions, headers.CacheControl) = (Policy, "nosniff", "no-store");
        try
        {
            await (_guard.Check(http.Request) is { } refusal ? RefuseAsync(http, refusal) : RouteAsync(http));
        }
        catch (InputException mistake)
        {
            await RefuseAsync(http, new(StatusCodes.Status400BadRequest, mistake.Message));
        }
        catch (Exception error) when (!http.RequestAborted.IsCancellationRequested && !http.Response.HasStarted)
        {
            run.Log.Error(Files.IsFailure(error) ? null : error, "The monitor could not answer: {Cause:l}", error.Message);
            await RefuseAsync(http, new(StatusCodes.Status500InternalServerError, error.Message));
        }
    }

    private static Task RefuseAsync(HttpContext http, Refusal refusal)
    {
        http.Response.StatusCode = refusal.Status;
        if (refusal.Status == StatusCodes.Status401Unauthorized)
            http.Response.Headers.WWWAuthenticate = "Basic realm=\"StreamAverager\"";
        return SendAsync(http, new { Error = refusal.Reason });
    }

    private static Task SendAsync<T>(HttpContext http, T answer) => http.Response.WriteAsJsonAsync(answer, Json.Plain);

    private static Task SendTextAsync(HttpContext http, string text, string type = "text/plain; charset=utf-8")
    {
        http.Response.ContentType = type;
        return http.Response.WriteAsync(text);
    }

    private static JsonSerializerOptions EncodingOf(HttpContext http) => (string?)http.Request.Query["encoding"] switch
    {
        null => Json.Plain,
        "base64" => Json.Packed,
        var other => throw new InputException($"'encoding' can only be base64, not '{other}'."),
    };

    private static double NumberOf(HttpContext http, string name, double fallback, double least, double most) =>
        (string?)http.Request.Query[name] is not { } text ? fallback
        : Numbers.TryParse(text, decimalComma: false, out var number) && number >= least && number <= most ? number
        : throw new InputException(Invariant($"'{name}' must be a number from {least} to {most}, not '{text}'."));

    private static async Task SendAssetAsync(HttpContext http, string name)
    {
        await using var asset = Assets.Open(name);
        if (asset is null)
        {
            await RefuseAsync(http, new(
                StatusCodes.Status404NotFound,
                    "Under /api/ there are status, averages, channels, signal, trials, settings, reset and save."));
            return;
        }

        http.Response.ContentType = Assets.TypeOf(name);
        await asset.CopyToAsync(http.Response.Body, http.RequestAborted);
    }

    private async Task RouteAsync(HttpContext http)
    {
        var path = http.Request.Path.Value ?? "";
        string[] methods = path switch
        {
            "/api/reset" or "/api/save" => [HttpMethods.Post],
            "/api/settings" => [HttpMethods.Get, HttpMethods.Post],
            _ => [HttpMethods.Get],
        };
        if (!methods.Contains(http.Request.Method))
        {
            http.Response.Headers.Allow = string.Join(", ", methods);
            await RefuseAsync(http, new(StatusCodes.Status405MethodNotAllowed, $"Use {string.Join(" or ", methods)} here."));
            return;
        }

        await (path switch
        {
            "/api/status" => SendAsync(http, await StatusAsync(wholeRun: false)),
            "/api/averages" => SendAveragesAsync(http),
            "/api/channels" => SendChannelsAsync(http),
            "/api/signal" => SendSignalAsync(http),
            "/api/trials" => SendTrialsAsync(http),
            "/api/settings" => run.Retuner is not { } retuner ? RefuseAsync(http, NeedsSession)
                : HttpMethods.IsPost(http.Request.Method) ? RetuneAsync(http, retuner)
                : SendAsync(http, new { Settings = TunableSetting.AllOf(retuner.Graph).Select(SettingView.Of) }),
            "/api/reset" => SendAsync(http, new { Files = await run.ResetAsync() }),
            "/api/save" => SendAsync(http, new { Files = await run.SaveAsync() }),
            "/metrics" => SendTextAsync(http, Metrics.Of(await StatusAsync(wholeRun: true)), Metrics.ContentType),
            "/healthz" => SendHealthAsync(http),
            _ => SendAssetAsync(http, path is "/" ? "monitor.html" : path.TrimStart('/')),
        });
    }

    private async Task<StatusView> StatusAsync(bool wholeRun)
    {
        // Read first, so that a change counts only in a status that is already the new graph's.
        var retuning = run.Retuner is null ? null : _retuning.View;
        var status = await run.StatusAsync();
        return StatusView.Of(status, wholeRun ? status.Accounts : status.AccountsSinceReset, settings.Recent) with { Retuning = retuning };
    }

    private AveragesView View(ResultsLook look, string[] channels)
    {
        var view = AveragesView.Of(look.Box, look.Set, Montage.Of([.. look.Layout.Labels], settings.Locs, look.Stream));
        try
        {
            return channels is [] ? view : view.Only([.. channels.Select(channel => look.Layout.IndexOf(channel, "channel"))]);
        }
        catch (SettingException missing)
        {
            throw new InputException($"{look.Box}: {missing.Message}", missing);
        }
    }

    private async Task SendAveragesAsync(HttpContext http)
    {
        var (query, json) = (http.Request.Query, EncodingOf(http));
        using var look = await run.LookAsync(query["box"]);
        await (look is null
            ? RefuseAsync(http, new(StatusCodes.Status409Conflict, "There are no averages yet, because no stream has been found."))
            : http.Response.WriteAsJsonAsync(View(look, [.. query["channel"].OfType<string>()]), json));
    }

    private async Task SendChannelsAsync(HttpContext http) =>
        await SendAsync(
            http, new { Channels = (await run.StatusAsync()).Sources.SelectMany(each => ChannelView.AllOf(each, settings.Locs)) });

    private async Task SendSignalAsync(HttpContext http)
    {
        var (seconds, columns) =
            (NumberOf(http, "seconds", 10, 0.1, SignalLook.MostSeconds), NumberOf(http, "columns", 1000, 1, MostColumns));
        var json = EncodingOf(http);
        await (await run.SignalAsync(http.Request.Query["box"], seconds, (int)columns) is { } look
            ? http.Response.WriteAsJsonAsync(SignalView.Of(look), json)
            : RefuseAsync(http, new(StatusCodes.Status409Conflict, "There is no signal yet, because no stream has been found.")));
    }

    private async Task SendTrialsAsync(HttpContext http)
    {
        // The page only prefers a channel, since a change of settings may have taken it away.
        var (query, json) = (http.Request.Query, EncodingOf(http));
        var wanted = (string?)query["channel"];
        var look = await run.TrialsAsync(query["box"], wanted ?? query["prefer"]);
        if (wanted is not null && look.Channel?.Label.Equals(wanted, StringComparison.OrdinalIgnoreCase) == false)
            throw new InputException($"{look.Box}: there is no channel '{wanted}'. The epochs have {Spelling.List(look.Channels)}.");
        await http.Response.WriteAsJsonAsync(SingleTrialsView.Of(look), json);
    }

    private async Task RetuneAsync(HttpContext http, IRetuner retuner)
    {
        var body = new byte[LongestChange + 1];
        var length = await http.Request.Body.ReadAtLeastAsync(body, body.Length, throwOnEndOfStream: false, http.RequestAborted);
        if (length > LongestChange)
            await RefuseAsync(http, new(StatusCodes.Status413PayloadTooLarge, Invariant($"A change may have {LongestChange:N0} bytes.")));
        else if (await _retuning.ApplyAsync(retuner, Retuning.Parse(body.AsMemory(0, length))) is { } retuned)
            await SendAsync(http, retuned);
        else
            await RefuseAsync(http, new(StatusCodes.Status409Conflict, "Another change is under way. Send this one when it is done."));
    }

    private async Task SendHealthAsync(HttpContext http)
    {
        // Asking a stuck pipeline blocks once its inbox is full.
        var status = Task.Run(run.StatusAsync);
        await ((Task)status).WaitAsync(HealthPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var health = !status.IsCompleted ? "stalled"
            : (await status).Boxes.Any(box => box.Failure is not null) ? "failed"
            : (await status).Unwritable.Any(file => file.Seconds > UnwritableSeconds) ? "unwritable" : "ok";
        http.Response.StatusCode = health is "ok" ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        await SendTextAsync(http, health + "\n");
    }
}
