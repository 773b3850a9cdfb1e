using StreamAverager.Boxes;

namespace StreamAverager.Tests;

/// <summary>What <c>init</c> makes of senders beyond those of the reference list.</summary>
public class FirstGraphTests
{
    private readonly StreamInfo _amp = TestGraph.Eeg(Pulses.Rate, "Cz", "Pz", "Port");

    [TestCase("1|2|1-2|a*|ab|a?|1, 2|S  1|S1|OVTK_x|a\\b|null|it's: [x] #y|line\nbreak|\u202Eturned")]
    public void Each_code_feeds_its_own_condition_and_no_other(string list)
    {
        string[] codes = [.. list.Split('|'), new('x', 300)];
        var conditions = Settings<EpochSettings>(Draft([Signal(), Texts("M", [.. codes, .. codes])]).Graph).Conditions!;

        Assert.That(conditions, Has.Count.EqualTo(codes.Length));
        Assert.That(conditions.Values.Select(condition => codes.Single(condition.ToPattern().Matches)), Is.EquivalentTo(codes));
    }

    [TestCase("mk#=S  1", "mk#=S 12", "S  1|S 12")]
    [TestCase("#_1", "#_2", "1|2")]
    [TestCase("trial #: left", "trial #: right", "left|right")]
    [TestCase("{\"t\": ~.25, \"code\": 11, \"n\": #}", "{\"t\": ~.5, \"code\": 12, \"n\": #}", "11|12")]
    [TestCase("<e><ecode>go</ecode><unc>~</unc></e>", "<e><ecode>stop</ecode><unc>~</unc></e>", "go|stop")]
    [TestCase("2026-01-05T10:15:0#.1 a*", "2026-01-05T10:15:0#.2 b*", "a|b")]
    [TestCase("face_1", "face_2", "face_1|face_2")]
    public void The_code_is_found_among_counts_and_times(string first, string second, string names)
    {
        string Text(int trial) => (trial % 3 == 0 ? first : second).Replace("#", Invariant($"{trial % 10}"), StringComparison.Ordinal)
            .Replace("~", Invariant($"{trial * 7919 % 1000}"), StringComparison.Ordinal);
        var conditions = Settings<EpochSettings>(Draft([Signal(), Texts("M", [.. Enumerable.Range(0, 7).Select(Text)])]).Graph).Conditions!;

        Assert.That(string.Join('|', conditions.Keys), Is.EqualTo(names));
        Assert.That(conditions.Values.Select(condition => condition.ToPattern().Matches(Text(9))), Is.EqualTo(new[] { true, false }));
        Assert.That(conditions.Values.Select(condition => condition.ToPattern().Matches(Text(8))), Is.EqualTo(new[] { false, true }));
    }

    [TestCase("S 11|S 12|S 13|S 14|S 15|S 16|S 17")]
    [TestCase("word 7|word 3|word 12|word 5|word 9")]
    [TestCase("0|1|0|0|1|0")]
    public void Codes_that_only_look_like_counts_or_releases_stay_apart(string list) => Assert.That(
        Settings<EpochSettings>(Draft([Signal(), Texts("M", list.Split('|'))]).Graph).Conditions!.Keys,
        Is.EquivalentTo(list.Split('|').Distinct()));

    [TestCase(255, 1, 2, 0, "1 2")]
    [TestCase(0xFF00, 0xFF01, 0xFF02, 0, "1 2")]
    [TestCase(0x10FFFF, 0x100001, 0x100002, 0x10000, "1 2")]
    [TestCase(0, 1, 2, 0x1000, "1 2")]
    [TestCase(0, 1, 2, 0x80, "1 2")]
    [TestCase(0x30, 0x130, 0x230, 0x01, "256 512")]
    [TestCase(0.02, 0.4, 0.4, 0, "1")]
    public void The_codes_of_an_unnamed_channel_are_found_in_any_bits(double rest, double first, double second, int flag, string codes)
    {
        double Level(int i) => (Pulses.Since(i) >= 3 ? rest : i / 325 % 2 == 0 ? first : second) + (i % 1700 > 900 ? flag : 0);
        var amp = rest is > 0 and < 1 ? TestGraph.Eeg(Pulses.Rate, "Cz", "Pz", "TTL") : _amp;
        var plan = Draft([Signal(amp, Level)]).Graph;
        using var graph = new TestGraph(TestGraph.Sources, context =>
            context with { Graph = plan with { Boxes = [.. plan.Boxes.Take(2)] } }).Open(amp);
        graph.Send(0, Pulses.Length, (i, channel) => channel == 2 ? Level(i) : 0);

        var seen = ((ISeesCodes)graph["markers"].Box).Codes;
        Assert.That((string.Join(' ', seen.Keys.Order()), seen.Values.Sum()), Is.EqualTo((codes, 20)));
        Assert.That(string.Join(' ', Settings<EpochSettings>(plan).Conditions!.Keys), Is.EqualTo(codes));
        Assert.That(Settings<SelectSettings>(plan).Channels, Is.EqualTo(new[] { "Cz", "Pz" }));
    }

