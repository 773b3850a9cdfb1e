using CsCheck;

namespace StreamAverager.Tests;

public sealed class SettingsChangeTests
{
    private const string Text = """
        # Our oddball 🧠
        version: 1
        boxes:
          eeg:     { type: lsl-inlet, stream: { type: EEG } }
          markers: { type: lsl-markers }
          band:    { type: filter, input: eeg, lowpass: 30, notch: [50] }  # for now
          epochs:
            type: epoch
            input: band
            markers: markers
            conditions:
              target: [2]
              standard:
                - 1
            end: 0.8 # seconds
          mended:  { type: repair, input: epochs }
          clean:   { type: reject, input: mended, peak_to_peak: 100 }
          erp:     { type: average, input: clean, mode: cumulative }
          out:     { type: lsl-outlet, input: erp }
          table:   { type: csv-writer, input: erp, path: erp.csv }
        """;

    [TestCase("clean.peak_to_peak=150", "peak_to_peak: 100", "peak_to_peak: 150")]
    [TestCase("clean.Peak-To-Peak=150", "peak_to_peak: 100", "peak_to_peak: 150")]
    [TestCase("band.notch=[50,100]", "notch: [50]", "notch: [50, 100]")]
    [TestCase("band.order=2", "notch: [50]", "notch: [50], order: 2")]
    [TestCase("band.lowpass=", "lowpass: 30", "lowpass: null")]
    [TestCase("eeg.stream.name=a: #b", "{ type: EEG }", "{ type: EEG, name: \"a: #b\" }")]
    [TestCase("epochs.start=-0.1", "# seconds", "# seconds\n    start: -0.1")]
    [TestCase("epochs.conditions.target=3", ":\n      target: [2]\n      standard:\n        - 1", ": { target: 3, standard: [1] }")]
    public void A_change_is_written_into_the_text_and_all_else_stays(string change, string before, string after)
    {
        foreach (var ending in new[] { "\n", "\r\n" })
            Assert.That(Load(Text.ReplaceLineEndings(ending), change).TextAsRun,
                Is.EqualTo(Text.Replace(before, after).ReplaceLineEndings(ending)));
    }

    [Test]
    public void A_change_to_a_box_does_not_reach_another_that_shares_its_anchor()
    {
        var text = TestGraph.Yaml("""
            eeg: { type: lsl-inlet }
            one: &band { type: filter, input: eeg, lowpass: 30 }
            two: *band
            three: { <<: *band, order: 2 }
            """);

        foreach (var box in new[] { "one", "two", "three" })
        {
            var edges = TunableSetting.AllOf(Load(Load(text, $"{box}.lowpass=20").TextAsRun)).Where(setting => setting.Name == "lowpass");
            Assert.That(edges.Select(edge => (double)edge.Value! == (edge.Box == box ? 20 : 30)), Is.EqualTo([true, true, true]));
        }
    }

    [Test]
    public void Any_text_reads_back_as_it_was_set() =>
        Gen.Char["a1 :#,{}[]&*!|>%@`'\"\\\n\r\t\u0085\u2028\uFEFFµ~-"].Array[0, 8].Check(letters =>
    {
        var label = "x" + new string(letters);

        var again = Load(Load(Text, $"clean.exclude={label}").TextAsRun);

        Assert.That((string?)TunableSetting.AllOf(again).Single(setting => setting.Key == "clean.exclude").Value![0], Is.EqualTo(label));
    }, cases: 200);

    [TestCase("clean", "1", "box.setting")]
    [TestCase("cleen.flat", "1", "Did you mean 'clean'")]
    [TestCase("clean.peak_to_peek", "1", "Did you mean 'peak_to_peak'")]
    [TestCase("clean.flat=1", "1", "box.setting")]
    [TestCase("clean.<<", "{ type: baseline }", "no setting")]
    [TestCase("clean.peak_to_peak", "-5", "must be above 0")]
    [TestCase("clean.peak_to_peak", "", "nothing would be rejected")]
    [TestCase("epochs.end", "-1", "later than start")]
    [TestCase("clean.Type", "baseline", "type of a box")]
    [TestCase("clean.input", "epochs", "names the stream")]
    [TestCase("eeg.stream", "Other", "names a stream")]
    [TestCase("eeg.STREAM.name", "Other", "names a stream")]
    [TestCase("out.name", "Other", "stream or a file")]
    [TestCase("table.path", "other.csv", "names a file")]
    [TestCase("mended.positions", "cap.locs", "names a file")]
    public void A_bad_key_or_value_is_refused_with_its_cause(string key, string value, string cause) => Assert.That(
        () => SettingsChange.Of(Load(Text), [("band.order", "2"), (key, value)]),
            Throws.TypeOf<InputException>().With.Message.Contain(cause));

    [Test]
    public void Every_setting_that_speaks_of_a_file_is_fixed()
    {
        var reading = TestGraph.Catalog.Types.SelectMany(type => type.Settings)
            .Where(setting => setting.Type == typeof(string) && setting.Description.Contains(" file", StringComparison.Ordinal));

        Assert.That(reading.Where(setting => setting.Name != "path").Select(setting => setting.NamesFile), Is.Not.Empty.And.All.True);
    }

    [Test]
    public void A_change_builds_on_the_earlier_ones()
    {
        var change = SettingsChange.Of(Load(Text, "band.order=2"), [("clean.peak_to_peak", "150")]);

        Assert.That(change.Overrides, Is.EqualTo(["clean.peak_to_peak=150"]));
        Assert.That(change.Graph.TextAsRun, Does.Contain("order: 2").And.Contain("peak_to_peak: 150"));
    }

    private static GraphPlan Load(string text, params string[] changes) =>
        new GraphLoader(TestGraph.Catalog).Parse(text, "g.yaml", changes);
}
