namespace StreamAverager.Tests;

public class XdfTests : FolderTests
{
    [TestCase("int8", "FE7F", 127)]
    [TestCase("int16", "FEFF0001", 256)]
    [TestCase("int32", "FEFFFFFF00000100", 65536)]
    [TestCase("int64", "FEFFFFFFFFFFFFFF0000000001000000", 4294967296)]
    [TestCase("float32", "000000C00000003F", 0.5)]
    [TestCase("double64", "00000000000000C0000000000000E03F", 0.5)]
    public void Each_sample_format_is_read_and_stamps_left_out_follow_at_the_rate(string format, string bytes, double second)
    {
        var file = new XdfSample().Header(7, "Amp", "EEG", 4, format, channels: 2).Add(99, null, [1, 2, 3])
            .Samples(7, [10, null], (chunk, _) => chunk.Write(Convert.FromHexString(bytes)));

        var signal = Contents.Of(Folder.Write("a.xdf", [.. file.Bytes])).Signal;

        Assert.That(signal.Values, Is.EqualTo(new[] { -2, second, -2, second }));
        Assert.That(signal.Stamps, Is.EqualTo(new[] { 10, 10.25 }));
    }

    [Test]
    public void Xdf_cut_gives_every_complete_chunk_with_its_clock_offset(
        [Values("footer", "samples", "tag")] string place, [Values] bool isPacked)
    {
        var file = Ramp(Ramp(new XdfSample().Header(1, "Amp", "EEG", 10, "int16").Offset(1, 0, 100), 0), 10);
        var third = file.Bytes.Count;
        var footer = Ramp(file, 20).Bytes.Count;
        var (start, cut, samples) = place switch { "footer" => (footer, 25, 30), "samples" => (third, 40, 20), _ => (third, 7, 20) };
        var bytes = file.Footer(1).Bytes[..(start + cut)].ToArray();

        var contents = Contents.Of(isPacked ? Folder.Write("a.xdfz", SampleFiles.Gzip(bytes)) : Folder.Write("a.xdf", bytes));

        Assert.That(contents.Signal.Values, Is.EqualTo(Enumerable.Range(0, samples)));
        Assert.That(contents.Signal.Stamps, Is.EqualTo(Enumerable.Range(0, samples).Select(i => 100 + (i / 10.0))).Within(1e-9));
        Assert.That(contents.Warnings.Single(), Does.Contain(Invariant($"byte {start}.")));
    }

    [Test]
    public void After_damage_reading_goes_on_at_the_next_boundary()
    {
        var file = Ramp(new XdfSample().Header(1, "Amp", "EEG", 10, "int16"), 0);
        var damaged = file.Bytes.Count;
        Ramp(Ramp(file, 10).Boundary(), 20).Bytes[damaged] = 3;

        var contents = Contents.Of(Folder.Write("a.xdf", [.. file.Bytes]));

        Assert.That(contents.Signal.Values, Is.EqualTo(Enumerable.Range(0, 10).Concat(Enumerable.Range(20, 10))));
        Assert.That(contents.Warnings.Single(), Does.Contain(Invariant($"damaged from byte {damaged}")));
    }

    [Test]
    public void Drift_is_followed_across_a_reset_to_the_same_stamps_and_past_stray_offsets()
    {
        var (file, truth) = (new XdfSample().Header(1, "Keys", "Markers", 0, "string"), new List<double>());
        foreach (var boot in new[] { 1000, 2000 })
        {
            for (var time = 0; time < 200; time += 5)
            {
                file.Marker(1, time - 1, "x").Offset(1, time, boot + (1e-4 * time) + time switch { 50 => 0.05, 100 => 7, _ => 0 });
                truth.Add(time - 1 + boot + (1e-4 * (time - 1)));
            }
        }

        Assert.That(Contents.Of(Folder.Write("a.xdf", [.. file.Bytes])).Markers.Stamps, Is.EqualTo(truth).Within(2e-5));
    }

