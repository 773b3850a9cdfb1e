using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>Each way in which people save a file must give what the clean file gives.</summary>
public class SavedFileTests : FolderTests
{
    private const string Clean = "time,Fz,Cz,marker\n0,1.5,-2.125,0\n0.01,2.25,3,Käse\n0.02,1.125,4e-3,0\n0.03,0.5,7,2\n";

    private const string Graph = """
        version: 1
        boxes:
          eeg: { type: lsl-inlet, stream: { name: Käse } }
          band:
            type: filter
            input: eeg
            highpass: 0.5

        """;

    private static readonly Dictionary<string, Func<string, byte[]>> AnyText = new()
    {
        ["BOM"] = text => [.. Encoding.UTF8.Preamble, .. Utf8(text)],
        ["UTF-16"] = text => [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text)],
        ["UTF-16 big-endian"] = text => [.. Encoding.BigEndianUnicode.Preamble, .. Encoding.BigEndianUnicode.GetBytes(text)],
        ["UTF-16 unmarked"] = Encoding.Unicode.GetBytes,
        ["Windows-1252"] = Encoding.Latin1.GetBytes,
        ["CR LF"] = text => Utf8(text.ReplaceLineEndings("\r\n")),
        ["CR"] = text => Utf8(text.ReplaceLineEndings("\r")),
        ["empty lines"] = text => Utf8("\n" + text.ReplaceLineEndings("\n \n\n")),
        ["comments"] = text => Utf8("# Exported by us, on Monday, at noon, twice\n# rate: 100\n" + text),
        ["no last newline"] = text => Utf8(text.TrimEnd()),
        ["gzip"] = text => SampleFiles.Gzip(Utf8(text)),
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Tables = new(AnyText)
    {
        ["semicolons"] = text => Utf8(text.Replace(',', ';')),
        ["tabs"] = text => Utf8(text.Replace(',', '\t')),
        ["decimal commas"] = text => Utf8(text.Replace(',', ';').Replace('.', ',')),
        ["quoted decimal commas"] = text => Utf8(Quoted(text).Replace('.', ',')),
        ["quoted numbers"] = text => Utf8(Quoted(text)),
        ["capitals and blanks in the header"] = text => Utf8(text.Replace("time,Fz,Cz,marker", " TIME , Fz,Cz , Marker ")),
        ["empty rows"] = text => Utf8(text.ReplaceLineEndings("\n,,,\n")),
        ["titles"] = text => Utf8("Oddball, session 2\nPage 1\n\n" + text),
        ["a padded title"] = text => Utf8("Oddball,,,\n,,,\n" + text),
        ["a row of group headings"] = text => Utf8("When,What,,\n" + text),
        ["a separator line"] = text => Utf8("sep=;\n" + text.Replace(',', ';')),
        ["a commented header"] = text => Utf8("# " + text),
        ["a separator after each row"] = text => Utf8(text.ReplaceLineEndings(",\n")),
        ["row numbers"] = text =>
            Utf8(string.Concat(text.TrimEnd().Split('\n').Select((line, i) => Invariant($"{(i == 0 ? "" : i)},{line}\n")))),
        ["milliseconds"] = text => Utf8(Regex.Replace(text.Replace("time", "Time (ms)"), @"\n0\.0(\d)", "\n${1}0")),
        ["all of Excel at once"] = text =>
            SampleFiles.Gzip(AnyText["UTF-16"]("Titel\t\t\t\r\n" + text.Replace(',', '\t').Replace('.', ','))),
    };

    private static readonly Dictionary<string, Func<string, byte[]>> Graphs = new(AnyText)
    {
        ["quoted numbers"] = text => Utf8(text.Replace("0.5", "\"0.5\"")),
        ["decimal commas"] = text => Utf8(text.Replace("0.5", "0,5")),
        ["capitals and blanks in keys"] = text => Utf8(text.Replace("highpass:", "HighPass :").Replace("boxes", "Boxes")),
    };

    private static IEnumerable<string> WaysForTables => Tables.Keys;

    private static IEnumerable<string> WaysForGraphs => Graphs.Keys;

