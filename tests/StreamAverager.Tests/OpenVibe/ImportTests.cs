using System.Xml.Linq;
using StreamAverager.Boxes;
using StreamAverager.OpenVibe;

namespace StreamAverager.Tests;

public sealed class ImportTests
{
    private const ulong Disabled = 0x341d3912_1478de86, SettingsFile = 0x8d21ff41_df6afe7e;

    [TestCase("InstantBars", "lsl-inlet decimate filter reference select filter window average spectrum lsl-outlet", "Instant Bars")]
    [TestCase("InstantOscilloscope",
        "lsl-inlet lsl-markers decimate filter epoch reference select select derive average spectrum lsl-outlet", "Channel Rename")]
    [TestCase("neurofeedback",
        "lsl-inlet reference select select filter window math window-mean average math math lsl-outlet lsl-outlet lsl-outlet",
        "Beta power")]
    [TestCase("topographic-map", "lsl-inlet reference select filter window math window-mean average lsl-outlet lsl-outlet",
        "3D Topography")]
    [TestCase("p300-speller-2-train-classifier",
        "lsl-inlet select filter decimate lsl-markers epoch epoch average lsl-outlet average lsl-outlet",
        "P300 Speller Visualisation;Feature aggregator;Classifier trainer")]
    [TestCase("p300-speller-3-online", "lsl-inlet lsl-markers select filter decimate epoch average lsl-outlet",
        "Launch;Player Controller;P300 accumulator;Generic stream writer;Classifier processor;P300 Speller Stimulator")]
    public async Task A_stock_scenario_imports_and_checks_and_names_what_is_left_out(string name, string types, string leftOut)
    {
        using var folder = new TempFolder();

        var import = await Call.RunAsync("import", Places.Shared($"reference/openvibe/scenarios/{name}.xml"), "-o", folder["graph.yaml"]);
        var check = await Call.RunAsync("check", folder["graph.yaml"]);

        Assert.That((import.ExitCode, check.ExitCode), Is.EqualTo((0, 0)));
        Assert.That(
            check.Error, types.Contains("filter") && types.Contains("epoch") ? Does.Match("^[^\n]*a causal high-pass[^\n]*\n$") : Is.Empty);
        var graph = new GraphLoader(BuiltInBoxes.Catalog).Load(folder["graph.yaml"]);
        Assert.That(graph.Boxes.Select(box => box.Type.Name), Is.EqualTo(types.Split(' ')));
        foreach (var box in leftOut.Split(';'))
        {
            Assert.That(import.Error, Does.Contain($"warning: \"{box}\": It has no counterpart"));
            Assert.That(graph.Text, Does.Contain($"# \"{box}\"\n  # WARNING: "));
        }
    }

    [TestCase("TemporalFilter", "Low Pass|2|1|30", "input: eeg, lowpass: 30, order: 2 }")]
    [TestCase("TemporalFilter", "Butterworth|high pass|3|.5|30|0.5", "input: eeg, highpass: 0.5, order: 3 }")]
    [TestCase("TemporalFilter", "Band Pass|1+1|1/2|2*(10+10)", "highpass: 0.5, lowpass: 40, order: 2 }")]
    [TestCase("ChannelSelector", ":2; Cz;5:6|Select|Smart", "channels: [1, 2, Cz, 5, 6] }")]
    [TestCase("ChannelSelector", "EOG left;null|1|Name", "exclude: ['EOG left', 'null'] }")]
    [TestCase("StimulationEpoching", "0.2|0.1|33285",
        "start: 0.1\n    end: 0.3\n    include_end: false\n    conditions: { 33285: [33285] }")]
    [TestCase("SpectralAnalysis", "Amplitude", "type: spectrum, input: chunks, taper: none, scale: amplitude")]
    [TestCase("EpochAverage", "2|2.7", "mode: block, count: 2 }")]
    public void Settings_are_read_by_position_in_all_their_forms(string type, string settings, string expected) =>
        Assert.That(Import(new ScenarioBuilder().Then(Enum.Parse<BoxClass>(type), settings.Split('|'))).Graph, Does.Contain(expected));

