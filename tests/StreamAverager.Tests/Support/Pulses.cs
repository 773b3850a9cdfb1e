namespace StreamAverager.Tests;

/// <summary>Thirty seconds at 250 Hz, with a spike of 50 µV at each of 20 trials. A right average has that at time zero.</summary>
internal static class Pulses
{
    public const int Rate = 250, Length = 7500;

    public static int[] Trials { get; } = [.. Enumerable.Range(0, 20).Select(trial => 250 + (trial * 325))];

    public static double At(int sample) => Trials.Contains(sample) ? 50 : 0;

    /// <summary>The samples since the last trial.</summary>
    public static int Since(int sample) => sample - Trials.LastOrDefault(trial => trial <= sample, -1000);

    /// <summary>Boxes that cut epochs and keep them.</summary>
    public static string Cut(string settings = "", string input = "eeg") =>
        $"cut: {{ type: epoch, input: {input}, markers: markers, start: -0.2, end: 0.5, {settings} }}\nout: {{ type: probe, input: cut }}";

    /// <summary>The first channel of each epoch at time zero.</summary>
    public static List<double> Zeros(this Probe probe) =>
        probe.Results.ConvertAll(epoch => epoch.Values[50 * probe.Layouts[^1].Channels.Count]);

    public static async Task<(Probe Probe, Account Account, List<string> Warnings)> ReplayAsync(string path, string boxes)
    {
        var log = new TestLog();
        await using var node = await NodeHost.StartAsync(new NodeOptions(TestGraph.Plan(boxes)) { Input = path, Log = log.Logger });
        var account = (await node.RunAsync()).Accounts.Single();
        Assert.That(account.IsBalanced);
        // The spikes lie on a flat line, which the watch on the electrodes rightly reports.
        return (((GraphRun)node.Graph).Nodes.Select(box => box.Box).OfType<Probe>().Single(), account,
            log.Warnings.FindAll(warning => !warning.Contains("flat", StringComparison.Ordinal)));
    }
}