    [TestCaseSource(nameof(WaysForTables))]
    public void A_recording_is_the_same_when_saved_with(string way)
    {
        var contents = Contents.Of(Folder.Write("a.csv", Tables[way](Clean)));

        Assert.That(contents.Warnings, Is.Empty);
        Assert.That(contents.Signal.Labels, Is.EqualTo(new[] { "Fz", "Cz" }));
        Assert.That(contents.Signal.Info.Rate, Is.EqualTo(100));
        Assert.That(contents.Signal.Values, Is.EqualTo(new[] { 1.5, -2.125, 2.25, 3, 1.125, 0.004, 0.5, 7 }));
        Assert.That(contents.Markers.Texts.Zip(contents.Markers.Stamps), Is.EqualTo(new[] { ("Käse", 0.01), ("2", 0.03) }));
    }

    [TestCaseSource(nameof(WaysForGraphs))]
    public void A_graph_is_the_same_when_saved_with(string way)
    {
        var loader = new GraphLoader(TestGraph.Catalog);

        var saved = loader.Load(Folder.Write("a.yaml", Graphs[way](Graph)), []);

        Assert.That(saved.Boxes.Select(box => box.Settings), Is.EqualTo(loader.Parse(Graph, "a.yaml").Boxes.Select(box => box.Settings)));
    }

    [Test]
    public void A_decimal_comma_that_ends_a_value_in_a_graph_is_named_as_the_cause() => Assert.That(
        () => TestGraph.Plan(TestGraph.Sources + "band: { type: filter, input: eeg, highpass: 1,5 }"),
        Throws.InstanceOf<InputException>().With.Message.Contains("line 5").And.Message.Contains("write decimals with a point"));

    [Test]
    public void Quoted_cells_may_hold_separators_quotes_and_line_breaks() => Assert.That(
        LabelsOf(Folder.Write("a.csv", "name,n\n\"a, b\",1\n \"5\"\" screen\" ,2\n\"two\nlines\",3\n'=sum,4\n")),
        Is.EqualTo(new[] { "a, b", "5\" screen", "two\nlines", "=sum" }));

