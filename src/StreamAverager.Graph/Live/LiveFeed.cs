using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>Feeds each source box from the network on a thread of its own, finding its stream again whenever it is lost.</summary>
internal sealed class LiveFeed(ILsl lsl, LslConfig config) : IFeed
{
    private static readonly TimeSpan RetryPause = TimeSpan.FromMilliseconds(200), Silence = TimeSpan.FromSeconds(1);

    public Task RunAsync(IIntake intake, CancellationToken stop) => Task.WhenAll(intake.Ports.Select(port =>
        Task.Factory.StartNew(() => Follow(port, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default)));

    private static int Pull(IInlet inlet, Parcel parcel) => parcel.Texts is []
        ? inlet.Pull(parcel.Values.AsSpan(), parcel.Stamps)
        : inlet.PullText(parcel.Texts, out parcel.Stamps[0]) ? 1 : 0;

    private static void Pump(IInlet inlet, SourcePort port)
    {
        while (port.Rent() is var parcel && Pull(inlet, parcel) is > 0 and var count)
            port.Send(parcel.Seal(count, inlet.ClockOffset ?? 0, LslClock.Now));
    }

    // liblsl may leave the connections of a destroyed outlet open. Then only its successor shows that nothing more will come.
    private static async Task CloseIfReplacedAsync(IInlet inlet, SourcePort port, StreamFinder finder, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(Silence);
        for (var sent = port.ChunksSent; await timer.WaitForNextTickAsync(stop); sent = port.ChunksSent)
        {
            if (port.ChunksSent == sent && await finder.IsReplacedAsync(stop) && port.ChunksSent == sent)
            {
                inlet.Dispose();
                return;
            }
        }
    }

    private static void Read(IInlet inlet, SourcePort port, StreamFinder finder, CancellationToken stop)
    {
        var log = port.Log;
        log.Information("Reading {Stream:l}", inlet.Info.ToString());
        if (inlet.ClockOffset is null)
            log.Warning("The stream answers no clock probes, so its stamps are taken as they are. A firewall may be blocking UDP");

        using var closing = stop.Register(inlet.Dispose);
        using var reading = new CancellationTokenSource();
        port.Open(inlet.Info);
        var watching = CloseIfReplacedAsync(inlet, port, finder, reading.Token);
        try
        {
            Pump(inlet, port);
        }
        finally
        {
            port.Close();
            reading.Cancel();
            watching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        if (inlet.HasLeftOutLastSample)
            log.Warning("The last sample came as its sender closed, when liblsl up to 1.16 may make one up, so it is left out");
        if (!stop.IsCancellationRequested)
            log.Warning("Lost '{Stream:l}': its sender has closed it. The averages are kept for when it returns", inlet.Info.Name);
    }

    private void Follow(SourcePort port, CancellationToken stop)
    {
        var finder = new StreamFinder(lsl, config, port.Source, port.Log);
        string? warned = null;
        var collectedAt = 0L;
        while (!stop.IsCancellationRequested)
        {
            StreamInfo? stream = null;
            try
            {
                // A connection leaves large buffers behind, and a steady run allocates too little for them ever to be collected.
                if (port.ChunksSent > collectedAt)
                    GC.Collect(GC.MaxGeneration, GCCollectionMode.Forced, blocking: false);
                collectedAt = port.ChunksSent;
                stream = finder.FindAsync(stop).GetAwaiter().GetResult();
                using var inlet = lsl.OpenInletAsync(stream, stop).GetAwaiter().GetResult();
                finder.StayWith(stream);
                if (inlet.Info.Warning is { } warning && warning != warned)
                    port.Log.Warn(warned = warning);
                Read(inlet, port, finder, stop);
            }
            catch (LslException error)
            {
                port.Log.Warning(
                    "Lost '{Stream:l}': {Cause:l}. Trying again; what it sends meanwhile is missed",
                    stream?.Name ?? "the network", error.Message.TrimEnd('.'));
                stop.WaitHandle.WaitOne(RetryPause);
            }
        }
    }
}
