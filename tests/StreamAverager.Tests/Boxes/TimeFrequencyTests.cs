using System.Numerics;
using StreamAverager.Boxes;

namespace StreamAverager.Tests;

public class TimeFrequencyTests
{
    private const int Rate = 100;
    private const string Usual = "frequencies: [8, 20], cycles: [3, 5]";

    private static readonly StreamInfo Stream = TestGraph.Eeg(Rate, "Fz", "Cz", "Pz", "Oz", "C3");

    [Test]
    public async Task Power_and_coherence_agree_with_MNE()
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml(TestGraph.Sources + $$"""
            back: { type: select, input: eeg, channels: [Pz, Oz] }
            cut: { type: epoch, input: back, markers: markers, start: -1, end: 2, conditions: { square: [square] } }
            maps: { type: time-frequency, input: cut, frequencies: [6, 10, 20], cycles: 4 }
            table: { type: csv-writer, input: maps, path: '{{folder["maps.csv"]}}' }
            """));

        var call = await Call.RunAsync("run", graph, "--input", Attention.Header);

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(File.ReadLines(folder["maps.csv"]).First(), Is.EqualTo("condition,sensor,frequency,time,n,power,itc"));
        var (actual, expected) = (Csv.Read(folder["maps.csv"]).ToDictionary(Key), Csv.Read(Places.Shared("reference/mne/wavelets.csv")));
        foreach (var column in new[] { "n", "power", "itc" })
        {
            Assert.That(
                expected.Select(row => actual[Key(row)].Number(column)),
                Is.EqualTo(expected.Select(row => row.Number(column))).Within(1e-4).Percent, column);
        }

        static (string, double, double) Key(Dictionary<string, string> row) => (row["sensor"], row.Number("frequency"), row.Number("time"));
    }

    [TestCase(0.27)]
    [TestCase(0.9)]
    public void Every_point_is_the_convolution_with_zeros_beyond_the_epoch(double end)
    {
        using var graph = Maps(Usual, end: end);
        Play(graph, 2, 5);

        var maps = graph.ResultsOf("maps");
        var expected =
            from wavelet in new[] { (Hertz: 8, Cycles: 3), (Hertz: 20, Cycles: 5) }
            from time in Enumerable.Range(0, maps.Axis.Grid!.Times.Count)
            from isPower in new[] { true, false }
            from channel in Enumerable.Range(0, 5)
            let z = new[] { 100, 400 }.Select(first => Convolve(wavelet.Hertz, wavelet.Cycles, first, time, channel)).ToList()
            let phases = z.ConvertAll(each => each / each.Magnitude)
            select isPower ? z.Average(each => Math.Pow(each.Magnitude, 2)) : (phases[0] + phases[1]).Magnitude / 2;
        Assert.That(maps.Conditions[0].Mean, Is.EqualTo(expected).Within(1e-9));
        Assert.That(graph.Probe.Results.Select(result => result.Count), Is.EqualTo(new[] { 1, 2 }));

        Complex Convolve(double hertz, double cycles, int first, int time, int channel)
        {
            var (sigma, sum, energy) = (cycles / (Math.Tau * hertz), Complex.Zero, 0.0);
            foreach (var lag in Enumerable.Range(-100, 201).Where(lag => Math.Abs(lag) < 5 * sigma * Rate))
            {
                var t = (double)lag / Rate;
                var tap = (Complex.Exp(new(0, Math.Tau * hertz * t)) - Math.Exp(-2 * Math.Pow(Math.PI * hertz * sigma, 2)))
                    * Math.Exp(-t * t / (2 * sigma * sigma));
                energy += tap.Magnitude * tap.Magnitude;
                sum += time - lag >= 0 && time - lag < maps.Axis.Grid!.Times.Count ? tap * Signal(first + time - lag, channel) : 0;
            }

            return sum * Math.Sqrt(2 / energy);
        }
    }

    [Test]
    public void A_doubled_amplitude_is_six_decibels_and_a_dead_channel_has_no_coherence()
    {
        using var graph = Maps("frequencies: 20, cycles: 5, baseline: [-0.7, -0.3]");
        graph.Mark("1", 2);
        graph.Send(0, 400, (i, channel) => channel == 1 ? 3000 : (i < 200 ? 1 : 2) * Math.Sin(Math.Tau * 20 * i / Rate));

        var (maps, at) = (graph.Probe.Results.Single().Values, 150 * MapGrid.Measures * 5);
        Assert.That(new[] { maps[at], maps[at + 5] }, Is.EqualTo(new[] { 20 * Math.Log10(2), 1 }).Within(1e-4));
        Assert.That(new[] { maps[at + 1], maps[at + 6] }, Is.EqualTo(new[] { double.NaN, 0 }));
        Assert.That(graph.ResultsOf("maps").Unit, Is.EqualTo("dB"));
    }

    [Test]
    public void A_simulated_burst_of_random_phase_shows_in_power_but_in_neither_coherence_nor_the_ERP()
    {
        using var simulation = new OddballSimulation(new() { Induced = true, Seconds = 1200, Rate = Rate, Blinks = false });
        using var graph = new TestGraph(TestGraph.Sources + """
            sites: { type: select, input: eeg, channels: [Cz, Oz] }
            cut: { type: epoch, input: sites, markers: markers, start: -1, end: 2, conditions: { target: [2] } }
            maps: { type: time-frequency, input: cut, frequencies: [10, 20], cycles: 5, baseline: { start: -0.6, end: -0.3 } }
            erp: { type: average, input: cut, mode: cumulative }
            """).Open(simulation.Streams[0]);
        while (simulation.Read(1, 1) is { Count: > 0 } marker)
            graph.Mark(marker.Texts.Span[0], marker.Stamps.Span[0]);
        while (simulation.Read(0, 1000) is { Count: > 0 } block)
            graph.Send(block.Values.ToArray(), block.Stamps.ToArray());

        var (set, erp) = (graph.ResultsOf("maps"), graph.ResultsOf("erp").Conditions[0].Mean);
        var (maps, burst, alpha) = (set.Conditions[0], 2 * set.Axis.Grid!.RowOf(1, 180), (2 * set.Axis.Grid.RowOf(0, 170)) + 1);
        var wave = Enumerable.Range(170, 20)
            .Aggregate(Complex.Zero, (sum, i) => sum + Complex.FromPolarCoordinates(erp[2 * i], Math.Tau * i / 5));
        Assert.That(maps.Mean[burst], Is.GreaterThan(6));
        Assert.That(maps.Mean[alpha], Is.LessThan(-3));
        // Random phases pass this once in a hundred times, and a fixed one would leave over 6 microvolts in the ERP.
        var chance = Math.Sqrt(-Math.Log(0.01) / maps.Count);
        Assert.That(maps.Mean[burst + 2], Is.LessThan(chance));
        Assert.That(wave.Magnitude / 10, Is.LessThan(8 * chance));
    }

    [Test]
    public void A_resumed_run_goes_on_from_the_saved_sums()
    {
        using TestGraph whole = Maps(Usual), before = Maps(Usual), after = Maps(Usual);
        Play(whole, 2, 5, 8);
        Play(before, 2, 5);
        after.ResumeFrom(before);
        after.Mark("1", 28);
        after.Send(0, 1000, Signal, origin: 20);

        Assert.That(after.Probe.Results[^1].Count, Is.EqualTo(3));
        Assert.That(after.Probe.Results[^1].Values, Is.EqualTo(whole.Probe.Results[^1].Values));
    }

    [Test]
    public void A_reset_marker_starts_the_maps_again()
    {
        using TestGraph graph = Maps(Usual + ", reset_on: [again]"), fresh = Maps(Usual);
        graph.Mark("again", 6);
        Play(graph, 2, 5, 8);
        Play(fresh, 8);

        Assert.That(graph.Probe.Results.Select(result => result.Count), Is.EqualTo(new[] { 1, 2, 1 }));
        Assert.That(graph.Probe.Results[^1].Values, Is.EqualTo(fresh.Probe.Results[^1].Values));
    }

    [Test]
    public void A_reset_marker_that_ends_a_recording_counts_before_the_next()
    {
        using var graph = Maps(Usual + ", reset_on: [again]");
        Play(graph, 2, 5);
        graph.Mark("again", 500);

        graph.Close();
        graph.Call(box => box.OnNextRecording());
        Play(graph.Open(Stream), 2);

        Assert.That(graph.Probe.Results.Select(result => result.Count), Is.EqualTo(new[] { 1, 2, 1 }));
    }

    [Test]
    public void An_epoch_allocates_nothing()
    {
        var mean = new WaveletMean(new WaveletBank([new(8, 3), new(20, 5)], Rate, samples: 3000, channels: 5), baseline: 100..200);
        double[] epoch = [.. Enumerable.Range(0, 15_000).Select(i => Signal(i, 0))], maps = new double[4 * epoch.Length];
        long Update()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            mean.Add(epoch, maps);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Update();
        Assert.That(Update(), Is.Zero);
    }

    [TestCase("frequencies: [2, 10]",
        "lasts 5.58 s, longer than the epoch of 2 s. It needs 'cycles' of at most 2.51 there, 'frequencies' from 5.58 Hz")]
    [TestCase("frequencies: 1e-300", "longer than the epoch")]
    [TestCase("frequencies: [10, 60]", "60 Hz is above half the rate of 100 Hz. Keep 'frequencies' below 50 Hz")]
    [TestCase("frequencies: [10, 8]", "rising numbers")]
    [TestCase("frequencies: { from: 0, to: 8 }", "rising numbers above 0")]
    [TestCase("frequencies: { from: 8, to: 40, step: 1e-9 }", "1 to 1000")]
    [TestCase("frequencies: [8, 9], cycles: [3, 4, 5]", "one for each of the 2 frequencies")]
    [TestCase("frequencies: 8, cycles: 0", "1 or more")]
    [TestCase("frequencies: 8, baseline: [0]", "a start and a later end")]
    [TestCase("frequencies: 8, baseline: [-2, 0]", "not within the epoch, which runs from -1 to 1 s")]
    [TestCase("cycles: 3", "'frequencies' is missing")]
    public void What_does_not_fit_is_refused_with_what_would(string settings, string message) =>
        Assert.That(() => Maps(settings), Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void Maps_past_the_size_limit_are_refused_with_what_would_fit() => Assert.That(
        () => Maps("frequencies: { from: 10, to: 49, step: 0.1 }", end: 99),
        Throws.TypeOf<InputException>().With.Message.Contains("335 frequencies would fit; 4 channels would fit; 8581 samples would fit"));

    [TestCase("-0.8, -0.4", "at 1 of 2 frequencies up to 8 Hz, so their decibels may be wrong at all times. Cut epochs from -1.1 to 1 s")]
    [TestCase("-0.7, -0.4", null)]
    public void A_baseline_in_a_spoilt_edge_is_warned_of_and_noted(string baseline, string? message)
    {
        using var graph = Maps($"{Usual}, baseline: [{baseline}]");

        foreach (var said in new[] { graph["maps"].Context.Graph.Warnings, graph["maps"].Notes })
            Assert.That(said, message is null ? Is.Empty : Has.One.Contains(message));
    }

    [Test]
    public void A_set_of_maps_is_read_back_whole_in_any_order_of_rows_and_not_in_part()
    {
        using var folder = new TempFolder();
        using var graph = Maps(Usual);
        Play(graph, 2, 5);
        var written = graph.ResultsOf("maps");
        ErpSetFile.Write(folder["maps.csv"], written);
        var lines = File.ReadAllLines(folder["maps.csv"]);
        File.WriteAllLines(folder["maps.csv"], [lines[0], .. lines.Skip(1).Reverse()]);

        var read = ErpSetFile.Read(folder["maps.csv"]);

        Assert.That(read.Conditions[0].Mean, Is.EqualTo(written.Conditions[0].Mean));
        Assert.That(read.Axis.Grid!.Edges, Is.EqualTo(new[] { 29, 19 }));
        Assert.That(ErpMatching.Difference(read.Axis, written.Axis), Is.Null);
        (string[], string)[] damages = [(lines[..^1], "cut short"), ([.. lines[..^1], lines[1]], "second row")];
        foreach (var (damaged, cause) in damages)
        {
            File.WriteAllLines(folder["maps.csv"], damaged);
            Assert.That(() => ErpSetFile.Read(folder["maps.csv"]), Throws.TypeOf<InputException>().With.Message.Contains(cause));
        }
    }

    [Test]
    public async Task A_folder_of_maps_has_a_grand_average_and_is_no_recording()
    {
        using var folder = new TempFolder();
        using TestGraph one = Maps(Usual), other = Maps(Usual);
        Play(one, 2, 5);
        Play(other, 3, 8);
        Directory.CreateDirectory(folder["study"]);
        ErpSetFile.Write(folder["study/a.csv"], one.ResultsOf("maps"));
        ErpSetFile.Write(folder["study/b.csv"], other.ResultsOf("maps"));

        await Call.RunAsync("grand-average", folder["study"], "-o", folder["grand.csv"]);
        var conversion = await Call.RunAsync("convert", folder["grand.csv"], "-o", folder["grand-ave.fif"]);

        Assert.That(
            ErpSetFile.Read(folder["grand.csv"]).Conditions[0].Mean,
            Is.EqualTo(one.Probe.Results[^1].Values.Zip(other.Probe.Results[^1].Values, (a, b) => (a + b) / 2)).Within(1e-12));
        Assert.That((conversion.ExitCode, conversion.Error.Contains("holds time-frequency maps")), Is.EqualTo((2, true)));
    }

    [TestCase("rows", 14, "time frequency n condition Fz Cz Pz Oz C3 Fz.itc")]
    [TestCase("flat", 2 + (2 * 2 * 201 * 5), "n condition Fz@-1@8 Cz@-1@8 Pz@-1@8 Oz@-1@8 C3@-1@8 Fz.itc@-1@8 Cz.itc@-1@8 Pz.itc@-1@8")]
    public void An_outlet_names_its_channels_and_another_node_reads_the_maps(string form, int width, string labels)
    {
        using var graph = Maps(Usual);
        Play(graph, 2);
        var packer = new MatrixPacker((MatrixLayout)graph.Probe.Layouts[^1], Enum.Parse<OutletLayout>(form, ignoreCase: true));
        var (stream, sent) = (packer.Describe("Maps"), graph.Probe.Results.Single().Values);
        var (layout, readForm) = MatrixDescriptionReader.Read(stream);
        var unpacker = new MatrixUnpacker(layout, readForm);

        var samples = packer.Pack(new Matrix(sent, 0, 2), out _).ToArray().Select(value => (double)value).Chunk(width);

        Assert.That(stream.Channels.Take(10).Select(channel => channel.Label), Is.EqualTo(labels.Split(' ')));
        Assert.That(samples.Count(sample => unpacker.Take(sample)), Is.EqualTo(1));
        Assert.That(unpacker.ToMatrix(2).Values.ToArray(), Is.EqualTo(sent).Within(1e-4).Percent);
        Assert.That(ErpMatching.Difference(layout.Axis, packer.Layout.Axis), Is.Null);
    }

    private static double Signal(int sample, int channel) => Math.Sin((sample * sample * 0.37) + channel) * (1 + channel);

    private static TestGraph Maps(string settings, double end = 1) => new TestGraph(TestGraph.Sources + Invariant($$"""
        cut: { type: epoch, input: eeg, markers: markers, start: -1, end: {{end}}, conditions: { cue: [1] } }
        maps: { type: time-frequency, input: cut, {{settings}} }
        out: { type: probe, input: maps }
        """)).Open(Stream);

    private static void Play(TestGraph graph, params double[] cues)
    {
        foreach (var cue in cues)
            graph.Mark("1", cue);
        graph.Send(0, 1000, Signal);
    }
}
