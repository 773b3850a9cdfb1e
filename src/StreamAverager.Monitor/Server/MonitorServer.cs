using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace StreamAverager.Monitor;

/// <summary>Serves the page and the API of one run. It works only when asked, so between requests it costs the run nothing.</summary>
public sealed class MonitorServer : IAsyncDisposable
{
    private const int MostConnections = 100;
    private static readonly TimeSpan LastAnswers = TimeSpan.FromSeconds(1);

    private readonly WebApplication _app;

    private MonitorServer(WebApplication app)
    {
        _app = app;
        Address = new Uri(app.Urls.Single().Replace("0.0.0.0:", "127.0.0.1:").Replace("[::]", "[::1]"));
    }

    /// <summary>The address to open on this machine.</summary>
    public Uri Address { get; }

    /// <exception cref="InputException">The address is taken, or is not this machine's.</exception>
    [MethodImpl(MethodImplOptions.NoInlining)] // Inlined, it would load the web stack into runs that never call it.
    public static async Task<MonitorServer> StartAsync(IRunningGraph run, MonitorSettings settings)
    {
        var routes = new Routes(run, settings);
        try
        {
            return new MonitorServer(await ListenAsync(settings.Address, routes));
        }
        catch (InputException) when (settings.MayMove)
        {
            return new MonitorServer(await ListenAsync(new IPEndPoint(settings.Address.Address, 0), routes));
        }
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        using var patience = new CancellationTokenSource(LastAnswers);
        await _app.StopAsync(patience.Token);
        await _app.DisposeAsync();
    }

    private static async Task<WebApplication> ListenAsync(IPEndPoint address, Routes routes)
    {
        // The empty builder reads no settings from files or the environment, so nothing else can open a port or log a header.
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MostConnections;
            kestrel.Listen(address);
        });
        var app = builder.Build();
        app.Run(routes.AnswerAsync);
        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception error) when (error is IOException or SocketException)
        {
            await app.DisposeAsync();
            var cause = error.GetBaseException().Message.TrimEnd('.');
            throw new InputException(
                $"The monitor cannot listen on {address}: {cause}. Give another, or --monitor 0 for any free port.", error);
        }
    }

    /// <summary>Leaves Ctrl-C to the command, which has files to finish.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
