namespace StreamAverager.Tests;

public class ChannelHealthTests
{
    [TestCase("flat")]
    [TestCase("flat", double.NaN)]
    [TestCase("railed", -187_500)]
    [TestCase("noisy")]
    [TestCase("mostly mains", 50)]
    [TestCase("mostly mains", 60)]
    public void A_fault_is_named_within_5_s_and_so_is_its_end(string state, double value = 0)
    {
        var random = new Random(1);
        using var graph = new Attention().With("Pz", 100, 130, (i, eeg) => state switch
        {
            "noisy" => eeg + (500 * (random.NextDouble() - 0.5)),
            "mostly mains" => eeg + (100 * Math.Sin(Math.Tau * value * i / Attention.Rate)),
            _ => value + (0.2 * random.NextDouble()),
        }).Through("");

        Assert.That(graph["eeg"].Notes, Has.Count.EqualTo(2));
        Assert.That(graph["eeg"].Notes[0], Does.Match($@"^Pz is {state}, 10[0-4]\.\d s"));
        Assert.That(graph["eeg"].Notes[1], Does.Match(@"^Pz is good again, 13[0-4]\.\d s"));
        Assert.That(graph.Log.Warnings.Single(), Does.Contain($"Pz is {state}"));
    }

    [Test]
    public void An_electrode_with_only_the_amplifiers_noise_is_flat()
    {
        var random = new Random(1);
        using var graph = new Attention().With("Pz", 100, 999, (_, _) => 3 * random.NextDouble()).Through("");

        Assert.That(graph["eeg"].Notes.Single(), Does.Match(@"^Pz is flat, 10[0-4]"));
    }

    [Test]
    public void Blinks_offsets_and_channels_that_are_no_electrodes_raise_no_alarm()
    {
        var recording = new Attention()
            .With("FPz", 0, 999, (i, eeg) => eeg + (300 * Math.Exp(-Math.Pow(((i % 128) - 64) / 13.0, 2))))
            .With("Cz", 0, 999, (_, eeg) => eeg + 250_000)
            .With("O1", 0, 999, (_, _) => 0)
            .With("O2", 0, 999, (_, _) => 65_280);
        (recording.Labels[^3], recording.Labels[^1]) = ("AUX1", "Status");

        using var graph = recording.Through("");

        Assert.That(graph["eeg"].Notes, Is.Empty);
    }

    // By NumPy, TP9 has 63 µV RMS at 50 Hz throughout, over 8 µV of EEG.
    [TestCase("eeglab-attention/attention.vhdr", new string[0])]
    [TestCase("muse-p300/oddball.csv", new[] { "TP9 is mostly mains, 2.8 s into the signal." })]
    public async Task A_real_recording_gets_only_true_alarms_in_its_summary_and_its_ERP_set(string file, string[] expected)
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml(MuseTests.Plain));

        var call = await Call.RunAsync(
            "run", graph, "--input", Places.Shared($"recordings/{file}"), "--set", $"table.path={folder["erp.csv"]}",
            "--set", "epochs.conditions={ any: '*' }");

        Assert.That(ErpSetFile.Read(folder["erp.csv"]).Notes, Is.EqualTo(expected.Select(text => new BoxNote("eeg", text))));
        Assert.That(
            call.Out.Split('\n').Where(line => line.Contains("into the signal")), Is.EqualTo(expected.Select(text => $"eeg: {text}")));
    }
}