    [Test]
    public void Numbers_are_read_exactly_as_the_runtime_reads_them()
    {
        var random = new Random(1);
        for (var i = 0; i < 100_000; i++)
        {
            var text = i % 2 == 0
                ? Invariant($"{Math.ScaleB(random.NextDouble() - 0.5, random.Next(-1070, 1020) / (1 + (i % 50))):R}")
                : random.GetString(i % 4 == 1 ? "012345678901234567890123456789." : "00112233456789.,-+e İ", random.Next(40)) + "7";
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var expected);
            if (Numbers.TryParse(text, decimalComma: false, out var value) != isNumber || (isNumber && value != expected))
                Assert.Fail(Invariant($"'{text}' was read as {value}."));
        }
    }

    [TestCase("time;Cz\n0;1,5\n0,01;1.234\n0,02;1\n", "line 3: column 'Cz' holds '1.234', which may have a thousands separator")]
    [TestCase("time,Cz\n0,1.5\n0.01,\"1,234\"\n0.02,1\n", "line 3: column 'Cz' holds '1,234', which may have a thousands separator")]
    [TestCase("Title\n\ntime,Cz\n0,1\n0.01,1,5\n0.02,1\n0.03,1\n", "line 5: the row has 3 cells, but the header has 2")]
    [TestCase("time,Cz\n0,1,5\n1,1,5\n2,1,5\n", "line 2: the row has 3 cells, but the header has 2")]
    [TestCase("time,Cz,marker\n0,1,5\" screen\n0.01,1,0\n0.02,1,0\n", "line 2: a quotation mark is not closed")]
    [TestCase("time,Cz\n0,1\n,2\n0.02,3\n", "line 3: column 'time' must hold a time")]
    [TestCase("time,Cz\n3,1\n2,2\n1,3\n", "must hold rising times")]
    [TestCase("sample,Cz\n1,1\n2,2\n3,3\n", "has no time column")]
    [TestCase("0,1\n0.01,2\n", "line 1: there is no header")]
    [TestCase("PK\u0003\u0004", "Save the sheet as CSV")]
    [TestCase("\n\n", "is empty")]
    public void What_is_doubtful_or_wrong_is_refused_with_its_cause(string text, string message) =>
        Assert.That(Contents.Refusal(Folder.Write("a.csv", text)), Does.Contain(message));

    [TestCase("0.04,1")]
    [TestCase("0.")]
    public void A_cut_last_row_is_left_out_with_one_warning(string row)
    {
        var contents = Contents.Of(Folder.Write("a.csv", Clean + row));

        Assert.That(contents.Signal.Stamps, Has.Count.EqualTo(4));
        Assert.That(contents.Warnings.Single(), Does.Contain("line 6").And.Contain("cut short"));
    }

    [Test]
    public void A_cut_gzip_file_is_a_shorter_recording_but_never_a_shorter_table()
    {
        var rows = Enumerable.Range(0, 5000).Select(i => Invariant($"{i / 100.0},{i},0\n"));
        var packed = SampleFiles.Gzip(Utf8("time,Cz,Pz\n" + string.Concat(rows)));
        var path = Folder.Write("a.csv.gz", packed[..(packed.Length / 2)]);

        var contents = Contents.Of(path);

        Assert.That(contents.Signal.Stamps, Has.Count.InRange(2000, 3000));
        Assert.That(contents.Signal.Channel(0), Is.EqualTo(Enumerable.Range(0, contents.Signal.Stamps.Count)));
        Assert.That(contents.Warnings, Has.Some.Contains("gzip file that was cut short"));
        Assert.That(() => LabelsOf(path), Throws.TypeOf<InputException>().With.Message.Contains("incomplete gzip"));
    }

    [Test]
    public void Windows_1252_is_recognised_however_late_it_shows_and_repeated_labels_share_a_string()
    {
        var text = "site,n\n" + string.Concat(Enumerable.Repeat("Paris,1\n", 40_000)) + "Köln,1";

        var labels = LabelsOf(Folder.Write("a.csv", Encoding.Latin1.GetBytes(text)));

        Assert.That(labels[^1], Is.EqualTo("Köln"));
        Assert.That(labels[0], Is.EqualTo("Paris").And.SameAs(labels[^2]));
    }

    [Test]
    public void A_trigger_column_stays_a_channel_and_gives_a_marker_at_each_onset()
    {
        var contents = Contents.Of(Folder.Write("a.csv", "time,Cz (mV),Trigger\n0,1,5\n0.1,1,0\n0.2,1,5\n0.3,1,5\n0.4,1,7\n"));

        Assert.That(contents.Signal.Info.Channels, Is.EqualTo(new[] { new ChannelInfo("Cz", "mV"), new("Trigger", Type: "stim") }));
        Assert.That(contents.Markers.Texts.Zip(contents.Markers.Stamps), Is.EqualTo(new[] { ("5", 0.2), ("7", 0.4) }));
    }

    [Test]
    public void Unix_milliseconds_are_recognised_and_a_column_of_remarks_is_left_out()
    {
        var contents = Contents.Of(Folder.Write("a.csv", "time,Remarks,Cz\n1700000000000,,1\n1700000000004,blink,2\n"));

        Assert.That((contents.Signal.Info.Rate, contents.Signal.Labels.Single()), Is.EqualTo((250, "Cz")));
        Assert.That(contents.Warnings.Single(), Does.Contain("left out: Remarks"));
    }

    [Test]
    public void OpenViBE_events_come_at_their_own_dates()
    {
        var contents = Contents.Of(Folder.Write(
            "a.csv", "Time:2Hz,Epoch,Cz,Event Id,Event Date,Event Duration\n0,0,1,33285:33286,0.1:0.2,0:0\n0.5,0,-nan,,,\n"));

        Assert.That(contents.Signal.Values, Is.EqualTo(new[] { 1, double.NaN }));
        Assert.That(contents.Markers.Texts.Zip(contents.Markers.Stamps), Is.EqualTo(new[] { ("33285", 0.1), ("33286", 0.2) }));
    }

    [Test]
    public async Task A_duration_ends_every_stream_at_the_same_moment_whatever_the_graph_calls_them()
    {
        var rows = Enumerable.Range(0, 3000).Select(i => Invariant($"{50 + (i / 128.0)},0,{(i % 128 == 64 ? 1 : 0)}\n"));
        var call = await RunAsync(
            """
            eeg: { type: lsl-inlet, stream: Amp }
            markers: { type: lsl-markers, stream: a }
            erp: { type: epoch, input: eeg, markers: markers, start: 0, end: 0.1 }
            """,
            Folder.Write("a.csv", "time,Cz,marker\n" + string.Concat(rows)),
            "--duration",
            "10");

        Assert.That(call.Out, Does.Contain("eeg: 1280 samples").And.Contain("markers: 10 samples"), call.Error);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static string Quoted(string text) => Regex.Replace(text, "[^,\n]+", "\"$0\"");

    private static List<string> LabelsOf(string path)
    {
        using var table = TableReader.Open(path);
        var labels = new List<string>();
        while (table.Read())
            labels.Add(table.Text(0));
        return labels;
    }
}
