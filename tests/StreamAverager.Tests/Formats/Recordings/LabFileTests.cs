using System.Text.Json.Nodes;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

/// <summary>Real files of EEGLAB, MNE, BioSig and BIDS, against what MNE-Python makes of them.</summary>
public class LabFileTests : FolderTests
{
    private const string Bids = "bids/sub-01_ses-eeg_task-rest_eeg.vhdr";

    [TestCase("eeglab/test_raw_2021.set")]
    [TestCase("eeglab/test_raw_chanloc.set")]
    [TestCase("fif/attention_raw.fif")]
    [TestCase("fif/test_bin_raw.fif")]
    [TestCase("gdf/spaceship-freetime.gdf")]
    [TestCase("gdf/test_1ch.gdf")]
    [TestCase("gdf/test_gdf125.gdf")]
    [TestCase("gdf/test_gdf221.gdf")]
    public void A_recording_reads_as_in_MNE(string name)
    {
        var (expected, contents) = (Expected(name), Contents.Of(PathOf(name)));
        var events = expected["annotations"]!.AsArray().Concat(expected["stim_onsets"]?.AsArray() ?? []).ToList();

        AssertSignal(expected, contents.Signal, (int)expected["samples"]!);
        Assert.That(contents.Markers.Texts, Is.EquivalentTo(events.Select(each => $"{each![1]}")));
        Assert.That(contents.Markers.Stamps, Is.EqualTo(events.Select(each => (double)each![0]!)).Within(2e-6));
    }

    [TestCase("eeglab/eeglab_data_epochs_ica.set", "codes_at_time_zero")]
    [TestCase("eeglab/test_epochs.set", "codes_at_time_zero")]
    [TestCase("fif/attention-epo.fif", "epoch_names")]
    public async Task An_epoch_box_with_the_stored_window_gives_the_stored_epochs(string name, string codes)
    {
        var (expected, contents) = (Expected(name), Contents.Of(PathOf(name)));
        var (start, length) = ((double)expected["start"]!, (int)expected["samples"]!);
        var window = Invariant($"start: {start}, end: {start + ((length - 1) / (double)expected["rate"]!)}");

        var rows = Table(await RunAsync(
            TestGraph.Sources + "first: { type: select, input: eeg, channels: [1] }\n"
            + $"erp: {{ type: epoch, input: first, markers: markers, {window} }}", PathOf(name)));

        AssertSignal(expected, contents.Signal, (int)expected["epochs"]! * length);
        Assert.That(contents.Markers.Texts, Is.EqualTo(expected[codes]!.AsArray().GetValues<string>()));
        Assert.That(rows.Select(row => row.Number("signal")), Is.EqualTo(contents.Signal.Channel(0)));
    }

    [TestCase("fif/attention-ave.fif")]
    [TestCase("../erp-core-p3/sub-015_ses-P3_task-P3_ave.fif")]
    public void Averages_read_as_in_MNE(string name)
    {
        var (expected, set) = (Expected(name), ErpSetFile.Read(PathOf(name)));
        var all = expected["averages"]!.AsArray();

        Assert.That(set.Channels, Is.EqualTo(expected["channels"]!.AsArray().GetValues<string>()));
        Assert.That((set.Axis.Points[0], set.Axis.Count), Is.EqualTo(((double)expected["start"]!, (int)expected["samples"]!)));
        Assert.That(set.Conditions.Select(condition => (condition.Name, condition.Count)), Is.EqualTo(
            all.Where(each => $"{each!["kind"]}" is "average").Select(each => ($"{each!["comment"]}", (long)each["n"]!))));
        foreach (var each in all)
        {
            var condition = set.Conditions.Single(condition => condition.Name == $"{each!["comment"]}");
            var values = $"{each!["kind"]}" is "average" ? condition.Mean : condition.Error;
            AssertFirstChannel(each, [.. values.Where((_, i) => i % set.Channels.Count == 0)]);
        }
    }

    [Test]
    public void Participants_whose_names_have_other_weights_are_averaged_together()
    {
        var warnings = new List<string>();
        var set = GrandAverage.Of(ErpSetPaths.Expand([Places.Shared("recordings/erp-core-p3")], warn: warnings.Add)).Set;
        var expected = Csv.Read(Places.Shared("recordings/erp-core-p3/expected.csv")).GroupBy(row => row["condition"]).ToList();

        Assert.That(warnings.Single(), Does.StartWith("Passed over").And.Contain("expected.csv"));
        Assert.That(set.Conditions.Select(condition => condition.Sets), Is.EqualTo(Enumerable.Repeat(5, 3)));
        foreach (var (condition, rows) in set.Conditions.Zip(expected))
        {
            var places = rows.Select(row =>
                ((int)Math.Round((row.Number("time") - set.Axis.Points[0]) * set.Axis.Rate) * set.Channels.Count)
                + set.Channels.ToList().IndexOf(row["sensor"])).ToList();
            Assert.That(places.Select(at => condition.Mean[at]), Is.EqualTo(rows.Select(row => row.Number("average"))).Within(1e-9));
            Assert.That(places.Select(at => condition.Error[at]), Is.EqualTo(rows.Select(row => row.Number("se"))).Within(1e-9));
        }
    }

