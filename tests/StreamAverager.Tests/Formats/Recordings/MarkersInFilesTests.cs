using System.Text;

namespace StreamAverager.Tests;

/// <summary>The ways in which files tell of trials, bad spans, joins and time, followed through to the epochs.</summary>
public class MarkersInFilesTests
{
    private const string OneCondition = "conditions: { a: 1 }";

    private static readonly string Plain = TestGraph.Sources + Pulses.Cut(OneCondition);

    [TestCase(new[] { 16, 17, 17 }, "17")]
    [TestCase(new[] { 16, 17, 17, 1 }, "17")]
    [TestCase(new[] { 16 }, "16")]
    public void A_files_trigger_channel_settles_as_a_trigger_box_does(int[] levels, string code)
    {
        int Level(int sample) => levels.ElementAtOrDefault(Pulses.Since(sample));
        using var folder = new TempFolder();
        var bdf = folder.Write(
            "a.bdf", SampleFiles.Edf(30, [new("Cz", 250, _ => 0), new("Status", 250, i => Level(i) | (1 << 20))], isBdf: true));
        var csv = folder.Write("a.csv", Table("time,Cz,trigger", i => Invariant($"{i / 250.0},0,{Level(i)}")));

        foreach (var markers in new[] { Contents.Of(bdf).Markers, Contents.Of(csv).Markers })
        {
            Assert.That(markers.Texts, Is.All.EqualTo(code));
            Assert.That(markers.Stamps.Select(time => time * Pulses.Rate), Is.EqualTo(Pulses.Trials).Within(1e-6));
        }
    }

    [TestCase("+5.0\u00150.2\u0014BAD_blink", "marked_bad", 1)]
    [TestCase("+4.0\u00150.75\u0014bad muscle\u0014\0+4.1\u00150.1\u0014Bad", "marked_bad", 2)]
    [TestCase("+3.0\u00153.1\u0014BAD", "marked_bad", 3)]
    [TestCase("+5.0\u0014boundary", "gap", 1)]
    [TestCase("+5.0\u00152\u0014EDGE boundary", "gap", 1)]
    [TestCase("+4.7\u0014boundary", "gap", 0)]
    [TestCase("+5.0\u00150.2\u0014badge", "marked_bad", 0)]
    [TestCase("+5.0\u00150.2\u0014bad answer", "marked_bad", 0)]
    public async Task An_epoch_on_a_bad_span_or_across_a_join_is_dropped(string note, string reason, int dropped)
    {
        using var folder = new TempFolder();
        var path = folder.Write("a.edf", SampleFiles.Edf(
            30,
            [
                new("Cz", 250, i => 10 * (int)Pulses.At(i)),
                new("Status", 250, i => Pulses.Since(i) < 3 ? 10 : 0),
                EdfColumn.Notes(record => Invariant($"+{record}\u0014\u0014\0") + (record == 20 ? $"{note}\u0014\0" : "")),
            ],
            kind: "EDF+C"));
        var cut = Pulses.Cut("conditions: { a: 1, wrong: bad answer }");

        foreach (var markers in new[] { "lsl-markers", "trigger, input: eeg, channel: Status" })
        {
            var (probe, account, _) = await Pulses.ReplayAsync(path, $"eeg: {{ type: lsl-inlet }}\nmarkers: {{ type: {markers} }}\n{cut}");

            Assert.That(probe.Results.Count(epoch => epoch.Condition == "a"), Is.EqualTo(20 - dropped));
            Assert.That(account.ByReason(Outcome.Dropped).GetValueOrDefault(reason), Is.EqualTo(dropped));
            Assert.That(account.Count(Outcome.Unmatched),
                Is.EqualTo(note.Contains("badge", StringComparison.Ordinal) && markers[0] == 'l' ? 1 : 0));
        }
    }

    [Test]
    public async Task A_join_restarts_the_filters_and_a_bad_interval_has_its_length()
    {
        using var folder = new TempFolder();
        var path = BrainVision(folder, i => i < 560 ? 0 : 2000, [
            "Stimulus,S  1,101,1,0", "Bad Interval,Blink,140,170,0", "Stimulus,S  1,301,1,0", "Comment,boundary,561,1,0",
                "Stimulus,S  1,591,1,0"]);

        var (probe, account, _) = await Pulses.ReplayAsync(
            path, $"{TestGraph.Sources}band: {{ type: filter, input: eeg, highpass: 0.1 }}\n{Pulses.Cut(input: "band")}");

        Assert.That(account.ByReason(Outcome.Dropped), Is.EqualTo(new Dictionary<string, long> { ["marked_bad"] = 2 }));
        Assert.That(probe.Results.Single().Values, Is.All.Zero.Within(1e-3));
    }

