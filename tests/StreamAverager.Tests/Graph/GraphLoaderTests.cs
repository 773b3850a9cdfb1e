namespace StreamAverager.Tests;

public class GraphLoaderTests
{
    [Test]
    public async Task All_mistakes_are_reported_together_with_their_lines()
    {
        using var folder = new TempFolder();
        var path = folder.Write("bad.yaml", """
            version: 1
            boxes:
              eeg: { type: lsl-inlet }
              markers: { type: lsl-markers }
              a: { type: avrage, input: eeg }
              b: { type: window, input: eeg, lenght: 1 }
              c: { type: average, input: b, count: many }
              d: { type: average, input: b, count: 0 }
              e:
                type: epoch
                input: eeg
                markers: markers
                start: 1
                end: 0
              f: { type: baseline }
              g: { type: average, input: eeg }
              h: { type: baseline, input: i }
              i: { type: baseline, input: h }
              b: { type: window, input: eeg }
              j: { type: average, input: egg, mode: cumulativ }
            """);

        var call = await Call.RunAsync("check", path);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        var lines = call.Error.Replace(path + ", ", "", StringComparison.Ordinal).Split('\n', StringSplitOptions.TrimEntries);
        Assert.That(lines, Is.EqualTo(new[]
        {
            "error: The graph has 11 mistakes:",
            "line 5: a: there is no box type 'avrage'. Did you mean 'average'?",
            "line 6: b: there is no setting 'lenght'. Did you mean 'length'?",
            "line 7: c: 'count' must be a whole number, not 'many'.",
            "line 8: d: 'count' must be at least 1, not 0.",
            "line 14: e: end (0 s) must be later than start (1 s).",
            "line 15: f: 'input' is missing. The epochs to correct.",
            "line 16: g: 'input' needs matrices, but 'eeg' gives a signal. Put an epoch or window box between them.",
            "line 18: i: the boxes form a cycle: h -> i -> h. Data must flow one way, from a source.",
            "line 19: 'b' is repeated; it first appears on line 6. Rename or remove one.",
            "line 20: j: 'mode' must be one of moving, immediate, block, cumulative, not 'cumulativ'. Did you mean 'cumulative'?",
            "line 20: j: 'input' names 'egg', but there is no such box. Did you mean 'eeg'?",
            "",
        }));
    }

    [TestCase("", "this is not a graph")]
    [TestCase("version: 2\nboxes: {}", "needs a newer StreamAverager")]
    [TestCase("boxes:\n\teeg: {}", "line 2")]
    [TestCase("boxes: { eeg: { type: lsl-inlet }", "not valid YAML")]
    [TestCase("boxes: { eeg: lsl-inlet }", "'type' is missing")]
    [TestCase("boxes: { eeg: { type: lsl-inlet, stream: { nmae: x } } }", "no setting 'stream.nmae'. Did you mean 'name'?")]
    [TestCase("boxes: { eeg: { type: lsl-inlet, rate: .nan } }", "must be a number")]
    [TestCase("boxes: { eeg: { type: lsl-inlet, rate: '1,000' } }", "must be a number")]
    [TestCase("boxes: [[[[[[[[[[[[[[[[[[[[[[]]]]]]]]]]]]]]]]]]]]]]", "nest only 16 deep")]
    [TestCase(
        "a: &a [x,x,x,x,x,x,x,x,x,x]\n"
        + "b: &b [*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a,*a]\n"
        + "c: &c [*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b,*b]\n"
        + "d: [*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c,*c]",
        "100,000 values")]
    public void A_malformed_graph_gets_a_message_that_names_the_cause(string text, string message) =>
        Assert.That(
            () => new GraphLoader(TestGraph.Catalog).Parse(text, "g.yaml"),
            Throws.TypeOf<InputException>().With.Message.Contains(message));

    [Test]
    public void Boxes_run_after_their_inputs_whatever_their_order_in_the_file() => Assert.That(
        TestGraph.Plan("out: { type: probe, input: cut }\ncut: { type: window, input: eeg }\neeg: { type: lsl-inlet }")
            .Boxes.Select(box => box.Name),
        Is.EqualTo(new[] { "eeg", "cut", "out" }));

    [Test]
    public void An_override_changes_one_box_even_where_an_alias_shares_its_settings()
    {
        var text = TestGraph.Yaml("a: &inlet { type: lsl-inlet, stream: { type: EEG } }\nb: *inlet");

        var graph = new GraphLoader(TestGraph.Catalog).Parse(text, "g.yaml", "b.stream.name=Amp #2");

        Assert.That(
            graph.Boxes.Select(box => ((Boxes.LslInletSettings)box.Settings).Stream.ToQuery()),
            Is.EqualTo(new[] { new StreamQuery(Type: "EEG"), new StreamQuery("Amp #2", "EEG") }));
    }

    [TestCase("eeg.chunk=0", "--set eeg.chunk=0: eeg: 'chunk' must be at least 1, not 0.")]
    [TestCase("egg.chunk=1", "--set egg.chunk=1: there is no box 'egg'. Did you mean 'eeg'?")]
    [TestCase("chunk", "--set chunk: write it as box.setting=value.")]
    public void A_wrong_override_is_named(string change, string message) => Assert.That(
        () => new GraphLoader(TestGraph.Catalog).Parse(TestGraph.Yaml(TestGraph.Sources), "g.yaml", change),
        Throws.TypeOf<InputException>().With.Message.EqualTo(message));

    [Test]
    public void Two_boxes_may_not_write_one_file() => Assert.That(
        () => TestGraph.Plan(
            "eeg: { type: lsl-inlet, chunk: 1 }\n"
            + "a: { type: csv-writer, input: eeg, path: x.csv }\n"
            + "b: { type: csv-writer, input: eeg, path: ./x.txt }"),
        Throws.TypeOf<InputException>().With.Message.Contains("'a' writes ./x.json too"));
}