    [Test]
    public void A_set_of_version_7_3_has_the_events_of_its_older_twin()
    {
        File.Copy(PathOf("eeglab/test_raw_h5.set"), Folder["renamed.set"]);
        Assert.That(Contents.Refusal(Folder["renamed.set"]), Does.Contain("version 7.3").And.Contain("test_raw.fdt"));
        File.Copy(Places.Shared("recordings/eeglab-attention/attention.eeg"), Folder["renamed.fdt"]);

        var (contents, twin) =
            (Contents.Of(Folder["renamed.set"], 1024), Contents.Of(Places.Shared("recordings/eeglab-attention/attention.vhdr"), 1024));

        Assert.That(contents.Warnings, Has.One.Contains("renamed.fdt is read instead"));
        Assert.That((contents.Signal.Info.ChannelCount, contents.Signal.Info.Rate), Is.EqualTo((32, 128)));
        Assert.That(contents.Markers.Texts, Is.EqualTo(twin.Markers.Texts));
        Assert.That(contents.Markers.Stamps, Is.EqualTo(twin.Markers.Stamps).Within(0.51 / 128));
    }

    [Test]
    public async Task The_tables_of_BIDS_give_markers_types_and_bad_channels()
    {
        var (contents, info) = (Contents.Of(PathOf(Bids)), await Call.RunAsync("info", PathOf(Bids)));

        AssertSignal(Expected(Bids), contents.Signal, 10_000);
        Assert.That(contents.Markers.Texts.Zip(contents.Markers.Stamps), Has.Member(("show_stimulus", 0.2)).And.Exactly(3).Items);
        Assert.That(info.Out, Does.Contain("marked as bad: PO10").And.Contain("of type EOG: HEOG, VEOG"));
        Assert.That(info.Error, Does.Contain("2 markers are taken from").And.Contain("PO10"));
    }

    [Test]
    public void A_real_table_of_events_has_its_codes()
    {
        const string Name = "bids/sub-05_task-matchingpennies_events.tsv";

        Assert.That(BidsTables.Events(PathOf(Name)).CountBy(marker => marker.Code),
            Is.EquivalentTo(Expected(Name)["codes"]!.AsObject().ToDictionary(code => code.Key, code => (int)code.Value!)));
    }

    [TestCase("onset\ttrial_type\tvalue\n3\tgo\t1\n1\tgo\t2\nn/a\tstop\t3\n2\tn/a\tn/a\n4\tstop\t3\n", "go/2@101 7@102 go/1@103 stop@104")]
    [TestCase("onset\tduration\tvalue\n2.5\tn/a\t7.0\n", "stop@101.5 7.0@102.5")]
    public void Events_count_from_the_first_sample_and_replace_the_same_codes(string table, string markers)
    {
        var rows = Enumerable.Range(0, 50).Select(i =>
            Invariant($"{100 + (i / 10.0)},{i},{i switch { 15 => "stop", 20 => "7", _ => "" }}\n"));
        Folder.Write("task-a_events.tsv", table);

        var read = Contents.Of(Folder.Write("sub-1_task-a_eeg.csv", "time,Cz,marker\n" + string.Concat(rows))).Markers;

        Assert.That(string.Join(' ', read.Texts.Zip(read.Stamps, (code, time) => Invariant($"{code}@{time:0.###}"))), Is.EqualTo(markers));
    }

    [TestCase("positions/GSN-HydroCel-32.sfp")]
    [TestCase("positions/Standard-10-20-Cap19.ced")]
    [TestCase("positions/Standard-10-20-Cap19.locs")]
    [TestCase("positions/cap19.bvef")]
    [TestCase("positions/colin27_1020.elc")]
    [TestCase("bids/sub-01_ses-eeg_space-CapTrak_electrodes.tsv")]
    public void Positions_have_their_directions_whatever_the_file_is_called(string name)
    {
        File.Copy(PathOf(name), Folder["cap.txt"]);
        var (expected, sites) = (Expected(name)["directions"]!.AsObject(), LocsFile.Read(PathOf(name)).Sites);

        Assert.That(sites.Keys, Is.EquivalentTo(expected.Select(site => site.Key)));
        Assert.That(LocsFile.Read(Folder["cap.txt"]).Sites, Is.EquivalentTo(sites));
        foreach (var (label, point) in sites)
        {
            var (arc, turn) = (double.Hypot(point.X, point.Y) * Math.PI / 2, Math.Atan2(point.X, point.Y));
            double[] direction = [Math.Sin(arc) * Math.Sin(turn), Math.Sin(arc) * Math.Cos(turn), Math.Cos(arc)];
            Assert.That(direction, Is.EqualTo(expected[label]!.AsArray().GetValues<double>()).Within(2e-4), label);
        }
    }