    [TestCase("TemporalFilter", "Chebychev|Band pass|4|1|20|0.5", "A Butterworth filter stands in")]
    [TestCase("TemporalFilter", "Band Stop|4|48|52", "A notch at its centre")]
    [TestCase("TemporalFilter", "Band Pass|4|30|8", "make no filter. It is left out")]
    [TestCase("ChannelSelector", "Fz:Pz|Select|Smart", "depends on the stream")]
    [TestCase("ReferenceChannel", "-1|Index", "depends on the stream")]
    [TestCase("SignalDecimation", "${Factor}", "Its factor, '${Factor}', cannot be used")]
    [TestCase("TimeEpoching", "1/0|((1", "Its interval, '((1', cannot be used")]
    [TestCase("StimulationEpoching", "1|0|*", "The stimulation '*' is not known")]
    [TestCase("EpochAverage", "Moving epoch average|4", "which is a guess")]
    [TestCase("LslExport", "openvibeSignal|codes", "so this one is \"openvibeSignal-2\"")]
    [TestCase("12345", "", "It has no counterpart. It is left out: what follows gets its input unchanged")]
    public void What_cannot_be_carried_over_is_a_warning(string type, string settings, string expected)
    {
        var scenario = new ScenarioBuilder().Then(Enum.Parse<BoxClass>(type), settings.Split('|'));

        Assert.That(Import(scenario).Warnings, Does.Contain(expected));
    }

    [Test]
    public void Each_output_of_a_filter_has_its_own_band()
    {
        var scenario = new ScenarioBuilder();
        ScenarioStream[] one = [ScenarioStream.Signal];
        var filter = scenario.Add(BoxClass.TemporalFilter, one, [.. one, .. one], ["Band Pass", "4", "1", "4", "13", "30"]);
        scenario.Link(0, 0, filter, 0).Link(filter, 1, scenario.Add(BoxClass.TimeEpoching, one, one, ["1", "1"]), 0);

        Assert.That(Import(scenario).Graph, Does.Contain("filter-2: { type: filter, input: eeg, highpass: 13, lowpass: 30")
            .And.Contain("type: window, input: filter-2"));
    }

    [Test]
    public void A_disabled_box_passes_nothing_on()
    {
        var scenario = new ScenarioBuilder().Then(BoxClass.TimeEpoching, "1", "1")
            .Then(BoxClass.EpochAverage, "0", "4").WithAttribute(Disabled, "").Then(BoxClass.SpectralAnalysis, "true");

        var (graph, warnings) = Import(scenario);

        Assert.That(warnings, Does.Contain("\"EpochAverage\": It is disabled").And.Contain("\"SpectralAnalysis\": An input that it needs"));
        Assert.That(graph, Does.Not.Contain("type: average").And.Not.Contain("type: spectrum"));
    }

    [Test]
    public void A_loop_is_cut_and_named()
    {
        var scenario = new ScenarioBuilder().Then(BoxClass.TimeEpoching, "1", "1");
        ScenarioStream[] one = [ScenarioStream.Signal];
        var (identity, crop) = (scenario.Add(BoxClass.Identity, one, one, []), scenario.Add(BoxClass.Crop, one, one, []));

        Assert.That(Import(scenario.Link(identity, 0, crop, 0).Link(crop, 0, identity, 0)).Warnings, Does.Contain("comes back to it"));
    }

    [Test]
    public void Scenario_variables_are_filled_in()
    {
        var scenario = new ScenarioBuilder().Then(BoxClass.TimeEpoching, "$var{Span}", "$var{Span}/4");
        scenario.Root.Add(XElement.Parse("<Settings><Setting><Name>Span</Name><Value>2</Value></Setting></Settings>"));

        Assert.That(Import(scenario).Graph, Does.Contain("length: 2, step: 0.5"));
    }

