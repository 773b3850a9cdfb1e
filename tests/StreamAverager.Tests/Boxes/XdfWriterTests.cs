namespace StreamAverager.Tests;

public class XdfWriterTests : FolderTests
{
    private const double Rate = 200;

    private const string Averaging = TestGraph.Sources + """
        band: { type: filter, input: eeg, highpass: 1 }
        epochs: { type: epoch, input: band, markers: markers, start: -0.1, end: 0.3, conditions: { even: [0], odd: [1] } }
        erp: { type: average, input: epochs, mode: cumulative, interval: jackknife }
        """;

    private static readonly StreamInfo Amp =
        new StreamInfo("Amp", "EEG", 2, Rate, SampleFormat.Float32).WithChannels([new("Fz", "mV"), new("Cz", "mV")]);

    private string Raw => Folder["raw.xdf"];

    private string LiveTable => $"\nlive: {{ type: csv-writer, input: erp, path: '{Folder["live.csv"]}' }}";

    [Test]
    public async Task A_live_run_with_jitter_and_a_gap_replays_to_the_same_bytes()
    {
        using var network = new TestNetwork();
        var (eeg, markers) = (network.Publish(Amp), network.Publish(TestGraph.TextMarkers));
        var (random, origin) = (new Random(1), LslClock.Now);
        await using (var node = new LiveNode(network, Recorded("eeg, markers") + LiveTable))
        {
            await Wait.Until(() => eeg.HasConsumers && markers.HasConsumers);
            foreach (var second in Enumerable.Range(0, 20))
            {
                if (second is not (9 or 10))
                    eeg.Push<double>(Noise(random, 400), Jittered(random, origin + second, 200));
                if (second < 19)
                    markers.PushText([Invariant($"{second % 2}")], origin + second + 0.5 + (random.NextDouble() / 10));
            }

            await node.WaitForAsync(Outcome.Arrived, 17);
            await Wait.Until(async () => (await node.Run.StatusAsync()).Sources.Any(source => source.Health.Samples == 3600));
        }

        var replay = await RunAsync(Averaging, Raw);

        Assert.That(replay.Out, Does.Contain("1 gaps").And.Contain("2 dropped + 0 rejected + 17 averaged"));
        AssertSameTables();
    }

    [Test]
    public async Task Changing_clock_offsets_and_a_reconnection_replay_to_the_same_bytes()
    {
        var random = new Random(2);
        using (var graph = new TestGraph(Recorded("eeg, markers") + LiveTable))
        {
            foreach (var (connection, boot) in new[] { (0, 500), (1, 0) })
            {
                graph.Open(Amp with { });
                for (var step = 0; step < 100; step++)
                {
                    var (time, offset) = (step / 10.0, (12 * connection) - boot);
                    graph.Send(Noise(random, 40), Jittered(random, boot + time, 20), offset + (step / 7 * 37 % 11 * 1e-3));
                    if (step % 10 == 3)
                        graph.Mark(Invariant($"{step / 10 % 2}"), time + (12 * connection) + 70, -70 + (random.NextDouble() / 100));
                }

                graph.Close();
            }

            graph.End();
        }

        var replay = await RunAsync(Averaging, Raw);

        Assert.That(replay.Out, Does.Contain("4000 samples").And.Contain("20 averaged"));
        AssertSameTables();
    }

    [Test]
    public async Task The_file_can_be_read_while_the_run_goes_on_and_holds_the_values_as_sent()
    {
        using var graph = new TestGraph(Recorded("eeg")).Open(Amp);

        graph.Send([1, 2, 3, 4], [7, 7.005], clockOffset: 100);
        graph.Call(box => box.OnTick());

        // The stream's header ends in a boundary too.
        await Wait.Until(() => File.Exists(Raw) && Snapshot().AsSpan().Count(XdfChunks.Boundary) == 2);
        var contents = Contents.Of(Raw);
        Assert.That(contents.Signal.Values, Is.EqualTo(new[] { 1, 2, 3, 4 }));
        Assert.That(contents.Signal.Stamps, Is.EqualTo(new[] { 107, 107.005 }));
        Assert.That(contents.Signal.Info.Channels, Is.EqualTo(Amp.Channels));
    }

    [Test]
    public async Task Processed_streams_are_recorded_too_and_a_replay_takes_the_raw_ones()
    {
        Record("eeg, markers, band, erp");

        var (streams, replay) = (Contents.Of(Raw).Streams.ToDictionary(stream => stream.Info.Name), await RunAsync(Averaging, Raw));

        AssertSameTables();
        Assert.That(streams.Keys, Is.EquivalentTo(new[] { "Amp", "Stimuli", "band", "erp" }));
        Assert.That(streams["band"].Stamps, Is.EqualTo(streams["Amp"].Stamps));
        Assert.That(streams["erp"].Labels.Take(5), Is.EqualTo(new[] { "time", "n", "condition", "Fz", "Cz" }));
        Assert.That(streams["erp"].Channel(3), Is.EqualTo(Table(replay).Take(81).Select(row => (float)row.Number("average"))));
    }

    [Test]
    public async Task Running_a_graph_on_its_own_recording_leaves_that_as_it_is()
    {
        Record("eeg, markers");
        var before = Snapshot();

        var replay = await RunAsync(Recorded("eeg, markers"), Raw, "--overwrite", "--duration", "1.5");

        Assert.That(replay.ExitCode, Is.Zero, replay.Error);
        Assert.That(Snapshot(), Is.EqualTo(before));
    }

    [Test]
    public void A_resumed_run_records_beside_the_earlier_file()
    {
        Folder.Write("raw.xdf", "earlier");

        using var graph = new TestGraph(Recorded("eeg"), context => context with { Resumes = true }).Open(Amp);
        graph.Send([1, 2], [7]);
        graph.End();

        Assert.That(File.ReadAllText(Raw), Is.EqualTo("earlier"));
        Assert.That(Contents.Of(Folder["raw-1.xdf"]).Signal.Values, Is.EqualTo(new[] { 1, 2 }));
    }

    private static double[] Noise(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (double)(random.NextSingle() / 16))];

    private static double[] Jittered(Random random, double start, int count) =>
        [.. Enumerable.Range(0, count).Select(i => start + (i / Rate) + (0.003 * random.NextDouble()))];

    private string Recorded(string inputs) => $"{Averaging}\nraw: {{ type: xdf-writer, inputs: [{inputs}], path: '{Raw}' }}";

    private void Record(string inputs)
    {
        using var graph = new TestGraph(Recorded(inputs) + LiveTable).Open(Amp);
        graph.Mark("0", 1);
        graph.Send(Noise(new Random(3), 800), Enumerable.Range(0, 400).Select(i => i / Rate));
        graph.End();
    }

    private byte[] Snapshot() => InputBytes.StartOf(Raw, 1 << 20);

    private void AssertSameTables() =>
        Assert.That(File.ReadAllText(Folder["erp.csv"]), Is.EqualTo(File.ReadAllText(Folder["live.csv"])).And.Contains("even,Cz"));
}
