namespace Benchmarks;

/// <summary>Eight simulated hours at 64 channels and 1 kHz. The senders restart every half hour, and one consumer never reads.</summary>
internal static class Soak
{
    private const int Parts = 16, PartSeconds = 1800, Rate = 1000;

    public static async Task<object> RunAsync(string streamavg)
    {
        using var node = new NodeProcess(streamavg, "student", "--state", "state");
        var (memory, sent) = (new List<double>(), 0L);
        StreamAverager.Lsl.IInlet? stalled = null;
        for (var part = 0; part < Parts; part++, sent += PartSeconds - 1)
        {
            using var amplifier = new Amplifier(node.Lsl, channels: 64, Rate);
            amplifier.WaitForNode();
            stalled ??= await node.SubscribeAsync();
            using var reader = await node.SubscribeAsync();

            var from = part * (PartSeconds + 10);
            var reading = Load.ReadAsync(reader, Rate, until: from + PartSeconds - 1.5);
            amplifier.Send(from, PartSeconds, conditions: 2, isRealTime: false);
            await reading.WaitAsync(TimeSpan.FromMinutes(2));
            memory.Add(Math.Round(node.Megabytes));
        }

        var account = await node.StopAsync();
        stalled!.Dispose();
        return new { Megabytes = memory, Sent = sent, Averaged = account[^1], Balanced = account[0] == sent && account[1..].Sum() == sent };
    }
}
