namespace StreamAverager.Tests;

/// <summary>A silent amplifier, a slow disk and floods of markers are shown, and do not stall the node.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class HiddenTroubleTests
{
    [Test]
    public async Task The_status_says_how_long_a_connected_amplifier_has_been_silent()
    {
        var clock = new TestClock();
        using var lab = new Lab { Clock = clock };
        await using var node = await lab.StartAsync();
        await node.SendAsync(1, 10);

        clock.Advance(20);

        var sources = (await node.StatusAsync())["sources"]!.AsArray();
        Assert.That(
            sources.Select(source => ((string)source!["box"]!, (double)source["silence"]!, (bool)source["silent"]!)),
            Is.EquivalentTo(new[] { ("eeg", 20.0, true), ("markers", 20.0, false) }));
    }

    [Test]
    public async Task One_slow_write_delays_the_next_by_ten_seconds_at_most()
    {
        var clock = new TestClock();
        using var lab = new Lab(Lab.Averaging) { Clock = clock };
        _ = new TestDisk { OnReplace = file => clock.Advance(Path.GetExtension(file) is ".csv" ? 3 : 0) };
        await using var node = await lab.StartAsync();
        for (var trials = 1; trials <= 2; trials++)
        {
            await node.SendAsync(1, 10);
            clock.Advance(10);

            await Wait.Until(() => File.Exists(lab["erp.csv"]) && Lab.AverageIn(lab["erp.csv"]).N == trials);
        }
    }

    [Test]
    public async Task A_thousand_unique_texts_get_one_warning_and_each_its_count_in_the_status()
    {
        using var lab = new Lab(Lab.Averaging.Replace(", conditions: { a: a }", ""));
        await using var node = await lab.StartAsync();
        for (var trial = 1; trial <= 1000; trial++)
        {
            lab.Send(1, 10, Invariant($"trial {trial}"));
            if (trial % 100 != 0)
                continue;
            await Wait.Until(async () => (await CountsAsync()).Sum() == trial);
            await Wait.Until(() => node.Text.Contains("conditions: { trials: 'trial *' }"));
        }

        Assert.That(await CountsAsync(), Is.EqualTo(Enumerable.Repeat(1, 1000)));
        Assert.That(node.Text.Split('\n'), Has.One.Contains("look unique"));

        async Task<List<int>> CountsAsync() =>
            [.. (await node.StatusAsync())["accounts"]![0]!["conditions"]!.AsArray().Select(condition => (int)condition!["accepted"]!)];
    }

    [Test]
    public async Task Among_twenty_thousand_markers_only_the_trial_after_the_cue_is_averaged()
    {
        using var lab = new Lab(
            Lab.Averaging.Replace("{ a: a }", "{ a: { codes: [a], preceded_by: { codes: [cue], within: [0.1, 10] } } }"));
        var input = lab.Folder.Write("in.csv", "time,Cz,marker\n" + string.Concat(
            from i in Enumerable.Range(0, 24_000)
            let code = i switch { 500 or 21_000 or 23_000 => "a", 2000 => "cue", _ => i % 2 == 0 ? "x" : "y" }
            select Invariant($"{i / 2000.0},{(i == 21_100 ? 30 : 0)},{code}\n")));

        var call = await lab.RunAsync("--input", input);

        Assert.That(call.Out, Does.Contain("24000 markers received"), call.Error);
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((1, 30.0)));
    }
}
