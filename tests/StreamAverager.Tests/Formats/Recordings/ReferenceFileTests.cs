using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

/// <summary>Real files, against what MNE-Python and pyxdf make of them.</summary>
public class ReferenceFileTests : FolderTests
{
    private const string Average = """
        baseline: { type: baseline, input: epochs }
        erp: { type: average, input: baseline, mode: cumulative, interval: jackknife }
        """;

    private const string Oddball = "markers: markers, start: -0.2, end: 0.8, conditions: { standard: [1], target: [2] }";

    [TestCase("brainvision/test.vhdr")]
    [TestCase("brainvision/testv2.vhdr")]
    [TestCase("brainvision/test_old_layout_latin1_software_filter.vhdr")]
    [TestCase("edf/duplicate_channel_labels.edf")]
    [TestCase("edf/test.bdf")]
    [TestCase("edf/test_bdf_stim_channel.bdf")]
    [TestCase("edf/test_edf_stim_channel.edf")]
    [TestCase("edf/test_uneven_samp.edf")]
    public void A_file_reads_as_in_MNE(string name)
    {
        var (expected, contents) = Open(name);
        var signal = contents.Signal;
        var first = signal.Channel(0).Select(value => value * Units.ToMicrovolts(signal.Info.Channels[0].Unit)!.Value).ToList();

        Assert.That(signal.Labels, Is.EqualTo(expected["channels"]!.AsArray().GetValues<string>()));
        Assert.That(signal.Info.Rate, Is.EqualTo((double)expected["rate"]!));
        Assert.That(first, Has.Count.EqualTo((int)expected["samples"]!));
        Assert.That(first[..5], Is.EqualTo(expected["first_channel_start_uV"]!.AsArray().GetValues<double>()).Within(1e-6));
        Assert.That(first.Average(), Is.EqualTo((double)expected["first_channel_mean_uV"]!).Within(1e-6));

        // MNE puts a marker's type in front of its description.
        var events = expected["annotations"]!.AsArray()
            .Select(note => (Time: (double)note![0]!, Code: ((string)note[1]!).TrimEnd('/').Split('/')[^1]))
            .Concat((expected["trigger_onsets_sample_code"]?.AsArray() ?? [])
                .Select(onset => (Time: (int)onset![0]! / signal.Info.Rate, Code: $"{onset[1]}")))
            .ToList();
        Assert.That(contents.Markers.Texts, Is.EqualTo(events.Select(marker => marker.Code)));
        Assert.That(contents.Markers.Stamps, Is.EqualTo(events.Select(marker => marker.Time)).Within(1e-9));
    }

    [TestCase("xdf/clock_resets.xdf")]
    [TestCase("xdf/empty_streams.xdf")]
    [TestCase("xdf/minimal.xdf")]
    public void An_XDF_file_reads_as_in_pyxdf(string name)
    {
        var (expected, contents) = Open(name);

        Assert.That(contents.Warnings, Is.Empty);
        Assert.That(contents.Streams.Select(stream => stream.Info.Name),
            Is.EqualTo(expected.AsArray().Select(stream => (string)stream!["name"]!)));
        foreach (var (stream, wanted) in contents.Streams.Zip(expected.AsArray()))
        {
            Assert.That(stream.Stamps, Has.Count.EqualTo((int)wanted!["samples"]!));
            Assert.That(
                stream.Stamps.Take(1).Concat(stream.Stamps.TakeLast(1)),
                Is.EqualTo(wanted["synchronized_first_last_stamp"]!.AsArray().GetValues<double>()).Within(1e-6));
        }
    }

    [TestCase("eeglab-attention/attention.vhdr", "eeglab-attention/expected.csv", $$"""
        midline: { type: select, input: eeg, channels: [Fz, Cz, Pz, Oz] }
        epochs: { type: epoch, input: midline, markers: markers, start: -0.2, end: 0.8 }
        {{Average}}
        """, TestName = "The_attention_recording_gives_its_averages")]
    [TestCase("muse-p300/oddball.csv", "muse-p300/expected-plain.csv", $$"""
        epochs: { type: epoch, input: eeg, {{Oddball}} }
        {{Average}}
        """, TestName = "The_Muse_recording_gives_its_plain_averages")]
    [TestCase("muse-p300/oddball.csv", "muse-p300/expected-filtered.csv", $$"""
        scalp: { type: select, input: eeg, channels: [TP9, AF7, AF8, TP10] }
        band: { type: filter, input: scalp, highpass: 1, lowpass: 30 }
        epochs: { type: epoch, input: band, {{Oddball}} }
        baseline: { type: baseline, input: epochs }
        clean: { type: reject, input: baseline, peak_to_peak: 100 }
        erp: { type: average, input: clean, mode: cumulative, interval: jackknife }
        """, TestName = "The_Muse_recording_gives_its_filtered_averages")]
    public async Task A_recording_gives_its_averages(string recording, string expected, string boxes)
    {
        var call = await RunAsync(TestGraph.Sources + boxes, Places.Shared($"recordings/{recording}"));

        Csv.AssertSameAverages(Table(call), Csv.Read(Places.Shared($"recordings/{expected}")), 1e-6);
    }

    [TestCase("spectrum", "spectrum-moving-4", "moving", 5)]
    [TestCase("matrix", "matrix-immediate-4", "immediate", 3)]
    [TestCase("features", "features-block-4", "block", 1)]
    public async Task OpenViBE_matrices_average_as_they_do_there(string input, string result, string mode, int chunk)
    {
        var call = await RunAsync(
            Invariant($"eeg: {{ type: lsl-inlet, chunk: {chunk} }}\nerp: {{ type: average, input: eeg, mode: {mode} }}"),
            Places.Shared($"reference/openvibe/cases/in-{input}.csv"));

        var last = File.ReadLines(Places.Shared($"reference/openvibe/cases/{result}.out.csv")).Last().Split(',')[2..^3];
        Assert.That(Table(call).Select(row => row.Number("average")), Is.EqualTo(last.Select(Csv.Number)).Within(1e-12));
    }

    private static (JsonNode Expected, Contents Contents) Open(string name) => (
        JsonNode.Parse(File.ReadAllText(Places.Shared("recordings/formats/expected.json")))![name]!,
        Contents.Of(Places.Shared($"recordings/formats/{name}")));
}