    [Test]
    public async Task Rate_drift_leaves_the_pulse_at_time_zero_for_twenty_minutes()
    {
        const double Rate = 499.83;
        var file = new XdfSample().Header(1, "Amp", "EEG", 500, "int8").Header(2, "Stimuli", "Markers", 0, "string");
        for (var second = 0; second < 1200; second++)
        {
            var (first, next, pulse) = ((int)(second * Rate), (int)((second + 1) * Rate), (int)Math.Round((second + 0.5) * Rate));
            double?[] stamps = [.. Enumerable.Range(first, next - first).Select(i => i / Rate)];
            file.Samples(1, stamps, (chunk, i) => chunk.Write(first + i == pulse));
            file.Marker(2, second + 0.5, "1");
        }

        var call = await RunAsync(
            TestGraph.Sources + """
                epochs: { type: epoch, input: eeg, markers: markers, start: -0.002, end: 0.002 }
                erp: { type: average, input: epochs, mode: cumulative }
                """,
            Folder.Write("a.xdf", [.. file.Bytes]));

        // The three samples add up to 1 on average only if every epoch holds its pulse.
        Assert.That(Table(call).Select(row => row.Number("n")), Is.EqualTo(new[] { 1200, 1200, 1200 }));
        Assert.That(Table(call).Sum(row => row.Number("average")), Is.EqualTo(1).Within(1e-9));
        Assert.That(call.Out, Does.Contain("500 Hz declared, 499.83 Hz measured, 0 gaps"));
    }

    [Test]
    public async Task Among_several_streams_a_source_takes_the_one_that_it_would_have_matched_live()
    {
        var file = new XdfSample().Header(1, "Left", "EEG", 10, "int16").Header(2, "Right", "EEG", 10, "int16")
            .Header(3, "Off", "EEG", 10, "int16");
        var path = Folder.Write("a.xdf", [.. Ramp(Ramp(file, 0), 50, id: 2).Bytes]);
        const string Boxes = "eeg: { type: lsl-inlet, chunk: 1 }\nerp: { type: average, input: eeg, mode: cumulative }";

        var doubtful = await RunAsync(Boxes, path);
        var chosen = await RunAsync(Boxes, path, "--set", "eeg.stream.name=Right");

        Assert.That(doubtful.ExitCode, Is.EqualTo(2));
        Assert.That(doubtful.Error, Does.Contain("2 streams of the recording have type 'EEG'").And.Contain("'Left'"));
        Assert.That(Table(chosen).Single().Number("average"), Is.EqualTo(54.5));
    }

    [Test]
    public async Task A_stream_that_was_lost_and_came_back_is_played_as_one_source()
    {
        var file = Ramp(new XdfSample().Header(1, "Amp", "EEG", 10, "int16"), 0);
        Ramp(file.Header(2, "Amp", "EEG", 10, "int16").Header(3, "Amp", "EEG", 10, "int16"), 20, id: 3);
        using var network = new TestNetwork();
        await using var node = new LiveNode(network, "eeg: { type: lsl-inlet, chunk: 1 }\nerp: { type: average, input: eeg }");

        var path = Folder.Write("a.xdf", [.. file.Bytes]);
        var call = await Call.RunAsync(network, CancellationToken.None, "play", path, "--wait", "--speed", "100");

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        await node.WaitForAsync(Outcome.Arrived, 20);
    }

    [Test]
    public void A_newer_version_is_refused_by_name() =>
        Assert.That(Contents.Refusal(Folder.Write("a.xdf", [.. new XdfSample("2.0").Bytes])), Does.Contain("version 2.0"));

    [Test]
    public void A_stream_of_absurd_width_is_left_out_and_the_others_are_read()
    {
        var file = new XdfSample().Header(2, "Wide", "EEG", 10, "double64", channels: 2_000_000_000).Header(1, "Amp", "EEG", 10, "int16");

        var contents = Contents.Of(Folder.Write("a.xdf", [.. Ramp(file, 0).Bytes]));

        Assert.That(contents.Signal.Values, Has.Count.EqualTo(10));
        Assert.That(contents.Warnings.Single(), Does.Contain("channel_count is '2000000000'"));
    }

    private static XdfSample Ramp(XdfSample file, int first, int id = 1) =>
        file.Samples(id, [first / 10.0, .. new double?[9]], (chunk, i) => chunk.Write((short)(first + i)));
}