    [TestCase("BAD_blink", "marked_bad")]
    [TestCase("boundary", "gap")]
    public void The_same_words_count_as_live_markers(string text, string reason)
    {
        using var graph = new TestGraph(TestGraph.Sources + Pulses.Cut()).Open(TestGraph.Eeg(Pulses.Rate, "Cz"));
        Array.ForEach([("1", 1), (text, 1.3), ("1", 2.3)], marker => graph.Mark(marker.Item1, marker.Item2));
        graph.Send(0, 1000, (i, _) => Pulses.At(i));

        Assert.That(graph.Probe.Results.Select(epoch => (epoch.Condition, epoch.Time)), Is.EqualTo(new[] { ("1", 2.3) }));
        Assert.That(graph.Account.ByReason(Outcome.Dropped).Keys, Is.EqualTo(new[] { reason }));
    }

    [Test]
    public async Task Bare_numbers_of_stimuli_and_responses_are_kept_apart()
    {
        using var folder = new TempFolder();
        var path = BrainVision(folder, _ => 0, ["Stimulus,  1,101,1,0", "Response,  1,141,1,0", "Response,  2,301,1,0"]);

        var (probe, _, _) = await Pulses.ReplayAsync(
            path, TestGraph.Sources + Pulses.Cut("conditions: { one: 1, s1: S  1, r1: R  1, two: 2, s2: S  2, r2: R  2 }"));

        Assert.That(
            string.Join(", ", probe.Results.Select(epoch => Invariant($"{epoch.Condition} {epoch.Time}"))),
            Is.EqualTo("one 1, s1 1, r1 1.4, two 3, r2 3"));
    }

    [Test]
    public async Task Rows_stamped_in_clumps_keep_their_markers([Values(7, 60, 120, 250)] int rows, [Values(0, 0.01)] double jitter)
    {
        using var folder = new TempFolder();
        var random = new Random(2);
        var delays = Enumerable.Range(0, Pulses.Length).Select(_ => jitter * random.NextDouble()).ToList();
        var path = folder.Write("a.csv", Table("timestamps,Cz,marker", i => Invariant(
            $"{1.7e9 + (i / rows * rows / 250.0) + delays[i / rows] + (1e-5 * (i % rows)):0.000000},{Pulses.At(i)},{Pulses.At(i) / 50}")));

        var (probe, _, warnings) = await Pulses.ReplayAsync(path, Plain);

        Assert.That(Contents.Of(path).Signal.Info.Rate, Is.EqualTo(Pulses.Rate));
        Assert.That(probe.Zeros(), Is.EqualTo(Enumerable.Repeat(50, 20)));
        Assert.That(warnings, Is.Empty);
    }

    [Test]
    public async Task A_lost_clump_is_a_gap_and_a_late_one_is_not([Values] bool isLost)
    {
        using var folder = new TempFolder();
        double Stamp(int i) => (i / 60 is 31 or 32 ? 33 : i / 60) * 60 / 250.0;
        var path = folder.Write("a.csv", Table("time,Cz,marker", i => isLost && i / 60 is 31 or 32 ? ""
            : Invariant($"{Stamp(i) + (1e-5 * (i / 60 is >= 31 and <= 33 ? i - 1860 : i % 60))},{Pulses.At(i)},{Pulses.At(i) / 50}")));

        var (probe, _, warnings) = await Pulses.ReplayAsync(path, Plain);

        Assert.That(probe.Zeros(), Is.EqualTo(Enumerable.Repeat(50, isLost ? 19 : 20)));
        Assert.That(warnings, isLost ? Has.One.Contain("about 120 samples") : Is.Empty);
    }

    [Test]
    public async Task Rows_with_jittery_stamps_keep_their_markers()
    {
        using var folder = new TempFolder();
        var random = new Random(3);
        var path = folder.Write("a.csv", Table(
            "time,Cz,marker", i =>
                Invariant($"{(i + (i < 50 ? 0.3 : 0.7) * ((2 * random.NextDouble()) - 1)) / 250},{Pulses.At(i)},{Pulses.At(i) / 50}")));

        Assert.That((await Pulses.ReplayAsync(path, Plain)).Probe.Zeros(), Is.EqualTo(Enumerable.Repeat(50, 20)));
    }