    [TestCase("${Player_ScenarioDirectory}/box.cfg", "factor: 5")]
    [TestCase("../outside.cfg", "factor: 2")]
    [TestCase("ABSOLUTE", "factor: 2")]
    public void A_settings_file_is_read_only_from_the_scenarios_folder(string file, string expected)
    {
        using var folder = new TempFolder();
        Directory.CreateDirectory(folder["in"]);
        foreach (var name in new[] { "in/box.cfg", "outside.cfg" })
            folder.Write(name, "<OpenViBE-SettingsOverride><SettingValue>5</SettingValue></OpenViBE-SettingsOverride>");
        new ScenarioBuilder().Then(BoxClass.SignalDecimation, "2")
            .WithAttribute(SettingsFile, file.Replace("ABSOLUTE", folder["outside.cfg"], StringComparison.Ordinal))
                .Root.Save(folder["in/a.xml"]);

        Assert.That(ScenarioImporter.Import(folder["in/a.xml"], _ => { }), Does.Contain(expected));
    }

    [TestCase("x\n  extra: { type: lsl-markers }")]
    [TestCase("x\u2028  extra: { type: lsl-markers }\u0085\u009B2J\u202E")]
    [TestCase("', stream_type: 'EEG' } # &a *a \" \\ \U0001F9E0")]
    public void Names_stay_text(string name)
    {
        var scenario = new ScenarioBuilder().Then(BoxClass.ReferenceChannel, name).Then(BoxClass.LslExport, name, "codes");
        scenario.Root.Descendants("Name").ToList().ForEach(element => element.Value = name);

        var (text, warnings) = Import(scenario);

        var graph = new GraphLoader(BuiltInBoxes.Catalog).Parse(text, "graph");
        Assert.That(graph.Boxes.Select(box => box.Name), Is.EquivalentTo("eeg markers reference select out out-2".Split(' ')));
        var outlet = (LslOutletSettings)graph.Boxes.Single(box => box.Name == "out").Settings;
        Assert.That(outlet.StreamType, Is.EqualTo("signal"));
        Assert.That(outlet.Name, Is.EqualTo(name[0] == 'x' ? Yaml.OneLine(name) : name));
        Assert.That(text + warnings, Does.Not.Match(@"[\p{Cc}\p{Cf}\p{Zl}-[\n]]"));
    }

    [TestCase(@"C:\data\..\erp.csv", "results/erp.csv")]
    [TestCase("${Player_ScenarioDirectory}/record-[$core{date}].csv", "results/record.csv")]
    [TestCase("..", "results/table.csv")]
    public void Tables_go_to_the_results_folder(string file, string expected) =>
        Assert.That(Import(new ScenarioBuilder().Then(BoxClass.CsvWriter, file)).Graph, Does.Contain($"path: {expected},"));

    [Test]
    public async Task An_earlier_graph_is_replaced_only_when_asked()
    {
        using var folder = new TempFolder();
        new ScenarioBuilder().Then(BoxClass.TimeEpoching, "1", "1").Root.Save(folder["a.xml"]);
        var graph = folder.Write("a.yaml", "edited");

        Assert.That((await Call.RunAsync("import", folder["a.xml"], "-o", graph)).ExitCode, Is.EqualTo(2));
        Assert.That(File.ReadAllText(graph), Is.EqualTo("edited"));
        Assert.That((await Call.RunAsync("import", folder["a.xml"], "-o", folder["a.xml"], "--overwrite")).ExitCode, Is.EqualTo(2));
        Assert.That((await Call.RunAsync("import", folder["a.xml"], "-o", graph, "--overwrite")).ExitCode, Is.Zero);
        Assert.That(File.ReadAllText(graph), Is.EqualTo((await Call.RunAsync("import", folder["a.xml"])).Out));
    }

    private static (string Graph, string Warnings) Import(ScenarioBuilder scenario)
    {
        using var folder = new TempFolder();
        scenario.Root.Save(folder["scenario.xml"]);
        List<string> warnings = [];
        return (ScenarioImporter.Import(folder["scenario.xml"], warnings.Add), string.Join('\n', warnings));
    }
}
