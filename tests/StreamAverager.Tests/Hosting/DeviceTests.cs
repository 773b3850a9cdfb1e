using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>What real amplifiers' programs and stimulus programs send, through <c>init</c> and then its graph.</summary>
public class DeviceTests
{
    private static IEnumerable<string> Ids => Device.All.Select(setup => (string)setup["id"]!);

    [Test]
    public async Task Every_set_up_gives_the_right_ERP_live_or_names_the_one_setting([Values(0, 1)] int seed) =>
        await TryAllAsync(seed, isLive: true);

    /// <summary><c>DEVICE_SEEDS</c> asks for more disguises than one.</summary>
    [Test]
    public async Task Every_set_up_gives_the_right_ERP_from_a_recording_or_names_the_one_setting()
    {
        foreach (var seed in Enumerable.Range(2, (int)Csv.Number(Environment.GetEnvironmentVariable("DEVICE_SEEDS") ?? "1")))
            await TryAllAsync(seed, isLive: false);
    }

    private static async Task TryAllAsync(int seed, bool isLive)
    {
        // They listen side by side, and none starts on the heavy work of its graph until all have.
        var devices = Ids.Select(id => (Device: new Device(id, seed), Drafted: new TaskCompletionSource())).ToList();
        var allDrafted = Task.WhenAll(devices.Select(each => each.Drafted.Task));
        var results = await Task.WhenAll(devices.Select(each => TryAsync(each.Device, isLive, () =>
        {
            each.Drafted.SetResult();
            return allDrafted.WaitAsync(2 * Wait.Patience);
        })));

        Assert.That(string.Join("\n\n", results.Select(result => result.Fault).OfType<string>()), Is.Empty);
        Assert.That(results.Count(result => !result.IsEdited), Is.AtLeast(14));
        TestContext.Out.WriteLine(Invariant($"{results.Count(result => !result.IsEdited)} of {results.Length} need no edit."));
    }

    private static async Task<(bool IsEdited, string? Fault)> TryAsync(Device device, bool isLive, Func<Task> drafted)
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var recording = isLive ? null : folder.Write("a.xdf", device.ToXdf());
        string[] from = recording is null ? ["--from-streams", "--duration", "3"] : ["--input", recording];
        var init = await WhileSendingAsync(() =>
            Call.RunAsync(network, CancellationToken.None, ["init", .. from, "-o", folder["graph.yaml"]]));
        await drafted();
        if (init.ExitCode != 0)
            return (false, $"{device}: {init.Error}");

        // A recording does not say when its samples came, so there the clocks are put right by their difference.
        var (setting, edit) = device.OpenSetting switch
        {
            "unit" => ("unit", device.Microvolts > 1 ? "eeg.unit=V" : "eeg.unit=nV"),
            "channels" => ("channels", $"scalp.channels=[{string.Join(", ", device.Eeg)}]"),
            "restamp" when !isLive => ("delay", Invariant($"markers.delay={DeviceStream.UnixTime}")),
            var other => (other, null),
        };
        var graph = new GraphLoader(BuiltInBoxes.Catalog).Load(folder["graph.yaml"], edit is null ? [] : [edit]);
        if (recording is not null)
            await ReplayAsync();
        else if (setting == "restamp")
            ArriveInRealTime(device, graph, folder);
        else
            await WhileSendingAsync(RunLiveAsync);

        var fault = setting is not null && !init.Error.Contains($"'{setting}", StringComparison.Ordinal) ? $"no warning names {setting}"
            : FaultOf(device, folder["results/erp.csv"]);
        return (edit is not null, fault is null ? null : $"{device}: {fault}\n{init.Error}{graph.Text}");

        async Task<T> WhileSendingAsync<T>(Func<Task<T>> work)
        {
            using var done = new CancellationTokenSource();
            var sending = isLive ? device.SendAsync(network, done.Token) : Task.CompletedTask;
            var result = await work();
            await done.CancelAsync();
            await sending;
            return result;
        }

        async Task ReplayAsync()
        {
            await using var node = await NodeHost.StartAsync(new NodeOptions(graph) { Input = recording, Folder = folder.Root });
            await node.RunAsync();
        }

        async Task<bool> RunLiveAsync()
        {
            await using var node = new LiveNode(network, TestGraph.Sources, context =>
                context with { Graph = graph, Folder = folder.Root });
            await Wait.Until(async () => (await node.Run.StatusAsync()).Sources.All(source => source.Stream is { } stream
                && source.Health.Samples == device.Streams.Single(sent =>
                    (sent.Info.Name, sent.Info.Type) == (stream.Name, stream.Type)).Times.Length), $"{device}");
            return true;
        }
    }

    // Stamping on arrival needs the pace of a real sender, which a test cannot keep on a busy machine.
    private static void ArriveInRealTime(Device device, GraphPlan plan, TempFolder folder)
    {
        const int Chunk = 12;
        using var graph = new TestGraph(TestGraph.Sources, context => context with { Graph = plan, Folder = folder.Root });
        var (eeg, markers) = (device.Streams[0], device.Streams[1]);
        graph.Open(eeg.Info).Open(markers.Info, "markers").Send(markers.Values, markers.Stamps(origin: 0), source: "markers");
        foreach (var (i, (stamps, values)) in eeg.Stamps(origin: 0).Chunk(Chunk).Zip(eeg.Values.Chunk(Chunk * eeg.Info.ChannelCount))
            .Index())
            graph.Source()
                .Receive(new RawBlock(stamps, values) { ArrivedAt = eeg.Times[(i * Chunk) + stamps.Length - 1] + (0.001 * (i % 3)) });
        graph.End();
    }

    private static string? FaultOf(Device device, string table)
    {
        var rows = File.Exists(table) ? Csv.Read(table) : [];
        var sensors = rows.Select(row => row["sensor"]).Except(device.Optional).Order().ToList();
        if (!sensors.SequenceEqual(device.Eeg.Order()))
            return $"the channels are {string.Join(' ', sensors)}";

        var peaks = rows.Where(row => device.Eeg.Contains(row["sensor"])).GroupBy(row => row["condition"]).Select(condition =>
        {
            var wave = condition.GroupBy(row => row.Number("time"), row => row.Number("average")).ToDictionary(time =>
                time.Key, Enumerable.Average);
            var height = wave.Values.Max();
            var top = wave.Where(point => point.Value > height / 2).ToList();
            return (Latency: top.Sum(point => point.Key * point.Value) / top.Sum(point => point.Value), Height: height,
                Count: condition.First().Number("n"));
        }).Order().ToList();
        return peaks.Count == 2 && peaks.Zip(Device.Responses).All(pair => pair.First.Count == Device.TrialsOfEachKind
            && Math.Abs(pair.First.Latency - pair.Second.Latency) < 0.006 && Math.Abs((pair.First.Height / pair.Second.Height) - 1) < 0.15)
            ? null
            : $"the peaks are {string.Join(' ', peaks)}";
    }
}
