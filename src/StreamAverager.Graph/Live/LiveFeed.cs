using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Feeds each source box from the network on a thread of its own, finding its stream again whenever it is lost.</summary>
internal sealed class LiveFeed(ILsl lsl, LslConfig config) : IFeed
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200);

    public Task RunAsync(IReadOnlyList<SourcePort> ports, CancellationToken stop) => Task.WhenAll(ports.Select(port =>
        Task.Factory.StartNew(() => Follow(port, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

    private static void Pump(IInlet inlet, SourcePort port)
    {
        while (true)
        {
            var chunk = port.Rent();
            chunk.Count = chunk.IsText ? (inlet.PullText(chunk.Texts, out chunk.Stamps[0]) ? 1 : 0) : inlet.Pull(chunk.Values.AsSpan(), chunk.Stamps);
            if (chunk.Count == 0)
                return;
            (chunk.ArrivedAt, chunk.ClockOffset) = (LslClock.Now, inlet.ClockOffset ?? 0);
            port.Send(chunk);
        }
    }

    private static void Read(IInlet inlet, SourcePort port, CancellationToken stop)
    {
        var log = port.Node.Log;
        log.Information("Reading {Stream:l}", inlet.Info.ToString());
        if (inlet.ClockOffset is null)
            log.Warning("The stream answers no clock probes, so its stamps are taken as they are. A firewall may be blocking UDP");

        using var closing = stop.Register(inlet.Dispose);
        port.Open(inlet.Info);
        try
        {
            Pump(inlet, port);
        }
        finally
        {
            port.Close();
        }

        if (!stop.IsCancellationRequested)
            log.Warning("Lost '{Stream:l}': its sender has closed it. The averages are kept for when it returns", inlet.Info.Name);
    }

    private void Follow(SourcePort port, CancellationToken stop)
    {
        var finder = new StreamFinder(lsl, config, port.Query, port.Node.Log);
        while (!stop.IsCancellationRequested)
        {
            StreamInfo? stream = null;
            try
            {
                stream = finder.FindAsync(stop).GetAwaiter().GetResult();
                using var inlet = lsl.OpenInletAsync(stream, stop).GetAwaiter().GetResult();
                finder.StayWith(stream);
                Read(inlet, port, stop);
            }
            catch (LslException error)
            {
                port.Node.Log.Warning("Lost '{Stream:l}': {Cause:l} Trying again; what it sends meanwhile is missed", stream?.Name ?? "the network", error.Message.TrimEnd('.') + ".");
                stop.WaitHandle.WaitOne(RetryPause);
            }
        }
    }
}
