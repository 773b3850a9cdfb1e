using Microsoft.AspNetCore.Http;

namespace StreamAverager.Monitor;

/// <summary>Answers each request.</summary>
internal sealed class Routes(IRunningGraph run, MonitorSettings settings)
{
    // plotly.js writes style attributes, and makes its image exports through data and blob addresses.
    private const string Policy = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    private static readonly TimeSpan HealthPatience = TimeSpan.FromSeconds(5);

    private readonly RequestGuard _guard = new(settings);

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

    private static async Task SendAssetAsync(HttpContext http, string name)
    {
        await using var asset = Assets.Open(name);
        if (asset is null)
        {
            await RefuseAsync(http, new(StatusCodes.Status404NotFound, "Under /api/ there are status, averages, reset and save."));
            return;
        }

        http.Response.ContentType = Assets.TypeOf(name);
        await asset.CopyToAsync(http.Response.Body, http.RequestAborted);
    }

    private async Task RouteAsync(HttpContext http)
    {
        var path = http.Request.Path.Value ?? "";
        var method = path is "/api/reset" or "/api/save" ? HttpMethods.Post : HttpMethods.Get;
        if (http.Request.Method != method)
        {
            http.Response.Headers.Allow = method;
            await RefuseAsync(http, new(StatusCodes.Status405MethodNotAllowed, $"Use {method} here."));
            return;
        }

        await (path switch
        {
            "/api/status" => SendAsync(http, await StatusAsync(wholeRun: false)),
            "/api/averages" => SendAveragesAsync(http),
            "/api/reset" => SendAsync(http, new { Files = await run.ResetAsync() }),
            "/api/save" => SendAsync(http, new { Files = await run.SaveAsync() }),
            "/metrics" => SendTextAsync(http, Metrics.Of(await StatusAsync(wholeRun: true)), Metrics.ContentType),
            "/healthz" => SendHealthAsync(http),
            _ => SendAssetAsync(http, path is "/" ? "monitor.html" : path.TrimStart('/')),
        });
    }

    private async Task<StatusView> StatusAsync(bool wholeRun)
    {
        var status = await run.StatusAsync();
        return StatusView.Of(status, wholeRun ? status.Accounts : status.AccountsSinceReset, settings.Recent);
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
        var query = http.Request.Query;
        var json = (string?)query["encoding"] switch
        {
            null => Json.Plain,
            "base64" => Json.Packed,
            var other => throw new InputException($"'encoding' can only be base64, not '{other}'."),
        };
        using var look = await run.LookAsync(query["box"]);
        await (look is null
            ? RefuseAsync(http, new(StatusCodes.Status409Conflict, "There are no averages yet, because no stream has been found."))
            : http.Response.WriteAsJsonAsync(View(look, [.. query["channel"].OfType<string>()]), json));
    }

    private async Task SendHealthAsync(HttpContext http)
    {
        // Asking a stuck pipeline blocks once its inbox is full.
        var status = Task.Run(run.StatusAsync);
        await ((Task)status).WaitAsync(HealthPatience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var health = !status.IsCompleted ? "stalled" : (await status).Boxes.Any(box => box.Failure is not null) ? "failed" : "ok";
        http.Response.StatusCode = health is "ok" ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
        await SendTextAsync(http, health + "\n");
    }
}
