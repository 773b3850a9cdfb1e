using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Hosting.WindowsServices;

namespace StreamAverager.Cli;

/// <summary>Runs a node under systemd or the Windows service manager: it says when it is ready, and stops when told to.</summary>
internal static class ServiceHost
{
    /// <param name="graph">The graph file.</param>
    /// <param name="run">Runs the node, given what to call once it has started and the token that stops it.</param>
    /// <param name="interrupt">A signal to stop.</param>
    public static async Task<int> RunAsync(string graph, Func<Func<Task>, CancellationToken, Task<int>> run, CancellationToken interrupt)
    {
        // Windows starts services in its system folder, which is no place for results.
        if (WindowsServiceHelpers.IsWindowsService())
            Environment.CurrentDirectory = Path.GetDirectoryName(Path.GetFullPath(graph))!;

        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ApplicationName = "StreamAverager" });
        builder.Services.AddWindowsService();
        // AddSystemd would do nothing if a script stood between systemd and this process.
        if (Environment.GetEnvironmentVariable("NOTIFY_SOCKET") is not null)
            builder.Services.AddSingleton<ISystemdNotifier, SystemdNotifier>().AddSingleton<IHostLifetime, SystemdLifetime>();
        using var host = builder.Build();
        var lifetime = host.Services.GetRequiredService<IHostApplicationLifetime>();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(interrupt, lifetime.ApplicationStopping);

        var exitCode = await run(() => host.StartAsync(CancellationToken.None), stop.Token);
        // Windows restarts a service only if it ends without having reported a stop.
        if (exitCode == App.Success)
            await host.StopAsync(CancellationToken.None);
        return exitCode;
    }
}
