using System.Text.Json;

namespace StreamAverager.Tests;

/// <summary>MNE-Python reads what we write, and we read what it writes.</summary>
public class MneTests : FolderTests
{
    private const string Long = "A label of more than 15 letters é", Code = "cible/é:1";

    [Test]
    public async Task MNE_reads_each_kind_of_file_that_we_write()
    {
        // Two seconds are missing from row 1000 on.
        var rows = Enumerable.Range(0, 3000).Where(i => i is < 1000 or >= 1500).ToList();
        var lines = rows.Select(i =>
            Invariant($"{1.7e9 + (i / 250.0):F6},{i},{-i / 8.0},{(i % 600 == 100 ? Code : i == 2000 ? "2" : "")}\n"));
        var recording = Folder.Write("in.csv", $"time,{Long},Cz,marker\n{string.Concat(lines)}");
        var table = Table(await RunAsync(TestGraph.Sources + $$"""
            epochs: { type: epoch, input: eeg, markers: markers, start: 0.1, end: 0.2, conditions: { 'a/é:b': ['{{Code}}'], any: ['*'] } }
            clean: { type: reject, input: epochs, peak_to_peak: 100 }
            erp: { type: average, input: clean, mode: cumulative }
            trials: { type: fif-writer, input: clean, path: '{{Folder["trials-epo.fif"]}}' }
            trial_table: { type: csv-writer, input: clean, path: '{{Folder["trials.csv"]}}' }
            means: { type: fif-writer, input: erp, path: '{{Folder["box-ave.fif"]}}' }
            """, recording));
        string[] recordings = ["out.set", "out_raw.fif", "out_raw.fif.gz"];
        foreach (var (from, to) in recordings.Select(name => (recording, name)).Append((Folder["erp.csv"], "erp-ave.fif")))
            Assert.That((await Call.RunAsync("convert", from, "-o", Folder[to])).ExitCode, Is.Zero, to);

        var read = await MneAsync(["read", "erp-ave.fif", "box-ave.fif", "trials-epo.fif", .. recordings]);

        Assert.That(read.Values.Select(file => (string.Join('|', file.Labels), string.Join('|', file.Types), file.Rate)),
            Is.All.EqualTo(($"{Long}|Cz", "eeg|eeg", 250)));
        foreach (var (name, file) in read.IntersectBy(recordings, pair => pair.Key))
        {
            var (seam, lead) = name is "out.set" ? ("boundary", 0.5) : ("BAD_boundary", 0);
            AssertValues(file, rows.SelectMany(i => new[] { i, -i / 8.0 }));
            Assert.That(file.Names, Is.EqualTo(new List<string> { Code, Code, seam, Code, "2", Code }));
            Assert.That(file.Samples, Is.EqualTo(new List<double> { 100, 700, 1000 - lead, 1400, 1500, 2000 }).Within(1e-3));
        }

        foreach (var file in new[] { read["erp-ave.fif"], read["box-ave.fif"] })
        {
            AssertValues(file, InTimeOrder(table, row => row["condition"]).Select(row => row.Number("average")));
            Assert.That(file.Names.Zip(file.Counts), Is.EqualTo(new List<(string, int)> { ("a/é:b", 4), ("any", 5) }));
            Assert.That(file.Start, Is.EqualTo(0.1).Within(1e-7));
        }

        var trials = InTimeOrder(Csv.Read(Folder["trials.csv"]), row => row["condition"] + row["epoch"]);
        AssertValues(read["trials-epo.fif"], trials.Select(row => row.Number("signal")));
        Assert.That(
            read["trials-epo.fif"].Names, Has.Length.EqualTo(9).And.EqualTo(trials.Chunk(2 * 26).Select(epoch => epoch[0]["condition"])));
        Assert.That(read["trials-epo.fif"].Start, Is.EqualTo(0.1).Within(1e-7));
    }

    [Test]
    public async Task We_read_what_MNE_may_save()
    {
        var saved = await MneAsync("write");

        Assert.That(Folder["split_raw-1.fif"], Does.Exist);
        foreach (var (name, file) in saved.Where(pair => !pair.Key.Contains("-ave")))
        {
            var contents = Contents.Of(Folder[name]);
            var (signal, markers) = (contents.Signal, contents.Markers);
            Assert.That(signal.Labels, Is.EqualTo(file.Labels), name);
            Assert.That(signal.Info.BadChannels(), Is.EqualTo(file.Bad), name);
            AssertValues(file, signal.Values.Where(value => !double.IsNaN(value)));
            Assert.That(markers.Texts, Is.EqualTo(file.Names), name);
            if (file.Samples is not null)
                Assert.That(markers.Stamps.Select(time => time * file.Rate), Is.EqualTo(file.Samples).Within(1e-3), name);
        }

        var cut = Table(await RunAsync(
            TestGraph.Sources + "erp: { type: epoch, input: eeg, markers: markers, start: 0.1, end: 0.3 }", Folder["late-epo.fif"]));
        AssertValues(saved["late-epo.fif"], InTimeOrder(cut, row => row["condition"]).Select(row => row.Number("signal")));
        var warnings = new List<string>();
        AssertValues(saved["projector-ave.fif.gz"], ErpSetFile.Read(Folder["projector-ave.fif.gz"], warnings.Add).Conditions.Single().Mean);
        Assert.That(warnings, Has.One.Contains("not yet applied"));
    }

    private static List<Dictionary<string, string>> InTimeOrder(
        List<Dictionary<string, string>> rows, Func<Dictionary<string, string>, string> matrix) =>
        [.. rows.GroupBy(matrix).SelectMany(same => same.OrderBy(row => row.Number("time")))];

    private static void AssertValues(MneFile file, IEnumerable<double> values) =>
        Assert.That(file.Values, Is.EqualTo(values.ToArray()).Within(3e-4));

    private async Task<Dictionary<string, MneFile>> MneAsync(params string[] arguments)
    {
        Liblsl.RequireMne();
        using var network = new TestNetwork();
        using var python = Liblsl.RunScript(Folder, network, "Formats/Converting/mne_files.py", arguments);
        Assert.That(await python.ExitCodeAsync(), Is.Zero, python.Error);
        return JsonSerializer.Deserialize<Dictionary<string, MneFile>>(python.Out, JsonSerializerOptions.Web)!;
    }

    private sealed record MneFile(
        string[] Labels, string[] Types, string[] Bad, double Rate, double Start, double[] Values, string[] Names, int[] Counts,
            double[]? Samples);
}