    [Test]
    public async Task A_marker_column_may_begin_late([Values(12, 240, 400)] int from)
    {
        using var folder = new TempFolder();
        string Row(int i) => Invariant($"{i / 250.0},{Pulses.At(i)}") + (i >= from ? Invariant($",{Pulses.At(i) / 50}") : "");

        var (probe, _, warnings) = await Pulses.ReplayAsync(folder.Write("a.csv", Table("timestamps,Cz", Row)), Plain);

        Assert.That(probe.Zeros(), Is.EqualTo(Enumerable.Repeat(50, from > 250 ? 19 : 20)));
        Assert.That(warnings, Has.One.Contain(Invariant($"from line {from + 2} on")));
        Assert.That(
            Contents.Refusal(folder.Write("b.csv", Table("timestamps,Cz", i => i == 5000 ? "20,0" : Row(i)))), Does.Contain("has 3 cells"));
    }

    [Test]
    public async Task No_epoch_comes_from_the_wrong_side_of_a_step_back(
        [Values(0.8, 1.5, 3, 12)] double step, [Values(14.4, 15.2)] double at, [Values("", "phase: zero")] string filter)
    {
        double Stamp(int i) => 100 + (i / 250.0) - (i >= at * 250 ? step : 0);
        var file = new XdfSample().Header(1, "Amp", "EEG", 250, "double64").Header(2, "M", "Markers", 0, "string");
        foreach (var chunk in Enumerable.Range(0, Pulses.Length).Chunk(125))
        {
            file.Samples(1, [.. chunk.Select(i => (double?)Stamp(i))], (bytes, i) => bytes.Write(Pulses.At(chunk[i])));
            foreach (var trial in Pulses.Trials.Intersect(chunk))
                file.Marker(2, Stamp(trial), "1");
        }

        var boxes = $"{TestGraph.Sources}band: {{ type: filter, input: eeg, lowpass: 120, {filter} }}\n{Pulses.Cut(input: "band")}";
        using var folder = new TempFolder();
        using var live = new TestGraph(boxes).Open(TestGraph.Eeg(250, "Cz"));
        foreach (var chunk in Enumerable.Range(0, Pulses.Length).Chunk(10))
        {
            live.Send(chunk.Select(Pulses.At), chunk.Select(Stamp));
            foreach (var trial in Pulses.Trials.Intersect(chunk))
                live.Mark("1", Stamp(trial));
        }

        live.End();
        var outside = Pulses.Trials.Select(Stamp).Where(time => time + 0.5 < 100 + at - step || time > 100 + at);
        foreach (var probe in new[] { (await Pulses.ReplayAsync(folder.Write("a.xdf", [.. file.Bytes]), boxes)).Probe, live.Probe })
        {
            Assert.That(probe.Zeros(), Is.All.GreaterThan(40));
            Assert.That(probe.Results.Select(epoch => epoch.Time), Is.SupersetOf(outside));
        }
    }

    [TestCase("stim-pc", 0, "'Amp' on amp-pc, 'M' on stim-pc")]
    [TestCase("stim-pc", 1, "for 'M' on stim-pc")]
    [TestCase("stim-pc", 2, null)]
    [TestCase("amp-pc", 0, null)]
    public void Streams_of_two_hosts_need_clock_offsets(string host, int withOffsets, string? named)
    {
        var file = new XdfSample();
        foreach (var (id, name, hostname) in new[] { (1, "Amp", "amp-pc"), (2, "M", host) })
        {
            file.Add(2, id,
                Encoding.UTF8.GetBytes(Lsl.Wire.StreamInfoXml.Format(TestGraph.TextMarkers with { Name = name, Hostname = hostname })));
            file.Marker(id, 1, "1");
            if (id <= withOffsets)
                file.Offset(id, 1, 0);
        }

        using var folder = new TempFolder();
        var warnings = Contents.Of(folder.Write("a.xdf", [.. file.Bytes])).Warnings;

        Assert.That(warnings, named is null ? Is.Empty : Has.One.Match($"no clock offsets.*{named}"));
    }

    private static string Table(string header, Func<int, string> row) =>
        string.Join('\n', Enumerable.Range(0, Pulses.Length).Select(row).Prepend(header));

    private static string BrainVision(TempFolder folder, Func<int, int> level, string[] markers)
    {
        folder.Write(
            "a.eeg", [.. Enumerable.Range(0, 2000).SelectMany(i => BitConverter.GetBytes((short)(i % 2 == 0 ? level(i / 2) : 0)))]);
        folder.Write("a.vmrk", SampleFiles.Vmrk(markers));
        return folder.Write("a.vhdr", SampleFiles.Vhdr(sections: "[Binary Infos]\nBinaryFormat=INT_16"));
    }
}