    [Test]
    public void Streams_that_nothing_tells_apart_are_listed_with_the_way_to_choose()
    {
        StreamHearing[] amps = [Signal(_amp with { Hostname = "room-a" }), Signal(_amp with { Hostname = "room-b" })];
        StreamHearing[] markers = [Texts("Stimuli", ["1", "2", "1"]), Texts("Keys", ["f", "j", "f"], delay: 0.5)];

        Assert.That(Refusal([.. amps, markers[0]]), Does.Match("room-a.*room-b.*--signal"));
        Assert.That(Refusal([amps[0], .. markers]), Does.Match(@"'Stimuli': '1' \(2\).*'Keys': 'f' \(2\).*--markers"));
        Assert.That(
            Refusal([amps[0], Texts("A", []), Texts("B", [])]), Does.Match("No marker was heard.*'A': silent.*'B': silent.*--markers"));

        var (graph, warnings) = Draft([.. amps, .. markers], signal: "room-b", markers: "Stimuli");
        Assert.That(Settings<LslInletSettings>(graph).Stream.Hostname, Is.EqualTo("room-b"));
        Assert.That(Settings<LslMarkersSettings>(graph).Stream.Name, Is.EqualTo("Stimuli"));
        Assert.That(warnings.Single(), Does.Contain("also came from 'Keys'"));
    }

    [Test]
    public void Of_two_sources_of_the_same_trials_the_signals_own_channel_is_taken()
    {
        var (graph, warnings) = Draft([
            Signal(_amp, i => Pulses.Since(i) < 3 ? 1 + (i / 325 % 2) : 0),
                Texts("M", [.. Pulses.Trials.Select(i => i / 325 % 2 == 0 ? "a" : "b")], 0.02)]);

        Assert.That(Settings<TriggerSettings>(graph).Channel, Is.EqualTo("Port"));
        Assert.That(warnings, Is.Empty);
    }

    [TestCase("eeglab-attention/attention.vhdr", "rt square", 30, 70)]
    [TestCase("muse-p300/oddball.csv", "1 2", 4, 28)]
    public async Task A_real_recording_gives_a_graph_that_averages_it(string recording, string conditions, int channels, int fewest)
    {
        using var folder = new TempFolder();
        var path = Places.Shared($"recordings/{recording}");
        Assert.That((await Call.RunAsync("init", path, "-o", folder["g.yaml"])).ExitCode, Is.Zero);

        var run = await Call.RunAsync("run", folder["g.yaml"], "--input", path, "--set", $"table.path={folder["erp.csv"]}");

        var rows = Csv.Read(folder["erp.csv"]);
        Assert.That(string.Join(' ', rows.Select(row => row["condition"]).Distinct()), Is.EqualTo(conditions), run.Error);
        Assert.That(rows.Select(row => row["sensor"]).Distinct().Count(), Is.EqualTo(channels));
        Assert.That(rows.Min(row => row.Number("n")), Is.AtLeast(fewest));
    }

    private static T Settings<T>(GraphPlan graph) => graph.Boxes.Select(box => box.Settings).OfType<T>().First();

    private static string Refusal(StreamHearing[] heard) => Assert.Throws<InputException>(() => Draft(heard))!.Message;

    private static (GraphPlan Graph, List<string> Warnings) Draft(StreamHearing[] heard, string? signal = null, string? markers = null)
    {
        var warnings = new List<string>();
        return (new GraphLoader(BuiltInBoxes.Catalog).Parse(FirstGraph.Write(heard, signal, markers, warnings.Add), "made"), warnings);
    }

    private static StreamHearing Texts(string name, string[] texts, double delay = 0)
    {
        var heard = new StreamHearing(TestGraph.TextMarkers with { Name = name, SourceId = name });
        heard.Add(new RawBlock(texts.Select((_, trial) => 1 + (1.3 * trial) + delay).ToArray(), default, texts));
        return heard;
    }

    private StreamHearing Signal(StreamInfo? stream = null, Func<int, double>? port = null)
    {
        var (heard, noise, samples) = (new StreamHearing(stream ?? _amp), new Random(1), Enumerable.Range(0, Pulses.Length).ToList());
        heard.Add(new RawBlock(
            samples.Select(i => i / 250.0).ToArray(), samples.SelectMany(i =>
                noise.Normals(2, deviation: 10).Append(port?.Invoke(i) ?? 0)).ToArray()));
        return heard;
    }
}
