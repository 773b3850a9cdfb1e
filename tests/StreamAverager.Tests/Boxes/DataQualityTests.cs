namespace StreamAverager.Tests;

public class DataQualityTests
{
    // With time zero at the third of four samples at 10 Hz, the last default window is the last two.
    private static readonly double[] Amplitudes = [3, 1, 4, 1, 5, 9, 2, 6];

    [TestCase("csv-writer", "erp.csv", "none")]
    [TestCase("csv-writer", "erp.csv", "student")]
    [TestCase("erplab-writer", "erp.erp", "none")]
    public void From_ERPLABs_epochs_a_writer_stores_ERPLABs_averages_and_quality(string writer, string file, string interval)
    {
        var set = FromReferenceEpochs(writer, file, interval, "{}");

        Erplab.AssertMeans(set, "set1");
        Erplab.AssertErrors(set, "set1");
        Erplab.AssertQuality(Erplab.Expected("set1.quality"), set);
        Assert.That(set.Conditions.Select(bin => bin.Count), Is.EqualTo(new[] { 20, 8, 5 }));
    }

    [Test]
    public void Other_windows_and_the_corrected_measures_are_ERPLABs_too()
    {
        const string windows =
            "sme: [{ start: -0.1, end: 0 }, { start: 0, end: 0.1 }, { start: 0.1, end: 0.2 }, { start: 0.15, end: 0.25 }, "
            + "{ start: 0.081, end: 0.123 }]";
        var plain = FromReferenceEpochs("csv-writer", "erp.csv", "none", $"{{ {windows}, baseline: {{ start: -0.05, end: -0.01 }} }}");
        var corrected = FromReferenceEpochs("erplab-writer", "erp.erp", "none", $"{{ {windows}, corrected: true }}");

        Erplab.AssertQuality(
            Erplab.Expected("set1.quality_variants"), plain, corrected, FromReferenceEpochs("csv-writer", "erp.csv", "none", "{}"));
        Erplab.AssertColumn(Erplab.Expected("set1.waves_corrected_sem"), "sem", row =>
            corrected.At(row, corrected.BinOf(row).Quality.Single(measure => measure.Name == "sem_corrected").Values));
    }

    [TestCase("mode: cumulative", 0, 8)]
    [TestCase("mode: moving, count: 3", 5, 8)]
    [TestCase("mode: immediate, count: 6", 2, 8)]
    [TestCase("mode: block, count: 3", 3, 6)]
    public void The_SME_covers_the_epochs_of_the_stored_average_across_a_restart(string mode, int first, int end)
    {
        using var folder = new TempFolder();
        using EpochBench before = Bench(folder, mode), after = Bench(folder, mode);
        Send(before, Amplitudes[..7]);
        after.Resume(before, "erp");
        after.Resume(before, "out");
        Send(after, Amplitudes[7..]);
        after.Graph.End();

        AssertSme(folder["erp.csv"], Sem(Amplitudes[first..end]));
    }

    [Test]
    public void After_a_reset_each_file_has_the_SME_of_its_own_epochs()
    {
        using var folder = new TempFolder();
        using var bench = Bench(folder, "mode: cumulative, reset_on: block");
        Send(bench, Amplitudes[..3]);
        bench.Mark("block");
        Send(bench, Amplitudes[3..]);
        bench.Graph.End();

        AssertSme(folder["erp-1.csv"], Sem(Amplitudes[..3]));
        AssertSme(folder["erp.csv"], Sem(Amplitudes[3..]));
    }

    [Test]
    public void The_SME_of_a_weighted_average_is_weighted()
    {
        using var folder = new TempFolder();
        using var bench = Bench(folder, "mode: cumulative, weights: { channel: trust }");
        bench.Send([0, 0, 0, 0], trust: 3);
        bench.Send([0, 0, 2, 6], trust: 1);
        bench.Graph.End();

        // The mean is 1, so this is sqrt(2 · (3² · 1² + 1² · 3²)) / 4.
        AssertSme(folder["erp.csv"], 1.5);
    }

    [Test]
    public void Gathering_allocates_nothing_per_epoch()
    {
        using var folder = new TempFolder();
        using var bench = Bench(folder, "mode: moving, count: 3");
        Send(bench, Amplitudes);
        var (epochs, before) = (bench.Graph["epochs"], 0L);
        for (var i = 0; i < 100; i++)
        {
            before = i == 10 ? GC.GetAllocatedBytesForCurrentThread() : before;
            epochs.Emit(new Matrix(Amplitudes.AsSpan(0, 4), 0, i));
        }

        Assert.That(GC.GetAllocatedBytesForCurrentThread() - before, Is.Zero);
    }

    [TestCase("csv-writer, input: erp, path: a.csv, quality: { sme: { start: 300, end: 500 } }", "300 to 500 s is not a window")]
    [TestCase("csv-writer, input: epochs, path: a.csv, quality: { sme: { start: 0, end: 0.1 } }", "must name the average box")]
    [TestCase("erplab-writer, input: epochs, path: a.erp", "Put an average box first")]
    [TestCase("erplab-writer, input: erp, path: a.csv", "must end with .erp")]
    public void A_writer_that_cannot_do_as_asked_says_so_before_the_first_epoch(string writer, string message) => Assert.That(
        () => new EpochBench($"erp: {{ type: average, input: epochs }}\nout: {{ type: {writer} }}", 4),
        Throws.InstanceOf<InputException>().With.Message.Contains(message));

    private static double Sem(double[] values) =>
        Math.Sqrt(values.Sum(x => Math.Pow(x - values.Average(), 2)) / (values.Length - 1) / values.Length);

    private static EpochBench Bench(TempFolder folder, string average) =>
        new($"erp: {{ type: average, input: epochs, {average} }}\nout: {{ type: csv-writer, input: erp, path: '{folder["erp.csv"]}' }}", 4);

    private static void Send(EpochBench bench, double[] amplitudes) => Array.ForEach(amplitudes, x => bench.Send([0, 0, 0.5 * x, 1.5 * x]));

    private static void AssertSme(string path, double sme)
    {
        var average = ErpSetFile.Read(path).Conditions[0];
        Assert.That(average.Quality.Single(measure => measure.Name == "asme").Values[2], Is.EqualTo(sme).Within(1e-12));
        Assert.That(average.Error[3], Is.EqualTo(1.5 * sme).Within(1e-12));
    }

    private static ErpSet FromReferenceEpochs(string writer, string file, string interval, string quality)
    {
        string[] channels = ["Fz", "Cz", "Pz", "Oz"];
        using var folder = new TempFolder();
        using var graph = new TestGraph(TestGraph.Sources + $$"""
            cut: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.296, conditions: { Standard: 1, Target: 2, Novel: 3 } }
            erp: { type: average, input: cut, mode: cumulative, interval: {{interval}} }
            out: { type: {{writer}}, input: erp, path: '{{folder[file]}}', quality: {{quality}} }
            """).Open(TestGraph.Eeg(250, channels));
        var rows = Csv.Read(Erplab.File("set1_epochs.csv")).FindAll(row => row["rejected"] == "0");
        for (var first = 0; first < rows.Count; first += 100)
        {
            graph.Mark(rows[first]["bin"], (first + 25) / 250.0);
            graph.Send(first, 100, (sample, channel) => rows[sample].Number(channels[channel]));
        }

        graph.End();
        return ErpSetFile.Read(folder[file]);
    }
}