    [Test]
    public void Positions_with_X_to_the_nose_are_turned_by_their_labels()
    {
        var path = Folder.Write("cap.elc", "Positions\nFpz: 90 0 0\nT7: 0 90 0\nOz: -90 0 0\nT8: 0 -90 0\nE5: 0 90 0\n");

        Assert.That(LocsFile.Read(path).Sites["E5"].X, Is.EqualTo(-1).Within(1e-6));
    }

    [TestCase("info", "fif/attention-ave.fif", "holds averages", "grand-average")]
    [TestCase("info", "../../reference/erplab/expected/grand_unweighted.erp", "holds averages", "report")]
    [TestCase("info", "../erp-core-p3/expected.csv", "holds averages", "grand-average")]
    [TestCase("info", "positions/cap19.bvef", "holds electrode positions", "--locs")]
    [TestCase("grand-average", "fif/attention_raw.fif", "holds a recording", "--input")]
    [TestCase("grand-average", "eeglab/test_raw_2021.set", "holds a recording", "--input")]
    [TestCase("report", "fif/attention-epo.fif", "holds single epochs", "--input")]
    [TestCase("report", "edf/test.bdf", "holds a recording", "--input")]
    [TestCase("report", "../muse-p300/oddball.csv", "holds a recording", "--input")]
    public async Task A_file_of_the_wrong_kind_is_sent_to_its_command(string command, string name, string kind, string advice)
    {
        var call = await Call.RunAsync(
            [command, PathOf(name), .. command is "report" ? ["-o", Folder["out.html"]] : Array.Empty<string>()]);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain(kind).And.Contain(advice));
    }

    [TestCase("fif/attention_raw.fif")]
    [TestCase("gdf/spaceship-freetime.gdf")]
    public void A_file_that_is_cut_short_gives_what_it_holds(string name)
    {
        var (bytes, whole) = (File.ReadAllBytes(PathOf(name)), Contents.Of(PathOf(name)).Signal.Values);

        var cut = Contents.Of(Folder.Write("cut.bin", bytes[..(bytes.Length / 2)]));

        Assert.That(cut.Warnings, Has.Some.Contains("cut short"));
        Assert.That(cut.Signal.Values, Has.Count.GreaterThan(0.45 * whole.Count));
        Assert.That(cut.Signal.Values.SequenceEqual(whole.Take(cut.Signal.Values.Count)));
    }

    [Test]
    public void A_V_Amp_recording_is_read_without_its_extra_value()
    {
        Folder.Write("a.eeg", SampleFiles.Bytes(data => Array.ForEach<short>([1, 2, 99, 3, 4, 99], data.Write)));
        Folder.Write("a.amrk", SampleFiles.Vmrk("Stimulus,S  1,2,1,0"));
        var header = "Brain Vision V-Amp Data Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.amrk\n"
            + "DataFormat=BINARY\nNumberOfChannels=2\nSamplingInterval=2000\n[Signature]\n";

        var contents = Contents.Of(Folder.Write("a.ahdr", header));

        Assert.That(contents.Signal.Values, Is.EqualTo(Enumerable.Range(1, 4)));
        Assert.That((contents.Markers.Texts.Single(), contents.Markers.Stamps.Single()), Is.EqualTo(("S  1", 0.002)));
    }

    private static string PathOf(string name) => Places.Shared($"recordings/formats/{name}");

    private static JsonNode Expected(string name) => JsonNode.Parse(File.ReadAllText(PathOf("expected-more.json")))![name]!;

    private static void AssertSignal(JsonNode expected, StreamContents signal, int samples)
    {
        Assert.That(signal.Labels, Is.EqualTo(expected["channels"]!.AsArray().GetValues<string>()));
        Assert.That((signal.Info.Rate, signal.Stamps.Count), Is.EqualTo(((double)expected["rate"]!, samples)));
        if (expected["bad"] is JsonArray bad)
            Assert.That(signal.Info.BadChannels(), Is.EqualTo(bad.GetValues<string>()));
        var scale = Units.ToMicrovolts(signal.Info.Channels[0].Unit)!.Value;
        AssertFirstChannel(expected, [.. signal.Channel(0).Select(value => value * scale)]);
    }

    private static void AssertFirstChannel(JsonNode expected, double[] values)
    {
        Assert.That(values[..5], Is.EqualTo(expected["first_channel_start_uV"]!.AsArray().GetValues<double>()).Within(1e-5));
        Assert.That(values.Average(), Is.EqualTo((double)expected["first_channel_mean_uV"]!).Within(1e-5));
    }
}
