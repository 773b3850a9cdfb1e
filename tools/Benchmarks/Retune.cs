using System.Diagnostics;
using System.Net.Http.Json;

namespace Benchmarks;

/// <summary>A change of filter and window after 20 minutes of 64 channels at 1 kHz, while the amplifier goes on in real time.</summary>
internal static class Retune
{
    private const int PastSeconds = 1200, LiveSeconds = 10, Rate = 1000;
    private const string Address = "127.0.0.1:18642";

    public static async Task<object> RunAsync(string streamavg)
    {
        using var node = new NodeProcess(streamavg, "student", "--session", "session", "--monitor", Address);
        using var amplifier = new Amplifier(node.Lsl, channels: 64, Rate);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        amplifier.WaitForNode();
        amplifier.Send(from: 0, PastSeconds, conditions: 2, isRealTime: false);
        var live = Task.Run(() => amplifier.Send(from: PastSeconds, LiveSeconds, conditions: 2, isRealTime: true));
        await Task.Delay(TimeSpan.FromSeconds(2));

        var (cpu, watch) = (node.CpuSeconds, Stopwatch.StartNew());
        var change = new Dictionary<string, double> { ["band.lowpass"] = 20, ["epochs.end"] = 0.6 };
        using var answer = await http.PostAsJsonAsync($"http://{Address}/api/settings", change);
        answer.EnsureSuccessStatusCode();
        (var seconds, cpu) = (watch.Elapsed.TotalSeconds, node.CpuSeconds - cpu);

        await live;
        var averaged = (await node.StopAsync())[^1];
        return new { Seconds = seconds, Cpu = cpu, Lost = amplifier.Dropped + (PastSeconds + LiveSeconds - 2 - averaged) };
    }
}
