using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>Headsets' own exports, and the stamps and text that such files have.</summary>
public class HeadsetTests : FolderTests
{
    private const int Rows = 3000, Trials = 10;

    [TestCase("dsi", 300, "LE", 2)]
    [TestCase("openbci-6", 250, "EXG Channel 0", 4)]
    [TestCase("openbci-5", 250, "EXG Channel 0", 4)]
    [TestCase("neurosity", 256, "CP3", 8)]
    [TestCase("brainflow", 256, "2", 4)]
    [TestCase("unicorn", 250, "EEG 1", 8)]
    [TestCase("mind-monitor", 256, "RAW_TP9", 4)]
    [TestCase("emotiv", 128, "EEG.AF3", 2)]
    [TestCase("marker1", 250, "Cz", 2)]
    [TestCase("sti", 250, "Cz", 2)]
    [TestCase("both", 250, "Cz", 2)]
    [TestCase("units-row", 250, "Cz", 2)]
    public async Task An_export_averages_with_its_pulse_at_time_zero(string name, double rate, string first, int electrodes)
    {
        var path = Folder.Write("export.csv", Exports.Of(name, Rows));

        var rows = Table(await RunAsync(TestGraph.Sources + """
            epochs: { type: epoch, input: eeg, markers: markers, start: -0.1, end: 0.2, conditions: { target: [2] } }
            erp: { type: average, input: epochs, mode: cumulative }
            """, path));

        AssertSignal(path, rate, first, electrodes);
        var zero = rows.Single(row => row["sensor"] == first && row.Number("time") == 0);
        Assert.That((zero.Number("n"), Math.Round(zero.Number("average"), 9)), Is.EqualTo((Trials, 50)));
    }

    [TestCase("openbci-4", "EXG Channel 0")]
    [TestCase("openbci-3", "EXG Channel 0")]
    [TestCase("openbci-2", "EXG Channel 0")]
    [TestCase("unicorn-header", "EEG 1")]
    public void An_export_without_markers_gives_every_row(string name, string first) =>
        AssertSignal(Folder.Write("export.txt", Exports.Of(name, Rows)), 250, first, electrodes: 8);

    [Test]
    public void A_loss_in_an_export_is_a_gap(
        [Values("dsi", "openbci-6", "openbci-4", "openbci-3", "openbci-2", "neurosity", "brainflow", "unicorn",
            "mind-monitor")] string name)
    {
        var signal = Survey(Folder.Write("export.csv", Exports.Of(name, Rows, isLost: row => row is >= 1500 and < 1520)));

        Assert.That(signal.Gaps.Select(gap => gap.Seconds * signal.Stream.Rate), Has.Exactly(1).Items.And.All.EqualTo(20).Within(1));
    }

    [Test]
    public void An_export_may_end_each_row_with_a_separator([Values("neurosity", "unicorn", "openbci-4")] string name)
    {
        var text = Exports.Of(name, 200);

        Assert.That(Contents.Of(Folder.Write("a.csv", text.Replace("\n", ",\n"))).Signal.Values,
            Is.EqualTo(Contents.Of(Folder.Write("b.csv", text)).Signal.Values));
    }

    [TestCase("dd/MM/yyyy HH:mm:ss.fff")]
    [TestCase("M/d/yyyy h:mm:ss.fff tt")]
    [TestCase("dd.MM.yyyy HH:mm:ss,fff")]
    [TestCase("d MMM yyyy HH:mm:ss.fff")]
    public void A_date_in_any_spelling_gives_the_steps_between_rows_also_past_midnight(string format)
    {
        var start = new DateTime(2024, 1, 2, 23, 59, 59, DateTimeKind.Utc);
        var rows = Enumerable.Range(0, 500).Select(i =>
            start.AddMilliseconds(4 * i).ToString(format, System.Globalization.CultureInfo.InvariantCulture) + ";1;2\n");

        var stamps = Contents.Of(Folder.Write("a.csv", "TimeStamp;Cz;Pz\n" + string.Concat(rows))).Signal.Stamps;

        Assert.That(stamps.Select(stamp => stamp - stamps[0]), Is.EqualTo(Enumerable.Range(0, 500).Select(i => i / 250.0)).Within(1e-6));
    }

