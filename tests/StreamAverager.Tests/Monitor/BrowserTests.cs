using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.Playwright;

namespace StreamAverager.Tests;

/// <summary>The live page. The reports are in the other part of this class, so that all share one browser.</summary>
public sealed partial class BrowserTests
{
    private const string Script = "<script>window.ran=1</script>", Image = "<img src=x onerror=window.ran=1>";
    private const string Link = "<a href='/'>%{y}</a>&lt;";

    private Browser _browser = null!;

    [OneTimeSetUp]
    public async Task LaunchAsync() => _browser = await Browser.LaunchAsync();

    [OneTimeTearDown]
    public async Task CloseAsync() => await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);

    [Test]
    public async Task The_page_follows_a_simulated_experiment_through_a_reset_and_a_restart()
    {
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var graph = Path.Combine(Places.Repository, "configs", "p300.yaml");
        using var node = Child.Streamavg(folder, network, "run", graph, "--monitor", "0");
        var address = await MonitoredNode.AddressOfAsync(node);
        await using var tab = await _browser.OpenAsync(address);
        await tab.SeesAsync("#streams", "Looking for a stream with type 'EEG'");

        using (Child.Streamavg(folder, network, "simulate", "--speed", "5"))
        {
            await Wait.Until(async () => await AcceptedAsync(tab, "target") >= 2);
            var seen = await AcceptedAsync(tab, "standard");
            await Wait.Until(async () => await AcceptedAsync(tab, "standard") > seen);
        }

        await tab.SeesAsync("#streams", "lost");
        await tab.Control("Channel").SelectOptionAsync("Cz");
        var answer = JsonNode.Parse(await (await tab.Page.APIRequest.GetAsync($"{address}api/averages?channel=Cz")).TextAsync())!;
        var expected = answer["conditions"]!.AsArray()
            .ToDictionary(c => $"{c!["name"]} (n = {c["n"]})", c => c!["mean"]![0].Deserialize<double[]>());
        await Wait.Until(async () => (await tab.TracesAsync("waves")).Keys.SequenceEqual(expected.Keys));
        Assert.That(await tab.TracesAsync("waves"), Is.EqualTo(expected));
        await Assertions.Expect(tab.Page.Locator("#scalp image")).ToHaveCountAsync(2);

        var standards = await AcceptedAsync(tab, "standard");
        tab.Page.Dialog += async (_, dialog) => await dialog.AcceptAsync();
        await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Reset" }).PressAsync("Enter");
        await tab.SeesAsync("#notice", "p300-1.csv");
        await tab.SeesAsync("#waves", "No epoch has been averaged yet");
        Assert.That(await AcceptedAsync(tab, "standard"), Is.Zero);
        Assert.That(ErpSetFile.Read(folder["results/p300-1.csv"]).Conditions[0].Count, Is.EqualTo(standards));
        Assert.That(tab.Faults, Is.Empty);

        node.Kill();
        await tab.SeesAsync("#connection", "not answering");
        using var restarted = Child.Streamavg(folder, network, "run", graph, "--overwrite", "--monitor", address.Authority);
        using var simulator = Child.Streamavg(folder, network, "simulate", "--speed", "5");
        await tab.SeesAsync("#connection", "Live");
        await Assertions.Expect(tab.Page.Locator("#waves .legend")).ToBeVisibleAsync();
        // The browser itself logs each request that finds no node, and a page cannot prevent that.
        Assert.That(tab.Faults, Has.All.StartsWith("Failed to load resource: net::ERR_"));
    }

    [Test]
    public async Task Names_made_of_markup_show_as_text_on_the_page_and_in_the_report()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(
            folder.Root,
            MonitoredNode.Graph + "score: { type: measure, input: clean, kind: mean_amplitude, start: 0, end: 0.4, target_sme: 1 }");
        await node.ConnectAsync(Script, "Fz", "Cz", "Pz", "C3", "C4", "Oz", Image);
        await node.SendAsync(Link, 1, 2, 150);
        await node.SendAsync(Script, 5);
        await using var page = await _browser.OpenAsync(node.Address);

        await page.SeesAsync("#streams", $"eeg: {Script}");
        await page.SeesAsync("#losses", Image);
        foreach (var panel in new[] { "#streams", "#trials", "#measures" })
            await page.SeesAsync(panel, Link);
        await CheckPlotsAsync(page);

        var set = (await node.PostAsync("/api/save"))[0];
        await using var report = await ReportAsync(folder, "report", set);
        await report.SeesAsync("table", Link);
        await CheckPlotsAsync(report);

        static async Task CheckPlotsAsync(Tab tab)
        {
            await tab.Control("Channel").SelectOptionAsync(Image);
            await tab.Control("Difference").SelectOptionAsync(Script);
            await tab.SeesAsync("#waves .ytitle", Image);
            await tab.SeesAsync("#waves .legend", $"{Link} (n = 2)");
            await tab.SeesAsync("#scalp .infolayer", Link);
            Assert.That((await tab.TracesAsync("waves")).Values.Last(), Is.All.EqualTo(7 * (5 - 1.5)));
            await tab.Page.Locator("#waves .plot").HoverAsync();
            await tab.SeesAsync("#waves .hoverlayer", Link);
            await tab.Control("View").SelectOptionAsync("Grid");
            await tab.SeesAsync("#waves .cartesianlayer", Image[..10]);
            await tab.Control("View").SelectOptionAsync("Butterfly");
            await tab.SeesAsync("#waves .ytitle", $"All channels, {Image}");

            await AssertNoMarkupAsync(tab);
        }
    }

    private static async Task<int> AcceptedAsync(Tab tab, string condition) =>
        int.Parse(await tab.Page.Locator("#trials tr", new() { HasText = condition }).Locator("strong").InnerTextAsync(), provider: null);
}
