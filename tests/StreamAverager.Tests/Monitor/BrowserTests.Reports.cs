using System.Text.Json;
using Microsoft.Playwright;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public sealed partial class BrowserTests
{
    [Test]
    public async Task The_report_of_a_real_recording_has_MNEs_waveform_and_a_scalp_map_and_exports_them()
    {
        using var folder = new TempFolder();
        var data = Places.Shared("recordings/eeglab-attention");
        var graph = folder.Write("graph.yaml", TestGraph.Yaml(TestGraph.Sources + $$"""
            epochs:   { type: epoch, input: eeg, markers: markers, start: -0.2, end: 0.8, conditions: { square: [square], rt: [rt] } }
            baseline: { type: baseline, input: epochs }
            erp:      { type: average, input: baseline, mode: cumulative, interval: jackknife }
            table:    { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}' }
            """));
        await Call.RunAsync("run", graph, "--input", Path.Combine(data, "attention.vhdr"));
        var mne = ErpTable.Read(Path.Combine(data, "expected.csv"), ["Pz"], rate: null);
        var atPz = mne.Conditions.Single(condition => condition.Name == "square")
            .Mean.Chunk(mne.Channels.Count).Select(row => row[0]).ToArray();

        await using var tab = await ReportAsync(folder, "report", folder["erp.csv"], "--locs", Path.Combine(data, "attention.locs"));

        Assert.That((await tab.TracesAsync("waves"))["square (n = 80)"], Is.EqualTo(atPz).Within(1e-4));
        await tab.SeesAsync("#scalp", "30 of 32 channels are placed, from attention.locs");
        await tab.SeesAsync("main", "interval: jackknife");
        await tab.SeesAsync("main", "Analytic SME");
        var drawn = JsonSerializer.Deserialize<int[][]>(await tab.Page.Locator("#scalp .js-plotly-plot").EvaluateAsync<string>("""
            async plot => {
              const { source, x, y, sizex } = plot.layout.images[0], sites = plot.data[0], { cmin, cmax } = plot.layout.coloraxis;
              const image = Object.assign(new Image(), { src: source });
              await image.decode();
              const canvas = new OffscreenCanvas(image.width, image.height).getContext('2d'), scale = image.width / sizex;
              canvas.drawImage(image, 0, 0);
              return JSON.stringify(sites.marker.color.map((value, i) => {
                const [red, , blue] = canvas.getImageData((sites.x[i] - x) * scale, (y - sites.y[i]) * scale, 1, 1).data;
                return [Math.round(200 * value / (cmax - cmin)), red - blue];
              }));
            }
            """))!;
        var strong = drawn.Where(site => Math.Abs(site[0]) > 10).ToList();
        Assert.That(
            strong.Select(site => Math.Sign(site[1])),
            Is.Not.Empty.And.EqualTo(strong.Select(site => Math.Sign(site[0]))),
            "Red is positive.");

        Assert.That(
            await File.ReadAllTextAsync(await ExportAsync(tab, "waves as SVG")), Does.StartWith("<svg").And.Contain("square (n = 80)"));
        Assert.That((await File.ReadAllBytesAsync(await ExportAsync(tab, "scalp as PNG")))[1..4], Is.EqualTo("PNG"u8.ToArray()));
        Assert.That(tab.Faults, Is.Empty);
    }

    [Test]
    public async Task The_report_of_several_sets_draws_each_behind_their_average_and_marks_the_poor_ones()
    {
        using var folder = new TempFolder();
        ErpCondition[] targets =
            [new("go", 4, [1, 2]), new("go", 2, [3, 6]) { Rejected = new Dictionary<string, long> { ["flat"] = 9 } }, new("go", 0, [])];
        foreach (var (i, target) in targets.Index())
            ErpSetFile.Write(folder[Invariant($"s{i}.csv")], new ErpSet(["Cz"], Axis.OfTime(0, 2, 10), [target, new("stop", 1, [0, 0])]));

        await using var tab = await ReportAsync(folder, "report", folder.Root, "--exclude-null");

        Assert.That((await tab.TracesAsync("waves"))["go (n = 6 in 2 sets)"], Is.EqualTo(new[] { 2, 4 }));
        Assert.That(await tab.AskAsync("waves", "[...plot.data[0].y]"), Is.EqualTo("[1,2,null,3,6,null]"));
        await Assertions.Expect(tab.Page.Locator("tr", new() { HasText = "s1.csv" })).ToContainTextAsync("▲ 75.0%");
        await Assertions.Expect(tab.Page.Locator("tr", new() { HasText = "s2.csv" })).ToContainTextAsync("▲ null bin");
        await tab.SeesAsync("#scalp", "No scalp map");
        await Assertions.Expect(tab.Page.Locator("main")).Not.ToContainTextAsync(folder.Root);
        Assert.That(tab.Faults, Is.Empty);
    }

    [Test]
    public async Task The_pERP_explorer_shows_the_R_packages_contrast_and_names_as_text()
    {
        using var folder = new TempFolder();
        var table = TextFile.ReadAll(Places.Shared("reference/perpred/small.csv.gz"), mostCharacters: 1 << 24);
        var study = folder.Write("study.csv", table.Replace("Task_3", Link).Replace("T7", Image));
        var expected = Places.Shared("reference/perpred/expected");
        var (basis, groups) = (Path.Combine(expected, "small.perps.csv"), Places.Shared("reference/perpred/groups.csv"));
        var data = new PerpInput([study]).Read();
        var record = data.Records.Last();

        await using var tab = await ReportAsync(folder, "perp", "report", study, "--basis", basis, "--groups", groups);

        foreach (var (label, choice) in new[] { ("Subject", record.Subject), ("Task", record.Task), ("Electrode", record.Electrode) })
            await tab.Control(label).SelectOptionAsync(choice);
        var shown = await tab.TracesAsync("record");
        Assert.That(shown["Record"], Is.EqualTo(record.Values).Within((record.Values.Max() - record.Values.Min()) / 65_000));
        Assert.That(
            shown["Reconstruction"],
            Is.EqualTo(new PerpScorer(PerpBasisFile.Read(basis), data.Times).Reconstruct(record.Values)).Within(1e-9));
        Assert.That((await tab.TracesAsync("components")).Keys, Is.EqualTo(PerpBasisFile.Read(basis).Names));
        Assert.That((await tab.TracesAsync("r2"))["Training subjects"], Is.Not.Empty.And.Ordered);

        await Assertions.Expect(tab.Page.Locator("#scores image")).ToHaveCountAsync(data.Tasks.Count);
        await tab.SeesAsync("#record .ytitle", Image);
        await tab.SeesAsync("#scores .infolayer", Link);
        await tab.Control("Contrast").SelectOptionAsync($"Task_1 Overall against {Link} Overall");
        await tab.SeesAsync("#contrast .legend", Link);
        await Assertions.Expect(tab.Page.Locator("main :is(a, img, script)")).ToHaveCountAsync(0);
        await tab.Control("Task_1").UncheckAsync();
        await Assertions.Expect(tab.Page.Locator("#scores image")).ToHaveCountAsync(data.Tasks.Count - 1);

        await tab.Control("Compare").SelectOptionAsync("Tasks by groups");
        await tab.Control("At").SelectOptionAsync("CZ");
        using var contrast = TableReader.Open(Path.Combine(expected, "small.difference_double.csv"));
        var bars = await tab.TracesAsync("contrast");
        var control = contrast.Require("Task_1 - Task_2 Control Mean");
        for (var k = 0; contrast.Read(); k++)
            Assert.That(bars["Task_1 - Task_2 Control"][k], Is.EqualTo(contrast.Number(control)).Within(1e-9));
        await tab.SeesAsync("section:has(#contrast) tbody tr", "0.863");
        Assert.That(tab.Faults, Is.Empty);
    }

    private static async Task<string> ExportAsync(Tab tab, string what) =>
        await (await tab.Page.RunAndWaitForDownloadAsync(() => tab.Control($"Export {what}").ClickAsync())).PathAsync();

    private async Task<Tab> ReportAsync(TempFolder folder, params string[] command)
    {
        var call = await Call.RunAsync([.. command, "-o", folder["report.html"]]);
        Assert.That(call.ExitCode, Is.Zero, call.Error);
        return await _browser.OpenAsync(new Uri(folder["report.html"]));
    }
}