    [Test]
    public void An_export_is_known_with_its_columns_in_reverse([Values("unicorn-header", "mind-monitor")] string name)
    {
        var rows = Exports.Of(name, 50).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(row => row.Split(',')).ToList();
        var reversed = rows.Select(row => string.Join(',', row.Concat(Enumerable.Repeat("", rows[0].Length - row.Length)).Reverse()));

        var (plain, other) = (Contents.Of(Folder.Write("a.csv", Exports.Of(name, 50))).Signal,
            Contents.Of(Folder.Write("b.csv", string.Join('\n', reversed))).Signal);

        Assert.That(other.Info.Channels, Is.EqualTo(plain.Info.Channels.Reverse()));
        Assert.That(other.Stamps, Is.EqualTo(plain.Stamps));
    }

    [Test]
    public void An_export_without_a_header_is_known_with_grouped_numbers() => AssertSignal(
        Folder.Write("export.csv", Exports.Of("brainflow", Rows).Replace("\t1700000", "\t1,700,000,")), 256, "2", electrodes: 4);

    [Test]
    public void A_row_of_units_may_have_only_dashes() =>
        Assert.That(Contents.Of(Folder.Write("a.csv", "time,Cz\n-,-\n0,1\n0.01,2\n")).Signal.Values, Is.EqualTo([1, 2]));

    [Test]
    public void Positions_without_names_are_told_so() => Assert.That(
        () => LocsFile.Read(Folder.Write("a_electrodes.tsv", "x\ty\tz\n0\t1\t1\n")),
        Throws.Exception.With.Message.Contains("no column 'name'"));

    [Test]
    public void A_column_of_codes_stays_a_channel() => Assert.That(
        Contents.Of(Folder.Write("export.csv", Exports.Of("openbci-6", 200))).Signal.Labels, Has.Member("Marker Channel"));

    [Test]
    public void Mind_Monitor_at_a_row_a_second_is_too_slow()
    {
        var path = Folder.Write("export.csv", Exports.Of("mind-monitor", Rows, isLost: row => row % 256 > 0));

        Assert.That(Contents.Of(path).Warnings, Has.One.Contains("too few samples for an ERP"));
    }

    [TestCase(250.49, 9, 250)]
    [TestCase(250.1, 9, 250)]
    [TestCase(255.2, 9, 256)]
    [TestCase(1024, 3, 1024)]
    [TestCase(1000.3, 3, 1000)]
    [TestCase(900, 3, 900)]
    [TestCase(2048, 3, 2048)]
    [TestCase(128, 2, 128)]
    public void Rounded_stamps_give_the_usual_rate_and_only_true_gaps(double rate, int decimals, double declared)
    {
        var times = Enumerable.Range(0, (int)(20 * rate)).Select(i => Math.Round(i / rate, decimals)).ToList();
        var whole = Survey(Stamped(times));
        times.RemoveRange(times.Count / 2, 5);

        var lossy = Survey(Stamped(times));

        Assert.That((whole.Stream.Rate, whole.GapCount), Is.EqualTo((declared, 0)));
        Assert.That((lossy.Stream.Rate, lossy.GapCount), Is.EqualTo((declared, 1)));
    }

    [Test]
    public void Regular_pauses_between_bursts_count_towards_the_rate()
    {
        var signal = Survey(Stamped(Enumerable.Range(0, 15_000).Select(i => (i / 120 * 0.48) + (i % 120 * 1e-5))));

        Assert.That((signal.Stream.Rate, signal.GapCount), Is.EqualTo((250, 0)));
    }

    [Test]
    public void A_stall_is_at_most_one_gap([Values(50, 375, 1000)] int stalled)
    {
        var signal = Survey(
            Stamped(Enumerable.Range(0, 15_000).Select(i => (i >= 5000 && i < 5000 + stalled ? 5000 + stalled : i) / 250.0)));

        Assert.That(signal.Stream.Rate, Is.EqualTo(250));
        Assert.That(signal.GapCount, Is.AtMost(1));
    }

