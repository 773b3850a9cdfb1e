using System.Collections.Concurrent;
using System.Text.Json;
using Microsoft.Playwright;

namespace StreamAverager.Tests;

/// <summary>A Chromium that is installed on this machine, and that can look up no name.</summary>
internal sealed class Browser(IPlaywright driver, IBrowser chromium) : IAsyncDisposable
{
    private static readonly string[] UsualPlaces = ["/usr/bin/chromium", "/usr/bin/chromium-browser", "/usr/bin/google-chrome"];

    private static readonly string[] Offline =
    [
        "--disable-background-networking", "--disable-component-update", "--no-proxy-server",
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    public static async Task<Browser> LaunchAsync()
    {
        var program = Array.Find([Environment.GetEnvironmentVariable("CHROMIUM"), .. UsualPlaces], File.Exists);
        if (program is null)
            Places.Missing("There is no Chromium. Install it, or set CHROMIUM to the path of Chromium, Chrome or Edge.");
        Assertions.SetDefaultExpectTimeout((float)Wait.Patience.TotalMilliseconds);
        var driver = await Playwright.CreateAsync();
        return new Browser(driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Offline }));
    }

    public async Task<Tab> OpenAsync(Uri address)
    {
        var page = await chromium.NewPageAsync(new() { ViewportSize = new() { Width = 1366, Height = 768 } });
        page.SetDefaultTimeout((float)Wait.Patience.TotalMilliseconds);
        var tab = new Tab(page, address);
        await page.GotoAsync(address.AbsoluteUri);
        return tab;
    }

    public async ValueTask DisposeAsync()
    {
        await chromium.DisposeAsync();
        driver.Dispose();
    }
}

/// <summary>A page that is watched for console errors and for requests to anywhere else.</summary>
internal sealed class Tab : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = new();

    public Tab(IPage page, Uri home)
    {
        Page = page;
        page.PageError += (_, error) => _faults.Enqueue(error);
        page.Console += (_, message) => Note(message.Type is "error", message.Text);
        page.Request += (_, request) => Note(!IsOwn(request.Url), $"A request for {request.Url}");

        bool IsOwn(string url) => url.Split(':')[0] is "data" or "blob"
            || url.StartsWith(home.IsFile ? home.AbsoluteUri : new Uri(home, "/").AbsoluteUri, StringComparison.Ordinal);
    }

    public IPage Page { get; }

    public IReadOnlyCollection<string> Faults => _faults;

    public ILocator Control(string label) => Page.GetByLabel(label, new() { Exact = true });

    public Task SeesAsync(string selector, string text) => Assertions.Expect(Page.Locator(selector).First).ToContainTextAsync(text);

    /// <summary>The heights of the named traces of a figure, by name.</summary>
    public async Task<Dictionary<string, double[]>> TracesAsync(string figure) => JsonSerializer.Deserialize<Dictionary<string, double[]>>(
        await AskAsync(figure, "Object.fromEntries(plot.data.filter(trace => trace.name).map(trace => [trace.name, [...trace.y]]))"))!;

    /// <summary>An expression of <c>plot</c>, plotly's element of a figure, as JSON.</summary>
    public Task<string> AskAsync(string figure, string expression) =>
        Page.Locator($"#{figure} .js-plotly-plot").EvaluateAsync<string>($"plot => JSON.stringify({expression})");

    public async ValueTask DisposeAsync() => await Page.Context.DisposeAsync();

    private void Note(bool isFault, string what)
    {
        if (isFault)
            _faults.Enqueue(what);
    }
}
