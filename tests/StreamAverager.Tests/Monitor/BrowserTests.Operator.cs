using Microsoft.Playwright;

namespace StreamAverager.Tests;

/// <summary>What the live page tells the operator about the signal and the trials.</summary>
public sealed partial class BrowserTests
{
    private static readonly string[] Cap = ["Fz", "Cz", "Pz", "C3", "C4", "Oz", "P3", "P4"];

    [Test]
    public async Task A_dead_and_a_humming_electrode_are_named_before_any_marker_and_then_the_silence()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        node.Rate = 200;
        await node.ConnectAsync("Amp", [.. Cap, Image]);
        await using var tab = await _browser.OpenAsync(node.Address);
        await tab.SeesAsync("#electrodes", "P4");

        var named = tab.SeesAsync("#headline", $"Cz is flat, {Image[..15]}… is humming");
        while (!named.IsCompleted)
        {
            node.SendSecond((time, channel) => channel == 1 ? 0 : Alpha(time) + (channel == 8 ? 60 * double.SinPi(100 * time) : 0));
            await Task.WhenAny(named, Task.Delay(100));
        }

        await named;
        await tab.SeesAsync("#electrodes tr:has-text('Cz')", "flat");
        await tab.SeesAsync("#electrodes tr:has-text('humming')", $"{Image}✕ humming4342");
        await tab.SeesAsync("#electrodes .head .faulty", "Cz: flat");
        await Assertions.Expect(tab.Page.Locator("#traces canvas")).ToBeVisibleAsync();
        await tab.SeesAsync("#headline", "The signal has been silent for");
        await Assertions.Expect(tab.Page.Locator("#connection")).Not.ToContainTextAsync("Live");
        await AssertNoMarkupAsync(tab);
    }

    [Test]
    public async Task A_rejected_trial_shows_its_reason_and_a_tight_limit_is_blamed_before_a_good_electrode()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(folder.Root);
        await node.ConnectAsync("Amp", "Cz", Image);
        await using var tab = await _browser.OpenAsync(node.Address);
        await tab.SeesAsync("#single", "No trial has come yet");

        await node.SendAsync(Link, 100, 550, 560, 570, 580);

        await tab.SeesAsync("#rejected", $"Trial 5 ({Link}): rejected for absolute in {Image}");
        await tab.SeesAsync("#headline", "4 of the last 5 trials were rejected. Is absolute 1000 too tight? 1200 would keep 100%");
        await tab.SeesAsync("#limits tr:has-text('now')", "1000120%");
        await tab.SeesAsync("#settings", "--session");
        await tab.Page.Locator("#rejected button").First.PressAsync("Enter");
        await Assertions.Expect(tab.Control($"5 trials of {Image}")).ToBeVisibleAsync();
        await AssertNoMarkupAsync(tab);
    }

    [Test]
    public async Task The_counts_change_with_a_limit_in_the_form_and_with_a_click_on_an_electrode()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartSessionAsync(folder["visit"]);
        node.Rate = 100;
        await node.ConnectAsync("Amp", "Cz", Image);
        await node.SendAsync(Link, 100, 600, 700, 900);
        await using var tab = await _browser.OpenAsync(node.Address);
        await tab.SeesAsync("#trials tbody", $"{Link}130");

        await SetAsync("lots");
        await tab.SeesAsync("#retuned", "must be a number, not 'lots'");
        await SetAsync("1500");

        await tab.SeesAsync("#notice", "Trials kept: 1 before, 3 after");
        await tab.SeesAsync("#trials tbody", $"{Link}310");
        await tab.SeesAsync("#retuned", Link);
        // The replay has brought back the trials from before the page was open.
        await Assertions.Expect(tab.Control("4 trials of Cz")).ToBeVisibleAsync();

        await tab.Page.Locator("#electrodes .site").Last.ClickAsync();
        await tab.Control($"Leave out of rejection: {Image}").ClickAsync();

        await tab.SeesAsync("#trials tbody", $"{Link}400");
        await tab.SeesAsync("#electrodes", "Undo");
        await AssertNoMarkupAsync(tab, refusals: 1);
        Assert.That(File.ReadAllText(folder["visit/graph.yaml"]), Does.Contain($"absolute: 1500, exclude: [\"{Image}\"]"));

        async Task SetAsync(string limit)
        {
            await tab.Control("clean.absolute").FillAsync(limit);
            await tab.Page.GetByRole(AriaRole.Button, new() { Name = "Apply" }).ClickAsync();
        }
    }

    [Test]
    public async Task A_file_that_cannot_be_written_is_named_at_the_top_until_it_can()
    {
        using var folder = new TempFolder();
        await using var node = await MonitoredNode.StartAsync(
            folder.Root, MonitoredNode.Graph + "table: { type: csv-writer, input: erp, path: out/erp.csv }");
        await node.ConnectAsync("Amp", "Cz");
        await using var tab = await _browser.OpenAsync(node.Address);
        Directory.CreateDirectory(folder["out/erp.csv"]);

        await node.SendAsync("a", 1);

        await tab.SeesAsync("#connection", "erp.csv has been unwritable for");
        Directory.Delete(folder["out/erp.csv"]);
        await Assertions.Expect(tab.Page.Locator("#connection")).Not.ToContainTextAsync("unwritable");
    }

    private static double Alpha(double time) => 10 * double.SinPi(20 * time);

    private static async Task AssertNoMarkupAsync(Tab tab, int refusals = 0)
    {
        await Assertions.Expect(tab.Page.Locator(":is(main, #headline, #notice) :is(a, img, script)")).ToHaveCountAsync(0);
        Assert.That(await tab.Page.EvaluateAsync<bool>("'ran' in window"), Is.False);
        // The browser itself logs each refusal.
        Assert.That(tab.Faults, Has.Count.EqualTo(refusals).And.All.Contain("status of 400"));
    }
}
