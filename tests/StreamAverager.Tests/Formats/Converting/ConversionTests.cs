using CsCheck;

namespace StreamAverager.Tests;

public class ConversionTests : FolderTests
{
    private static readonly Gen<string> Word =
        Gen.Char["abcXYZ /:;é×цель目"].Array[0, 24].Select(letters => $"w{new string(letters)}w");

    private static readonly Gen<(string[] Labels, double Rate, int Seed)> Layouts =
        Gen.Select(Word.ArrayUnique[1, 5], Gen.OneOfConst(100.0, 256, 1000, 333.5), Gen.Int);

    [Test]
    public void A_random_recording_comes_back([Values(".set", "_raw.fif", "_raw.fif.gz")] string ending) =>
        Gen.Select(Layouts, Gen.Int[50, 3000], Word.Array[1, 20]).Check(drawn =>
        {
            var ((labels, rate, seed), length, codes) = drawn;
            using var folder = new TempFolder();
            var random = new Random(seed);
            var values = random.Normals(length * labels.Length, deviation: 50);
            var (origin, seam) = (random.NextDouble() * 1e6, random.Next(10, length));
            var places = codes.Select(_ => random.Next(length)).Order().ToList();
            var file = new XdfSample().Add(2, 1, System.Text.Encoding.UTF8.GetBytes(Invariant(
                $"<info><name>Amp</name><channel_count>{labels.Length}</channel_count><nominal_srate>{rate}</nominal_srate>")
                + "<type>EEG</type><channel_format>double64</channel_format><desc><channels>"
                + string.Concat(labels.Select(label => $"<channel><label>{label}</label><unit>mV</unit></channel>"))
                    + "</channels></desc></info>"));
            file.Header(2, "Keys", "Markers", 0, "string");
            foreach (var block in Enumerable.Range(0, length).Chunk(100))
                file.Samples(1, [.. block.Select(i => (double?)TimeOf(i))], (chunk, i) =>
                    Array.ForEach(values.AsSpan(block[i] * labels.Length, labels.Length).ToArray(), chunk.Write));
            foreach (var (code, place) in codes.Zip(places))
                file.Marker(2, TimeOf(place) + ((random.NextDouble() - 0.5) * 0.9 / rate), code);

            var read = Contents.Of(Convert(folder.Write("in.xdf", [.. file.Bytes]), folder["out" + ending]));

            var markers = read.Markers.Texts.Zip(read.Markers.Stamps).Where(marker => !marker.First.Contains("boundary")).ToList();
            Assert.That(read.Signal.Labels, Is.EqualTo(labels));
            Assert.That(read.Signal.Info.Rate, Is.EqualTo(rate));
            AssertSame(read.Signal.Values, values.Select(value => 1000 * value));
            Assert.That(markers.Select(marker => marker.First), Is.EqualTo(codes));
            Assert.That(markers.Select(marker => marker.Second), Is.EqualTo(places.Select(i => read.Signal.Stamps[i])).Within(1e-9));
            Assert.That(Enumerable.Range(1, length - 1).Where(i => read.Signal.Stamps[i] - read.Signal.Stamps[i - 1] > 0.5),
                Is.EqualTo(Enumerable.Repeat(seam, 1)));

            double TimeOf(int sample) => origin + (sample / rate) + (sample >= seam ? 3 : 0);
        }, cases: 20);

    [Test]
    public void Random_averages_come_back() => Gen.Select(Layouts, Gen.Int[-50, 50], Gen.Int[1, 40], Word.ArrayUnique[1, 4]).Check(drawn =>
    {
        var ((labels, rate, seed), first, length, names) = drawn;
        var random = new Random(seed);
        var set = new ErpSet(labels, Axis.OfTime(first, length, rate),
            [.. names.Select(name => new ErpCondition(name, random.Next(1, 999), random.Normals(length * labels.Length))),
                new("none", 0, [])]);

        FifAverageWriter.Write(Folder["a-ave.fif"], set);

        var read = ErpSetFile.Read(Folder["a-ave.fif"]);
        Assert.That(read.Channels, Is.EqualTo(labels));
        Assert.That(read.Axis.Points, Is.EqualTo(set.Axis.Points));
        Assert.That(
            read.Conditions.Select(each => (each.Name, each.Count)), Is.EqualTo(set.Conditions.Select(each => (each.Name, each.Count))));
        AssertSame(read.Conditions.SelectMany(each => each.Mean), set.Conditions.SelectMany(each => each.Mean));
    });

