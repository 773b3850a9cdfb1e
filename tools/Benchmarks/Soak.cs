namespace Benchmarks;

/// <summary>By default eight simulated hours at 64 channels and 1 kHz. The senders restart 31 times. One consumer never reads.</summary>
internal static class Soak
{
    private const int Parts = 32, Rate = 1000;

    public static async Task<object> RunAsync(string streamavg, int partSeconds = 900)
    {
        using var node = new NodeProcess(streamavg, "student", "--state", "state");
        var (memory, sent) = (new List<double>(), 0L);
        StreamAverager.Lsl.IInlet? stalled = null;
        for (var part = 0; part < Parts; part++, sent += partSeconds - 1)
        {
            using var amplifier = new Amplifier(node.Lsl, channels: 64, Rate);
            amplifier.WaitForNode();
            stalled ??= await node.SubscribeAsync();
            using var reader = await node.SubscribeAsync();

            var from = part * (partSeconds + 10);
            var reading = Load.ReadAsync(reader, Rate, until: from + partSeconds - 1.5);
            amplifier.Send(from, partSeconds, conditions: 2, isRealTime: false);
            await reading.WaitAsync(TimeSpan.FromMinutes(2));
            memory.Add(Math.Round(node.Megabytes));
        }

        var account = await node.StopAsync();
        stalled!.Dispose();
        var isBalanced = account[0] == sent && account[1..].Sum() == sent;
        return new { Megabytes = memory, Growth = memory[30] / memory[5], Sent = sent, Averaged = account[^1], Balanced = isBalanced };
    }
}
