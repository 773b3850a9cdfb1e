namespace StreamAverager.Tests;

/// <summary>The readers of labs' files, on small good ones and on damaged ones.</summary>
public class LabMutationTests : FolderTests
{
    private const long MostBytes = 64 << 20;

    private static readonly Dictionary<string, string> Positions = new()
    {
        ["a.ced"] = "Number\tlabels\ttheta\tradius\tX\tY\tZ\t\n1\tFz\t0\t0.25\t0.7\t0\t0.7\t\n2\tC3\t-90\t0.25\t\t\t\t\n",
        ["a.sfp"] = "FidNz 0 9 -2\nFz 0 6.1 6.5\nC3 -6.5 0 6\n",
        ["a.elc"] = "UnitPosition mm\nNumberPositions= 2\nPositions\n0 58 66\n-65 0 60\nLabels\nFz\nC3\n",
        ["a.bvef"] = "<Electrodes><Electrode><Name>Fz</Name><Theta>45</Theta><Phi>90</Phi><Radius>1</Radius></Electrode></Electrodes>",
        ["a_electrodes.tsv"] = "name\tx\ty\tz\nFz\t0\t0.06\t0.07\nECG\tn/a\tn/a\tn/a\n",
    };

    [Test]
    public void A_small_file_is_read(
        [Values("plain.set", "packed.set", "hdf5.set", "matlab.set", "1.25.gdf", "2.10.gdf", "2.51.gdf")] string name)
    {
        var contents = Contents.Of(Folder.Write(name, Good(name)), capacity: 5);

        Assert.That(contents.Warnings, Is.Empty);
        Assert.That((string.Join(' ', contents.Signal.Labels), contents.Signal.Info.Rate), Is.EqualTo(("Fz Cz", 10)));
        Assert.That(contents.Signal.Values, Is.EqualTo(Enumerable.Range(0, 2 * LabSamples.Length)));
        Assert.That((contents.Markers.Texts.Single(), contents.Markers.Stamps.Single()), Is.EqualTo(("7", 0.3)));
    }

    [Test, Category("Mutation")]
    public void A_mutated_recording_gives_data_or_a_clear_error(
        [Values("plain.set", "packed.set", "epochs.set", "hdf5.set", "matlab.set", "1.25.gdf", "2.51.gdf", "a_raw.fif", "a-epo.fif")]
        string name) =>
        Survives(name, Good(name), ReadAll);

    [Test, Category("Mutation")]
    public void Mutated_averages_give_a_set_or_a_clear_error() => Survives("a-ave.fif", Good("a-ave.fif"), path => ErpSetFile.Read(path));

    [Test, Category("Mutation")]
    public void Mutated_positions_give_sites_or_a_clear_error(
        [Values("a.ced", "a.sfp", "a.elc", "a.bvef", "a_electrodes.tsv")] string name) =>
        Survives(name, Utf8(Positions[name]), path =>
            Assert.That(LocsFile.Read(path).Sites.Values.All(point => double.IsFinite(point.X + point.Y))));

    [Test, Category("Mutation")]
    public void A_mutated_export_gives_data_or_a_clear_error(
        [Values("dsi", "openbci-6", "openbci-4", "openbci-2", "neurosity", "brainflow", "unicorn", "mind-monitor", "emotiv", "units-row")]
        string name) =>
        Survives("a.csv", Utf8(Exports.Of(name, Exports.First + 3, isLost: row => row < Exports.First - 3)), ReadAll);

    [TestCase("a_events.tsv", "onset\tduration\ttrial_type\tvalue\n0.2\t0\tgo\t1\n0.5\tn/a\tgo\t2\n"), Category("Mutation")]
    [TestCase("a_channels.tsv", "name\ttype\tstatus\nFz\tEEG\tgood\nCz\tEOG\tbad\n")]
    public void A_mutated_table_of_BIDS_gives_data_or_a_clear_error(string name, string text)
    {
        var recording = Folder.Write("a_eeg.gdf", LabSamples.Gdf("2.10"));
        Survives(name, Utf8(text), _ => ReadAll(recording));
    }

    private static byte[] Utf8(string text) => System.Text.Encoding.UTF8.GetBytes(text);

    private static void ReadAll(string path)
    {
        using var recording = Recording.Open(path);
        for (var stream = 0; stream < recording.Streams.Count; stream++)
        {
            while (recording.Read(stream, recording.Streams[stream].BlockSamples()).Count > 0)
                continue;
        }
    }

    private void Survives(string name, byte[] good, Action<string> read) => Mutation.Survives<InputException>(good, bytes =>
    {
        var (path, before) = (Folder.Write(name, bytes), GC.GetAllocatedBytesForCurrentThread());
        try
        {
            read(path);
        }
        finally
        {
            if (GC.GetAllocatedBytesForCurrentThread() - before > MostBytes)
                Assert.Fail("It took too much memory.");
        }
    });

    private byte[] Good(string name)
    {
        var (path, axis) = (Folder["good-" + name], Axis.OfTime(-1, 3, 10));
        switch (name)
        {
            case "a_raw.fif":
                var text = Exports.Of("both", Exports.First + 3, isLost: row => row < Exports.First - 3).Replace("Pz", "Électrode");
                Conversion.Run(Folder.Write("good.csv", text), path, null, new(), CancellationToken.None);
                break;
            case "a-ave.fif":
                FifAverageWriter.Write(path, new(["Fz", "Cz"], axis, [new("a", 2, new double[6]), new("b", 3, new double[6])]));
                break;
            case "a-epo.fif":
                using (var epochs = new FifEpochFile([new("Fz", Units.Microvolts), new("Cz", Units.Microvolts)], axis))
                using (var file = File.Create(path))
                    Array.ForEach(["a", "b"], condition => epochs.Add(file, new double[6], condition, time: 0, seal: true));
                break;
            case "hdf5.set":
                return LabSamples.Hdf5Set();
            case "matlab.set":
                return LabSamples.MatlabSet();
            default:
                return name.EndsWith(".gdf", StringComparison.Ordinal)
                    ? LabSamples.Gdf(name[..^4])
                    : LabSamples.Set(isPacked: name is "packed.set", trials: name is "epochs.set" ? 2 : 1);
        }

        return File.ReadAllBytes(path);
    }
}