    [Test]
    public void Random_epochs_come_back_also_from_a_file_that_was_taken_up_again() =>
        Gen.Select(Layouts, Gen.Int[-50, 50], Gen.Int[1, 40], Word.Array[1, 8]).Check(drawn =>
        {
            var ((labels, rate, seed), first, length, names) = drawn;
            var (random, path) = (new Random(seed), Folder["a-epo.fif"]);
            var values = Array.ConvertAll(names, _ => random.Normals(length * labels.Length));
            File.Delete(path);

            foreach (var run in names.Zip(values).Chunk(3))
            {
                using var epochs = new FifEpochFile(
                    [.. labels.Select(label => new ChannelInfo(label, Units.Microvolts))], Axis.OfTime(first, length, rate));
                Assert.That(!File.Exists(path) || epochs.TryResume(path));
                using var file = File.OpenWrite(path);
                foreach (var (name, epoch) in run)
                    epochs.Add(file, epoch, name, time: 5, seal: seed % 2 == 0);
                epochs.Seal(file);
            }

            var read = Contents.Of(path);
            Assert.That(read.Signal.Labels, Is.EqualTo(labels));
            Assert.That(read.Markers.Texts, Is.EqualTo(names));
            AssertSame(read.Signal.Values.Where(value => !double.IsNaN(value)), values.SelectMany(epoch => epoch));
            Assert.That(FifRecording.Events(FifFile.Read(path).Epochs!, names.Length).Select(each => each.Sample), Is.Unique);
        });

    [Test]
    public void The_onsets_of_a_trigger_channel_do_not_come_back_twice() => Assert.That(
        Contents.Of(Convert(Folder.Write("in.csv", Exports.Of("sti", 1000)), Folder["out_raw.fif"])).Markers.Stamps,
        Is.EqualTo(new List<double> { 0.4, 1.6, 2.8 }).Within(1e-9));

    [Test]
    public void A_bad_span_keeps_its_length([Values("out.set", "out_raw.fif")] string output)
    {
        Folder.Write("a_events.tsv", "onset\tduration\ttrial_type\n1\t0.2\tBAD_blink\n");

        using var read = Recording.Open(Convert(Folder.Write("a_eeg.csv", Exports.Of("sti", 1000)), Folder[output]));

        Assert.That(read.Remarks.Select(remark => remark.Seconds).Single(), Is.EqualTo(0.2).Within(1e-9));
    }

    [TestCase("in_raw.fif", "in_raw.fif", "named twice")]
    [TestCase("in.csv", "in_raw.fif", "a recording")]
    [TestCase("in.csv", "orphan.set", "a recording")]
    [TestCase("in-ave.fif", "in.csv", "a recording")]
    [TestCase("in.csv", "new-ave.fif", "fif-writer")]
    [TestCase("in.csv", "new.xyz", "_raw.fif for MNE")]
    [TestCase("in-ave.fif", "new.set", "holds averages")]
    [TestCase("broken.csv", "new.set", "not a number")]
    [TestCase("broken.csv", "new_raw.fif", "not a number")]
    public async Task A_refusal_leaves_the_folder_as_it_was(string input, string output, string cause)
    {
        var text = Exports.Of("marker1", 1000);
        Convert(Folder.Write("in.csv", text), Folder["in_raw.fif"]);
        Folder.Write("broken.csv", text.Replace("3.6,0.000", "3.6,oops"));
        Folder.Write("orphan.fdt", "samples");
        FifAverageWriter.Write(Folder["in-ave.fif"], new(["Cz"], Axis.OfTime(0, 1, 10), [new("a", 1, [1])]));
        var before = Directory.GetFiles(Folder.Root).ToDictionary(file => file, File.ReadAllBytes);

        var call = await Call.RunAsync("convert", Folder[input], "-o", Folder[output]);

        Assert.That((call.ExitCode, call.Error.Contains(cause)), Is.EqualTo((2, true)), call.Error);
        Assert.That(Directory.GetFiles(Folder.Root).ToDictionary(file => file, File.ReadAllBytes), Is.EquivalentTo(before));
    }

    [Test]
    public async Task It_says_what_the_format_cannot_hold()
    {
        ErpSetFile.Write(Folder["erp.csv"], new(["Cz"], Axis.OfTime(0, 2, 10), [new("цель", 2, [1, 2]) { Error = [1, 1] }]));

        var call = await Call.RunAsync("convert", Folder["erp.csv"], "-o", Folder["erp-ave.fif"]);

        Assert.That(call.Error, Does.Contain("does not hold the standard errors").And.Contain("MNE will show 'цель' as"));
    }

    private static string Convert(string input, string output) => Conversion.Run(input, output, null, new(), CancellationToken.None)[0];

    private static void AssertSame(IEnumerable<double> read, IEnumerable<double> written)
    {
        Assert.That(read.Count(), Is.EqualTo(written.Count()));
        Assert.That(read.Zip(written, (one, other) => Math.Abs((one / other) - 1)).Max(), Is.LessThan(1e-7));
    }
}