    [Test]
    public void A_drift_is_not_carried_to_stamps_on_another_clock()
    {
        var file = new XdfSample().Header(1, "Amp", "EEG", 20, "int16").Header(2, "Keys", "Markers", 0, "string");
        for (var second = 0; second < 30; second += 5)
            file.Offset(1, 7e4 + second, -2e-5 + (4e-7 * second)).Offset(2, 7e4 + second, -2e-5 - (7e-7 * second));
        file.Samples(1, [1.7e9], (chunk, _) => chunk.Write((short)0)).Marker(2, 1.7e9, "go");

        var contents = Contents.Of(Folder.Write("unix.xdf", [.. file.Bytes]));

        Assert.That(contents.Streams.Select(stream => stream.Stamps[0]), Is.All.EqualTo(1.7e9).Within(1e-4));
    }

    [TestCase(1251, "цель", true)]
    [TestCase(936, "目标", true)]
    [TestCase(932, "標的", true)]
    [TestCase(932, "ターゲット", true)]
    [TestCase(949, "표적", true)]
    [TestCase(1252, "fréquent", false)]
    [TestCase(1252, "größe", false)]
    [TestCase(1252, "été", false)]
    [TestCase(65001, "цель", false)]
    public async Task Text_in_another_code_page_gets_one_warning(int page, string word, bool isDoubted)
    {
        var encoding = System.Text.CodePagesEncodingProvider.Instance.GetEncoding(page) ?? System.Text.Encoding.UTF8;
        var recording = Folder.Write("a.csv", encoding.GetBytes($"time,Cz,marker\n0,1,{word}\n0.01,2,\n0.02,3,{word}\n"));
        var table = Folder.Write("b.csv", encoding.GetBytes($"epoch,sensor,time,signal\n1,{word},0,1\n2,{word},0,2\n"));

        Assert.That(Contents.Of(recording).Warnings, Has.Exactly(isDoubted ? 1 : 0).Contains("save the file as UTF-8"));
        Assert.That((await Call.RunAsync("mean", table)).Error.Contains("not UTF-8"), Is.EqualTo(isDoubted));
    }

    [TestCase("fre\u0301quent", "fr\u00E9quent")]
    [TestCase("e\u0302\u0323", "\u1EC7")]
    [TestCase("\u00EA\u0323", "\u1EC7")]
    [TestCase("\u1112\u1161\u11AB", "\uD55C")]
    [TestCase("\u30B1\u3099", "\u30B2")]
    [TestCase("\u0438\u0306 q\u0301", "\u0439 q\u0301")]
    public void Split_accents_are_composed(string split, string composed) => Assert.That(
        Contents.Of(Folder.Write("a.csv", $"time,Cz,marker\n0,1,{split}\n0.01,2,\n0.02,3,{composed}\n")).Markers.Texts,
        Is.EqualTo(Enumerable.Repeat(composed, 2)));

    [TestCase("time,Cz\n0,\"4,201.54\"\n0.01,\"-1,000,000\"\n0.02,987.125\n")]
    [TestCase("time;Cz\n0;4.201,54\n0,01;-1.000.000\n0,02;987,125\n")]
    [TestCase("time;Cz\n0;4\u00A0201,54\n0,01;-1\u202F000\u202F000\n0,02;987,125\n")]
    [TestCase("time;Cz\n0;4'201.54\n0.01;-1'000'000\n0.02;987.125\n")]
    public void A_number_whose_grouping_leaves_no_doubt_is_read(string text) =>
        Assert.That(Contents.Of(Folder.Write("a.csv", text)).Signal.Values, Is.EqualTo(new List<double> { 4201.54, -1e6, 987.125 }));

    private static StreamSurvey Survey(string path)
    {
        using var recording = Recording.Open(path);
        return StreamSurvey.Of(recording, CancellationToken.None)[0];
    }

    private static void AssertSignal(string path, double rate, string first, int electrodes)
    {
        var signal = Survey(path);
        var voltages = signal.Stream.Channels.Where(channel => Units.ToMicrovolts(channel.Unit) is not null).ToList();
        Assert.That((signal.Stream.Rate, signal.Samples, signal.GapCount), Is.EqualTo((rate, Rows, 0)));
        Assert.That((voltages[0].Label, voltages.Count), Is.EqualTo((first, electrodes)));
    }

    private string Stamped(IEnumerable<double> times) =>
        Folder.Write("a.csv", "time,Cz\n" + string.Concat(times.Select(time => Invariant($"{time},1\n"))));
}
