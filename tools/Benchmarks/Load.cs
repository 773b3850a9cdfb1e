using StreamAverager.Lsl;

namespace Benchmarks;

/// <summary>What a node spends on a given amount of signal, measured from outside.</summary>
internal sealed record Load(
    int Channels = 64, int Rate = 1000, int Seconds = 100, int Conditions = 1,
    int Consumers = 1, string Interval = "none", bool RealTime = false)
{
    /// <summary>Reads averages until the one of a marker time has come whole, and returns how many came.</summary>
    public static Task<long> ReadAsync(IInlet inlet, int rate, double until) => Task.Factory.StartNew(() =>
    {
        var (values, stamps, rows) = (new float[64 * inlet.Info.ChannelCount], new double[64], 0L);
        for (var count = 1; count > 0 && (stamps[count - 1] < until || rows % (rate + 1) != 0); rows += count)
            count = inlet.Pull<float>(values, stamps);
        return rows / (rate + 1);
    }, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public async Task<object> RunAsync(string streamavg)
    {
        using var node = new NodeProcess(
            streamavg, Interval, "--set", "band.phase=zero", "--set", "band.highpass=0.1", "--set", "band.order=2");
        using var amplifier = new Amplifier(node.Lsl, Channels, Rate);
        amplifier.WaitForNode();
        var inlets = await Task.WhenAll(Enumerable.Range(0, Consumers).Select(_ => node.SubscribeAsync()));
        var reading = Task.WhenAll(inlets.Select(inlet => ReadAsync(inlet, Rate, until: Seconds - 1.5)));

        var before = node.CpuSeconds;
        amplifier.Send(from: 0, Seconds, Conditions, RealTime);

        // The filter gives out its last seconds when the stream ends.
        var dropped = amplifier.Dropped;
        amplifier.Dispose();
        var delivered = (await reading.WaitAsync(TimeSpan.FromMinutes(2))).Min();
        var (cpu, megabytes) = (node.CpuSeconds - before, node.Megabytes);
        var averaged = (await node.StopAsync())[^1];
        return new { Cpu = cpu, Megabytes = megabytes, Lost = dropped + (Seconds - 1 - Math.Min(averaged, delivered)) };
    }
}
