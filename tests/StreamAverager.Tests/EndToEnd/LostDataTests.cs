using System.Net;
using System.Text.RegularExpressions;

namespace StreamAverager.Tests;

/// <summary>Nothing that an operator does, and no trouble with the disk, destroys data.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class LostDataTests
{
    [Test]
    public async Task The_refusal_names_every_file_and_overwrite_moves_the_recording_aside()
    {
        using var lab = new Lab();
        await lab.RecordAsync(10, 10);
        var first = Lab.BytesOf(lab["raw.xdf"]);

        var refusal = await lab.RunAsync();
        var log = await lab.RecordAsync(5, 20, "--overwrite");

        Assert.That(refusal.ExitCode, Is.EqualTo(2));
        Assert.That(refusal.Error, Does.Contain("erp.csv").And.Contain("erp.json").And.Contain("raw.xdf"));
        Assert.That(log, Does.Contain("raw-replaced-1.xdf"));
        Assert.That(Lab.BytesOf(lab["raw-replaced-1.xdf"]), Is.EqualTo(first));
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((5, 20.0)));

        // Offline, and from a box that is no recorder.
        var second = Lab.BytesOf(lab["raw.xdf"]);
        var replay = await lab.RunAsync("--input", lab["raw-replaced-1.xdf"], "--overwrite");
        Assert.That((replay.ExitCode, replay.Error.Contains("may continue")), Is.EqualTo((0, false)), replay.Error);
        Assert.That(Lab.BytesOf(lab["raw-replaced-2.xdf"]), Is.EqualTo(second));
        File.Copy(lab["raw-replaced-1.xdf"], lab["odd.csv"]);
        await lab.RunAsync("--input", lab["raw.xdf"], "--overwrite", "--set", $"table.path={lab["odd.csv"]}");
        Assert.That(Lab.BytesOf(lab["odd-replaced-1.csv"]), Is.EqualTo(first));
        Assert.That((await Call.RunAsync("init", "p300", "-o", lab["raw.xdf"], "--overwrite")).Error, Does.Contain("a recording"));
        Assert.That((await lab.RunAsync("--log-file", lab["raw.xdf"])).Error, Does.Contain("is a recording"));
    }

    [Test]
    public async Task A_second_node_is_refused_before_any_sample_and_a_killed_one_blocks_nobody()
    {
        using var lab = new Lab();
        await using (var first = await lab.LaunchAsync("--set", "raw.inputs=[eeg]"))
        {
            var second = await lab.RunAsync("--overwrite", "--set", $"table.path={lab["other.csv"]}");
            Assert.That(second.ExitCode, Is.EqualTo(2));
            Assert.That(second.Error, Does.Contain("raw.xdf is being written by another node"));
        }

        await lab.RecordAsync(2, 10, "--overwrite");
        Assert.That(Directory.GetFiles(lab.Folder.Root, "*.lock"), Is.Empty);
    }

    [Test]
    public async Task A_device_is_never_moved_aside()
    {
        if (!OperatingSystem.IsLinux())
            Assert.Ignore("It takes /dev/null.");
        using var lab = new Lab();
        File.CreateSymbolicLink(lab["raw.xdf"], "/dev/null");

        var call = await lab.RunAsync("--input", MixedDataTests.Table(lab, "in.csv", 10), "--overwrite");

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(Directory.GetFiles(lab.Folder.Root, "*.xdf"), Is.EqualTo(new[] { lab["raw.xdf"] }));
    }

    [TestCase(0)]
    [TestCase(3)]
    public async Task A_resumed_run_replaces_only_what_its_earlier_part_wrote(int earlier)
    {
        using var lab = new Lab(Lab.Averaging);
        await lab.RecordAsync(earlier, 20, "--state", lab["st"]);
        await lab.RecordAsync(10, 10, "--overwrite");

        var log = await lab.RecordAsync(5, 20, "--state", lab["st"]);

        Assert.That(log, Does.Contain("erp-replaced-1.csv"));
        Assert.That(Lab.AverageIn(lab["erp-replaced-1.csv"]), Is.EqualTo((10, 10.0)));
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((earlier + 5, 20.0)));
    }

    [Test]
    public async Task A_layout_that_does_not_fit_stops_one_box_and_not_the_recording()
    {
        using var lab = new Lab(
            Lab.Recording.Replace("input: eeg", "input: some") + "some: { type: select, input: eeg, channels: [Cz, Oz] }");
        await using (var node = await lab.StartAsync())
        {
            await node.SendAsync(10, 10);
            lab.RestartSenders(labels: ["Cz", "Pz"]);
            await (await node.ConnectAsync()).SendAsync(5, 20);
            lab.RestartSenders();
            await (await node.ConnectAsync()).SendAsync(3, 30);
            Assert.That(await node.StopAsync(), Is.Zero, node.Text);
            Assert.That(node.Text, Does.Contain("no channel 'Oz'").And.Contain("fits again"));
        }

        Assert.That(Lab.PulsesIn(lab["raw.xdf"]), Has.Count.EqualTo(18));
        Assert.That((Lab.AverageIn(lab["erp-1.csv"]), Lab.AverageIn(lab["erp.csv"])), Is.EqualTo(((10, 10.0), (3, 30.0))));
        lab.RestartSenders(labels: ["Cz", "Pz"]);
        Assert.That((await lab.RunAsync("--overwrite")).ExitCode, Is.EqualTo(2));
    }

    [Test]
    public async Task What_a_full_disk_will_not_take_goes_to_a_readable_recording_elsewhere()
    {
        using var lab = new Lab();
        var disk = new TestDisk();
        await using var node = await lab.StartAsync();
        await node.SendAsync(10, 10);
        await Wait.Until(() => File.Exists(lab["raw.xdf"]) && new FileInfo(lab["raw.xdf"]).Length > 10 * Lab.Rate * 33);
        disk.HasRoom = (file, _) => !file.StartsWith(lab.Folder.Root, StringComparison.Ordinal);
        await node.SendAsync(50, 20);

        Assert.That(await node.StopAsync(), Is.EqualTo(1));
        var rescued = Regex.Match(node.Text, @"The last 50(?:\.\d)? s of data are in (.+xdf)\.").Groups[1].Value;
        Assert.That(rescued, Is.Not.Empty, node.Text);
        Assert.That((Lab.PulsesIn(lab["raw.xdf"]).Count, Lab.PulsesIn(rescued).Count), Is.EqualTo((10, 50)));
        Assert.That(Contents.Of(rescued).Warnings, Is.Empty);
        disk.HasRoom = (_, _) => true;
        Assert.That(
            Lab.AverageIn(Path.Combine(await lab.ReplayAsync("--input", lab["raw.xdf"], "--input", rescued), "erp.csv")).N, Is.EqualTo(60));
        Directory.Delete(Path.GetDirectoryName(rescued)!, recursive: true);
        Directory.Delete(Path.GetDirectoryName(Regex.Match(node.Text, @"results are in (.+csv)").Groups[1].Value)!, recursive: true);
    }

    [Test]
    public async Task Health_is_bad_while_a_file_has_been_unwritable_for_five_seconds_and_the_recording_is_synced()
    {
        using var lab = new Lab();
        var disk = new TestDisk { HasRoom = (_, _) => false };
        await using var node = await lab.StartAsync();
        await node.SendAsync(2, 10);

        await Wait.Until(async () => await HealthAsync() == HttpStatusCode.ServiceUnavailable);
        var unwritable = (await node.StatusAsync())["unwritable"]!.AsArray();
        Assert.That(unwritable.Select(file => Path.GetFileName((string?)file!["path"])), Is.EqualTo(new[] { "erp.csv", "raw.xdf" }));
        Assert.That(unwritable.Max(file => (double)file!["seconds"]!), Is.GreaterThan(5));
        disk.HasRoom = (_, _) => true;

        await Wait.Until(async () => await HealthAsync() == HttpStatusCode.OK);
        await Wait.Until(() => disk.Syncs.Contains(("raw.xdf", "Writer of raw.xdf")));
        Assert.That(Lab.PulsesIn(lab["raw.xdf"]), Has.Count.EqualTo(2));

        async Task<HttpStatusCode> HealthAsync()
        {
            await Task.Delay(100);
            using var answer = await node.Http.GetAsync("healthz");
            return answer.StatusCode;
        }
    }

    [Test]
    public async Task No_set_from_before_a_reset_is_dropped_while_the_disk_is_slow()
    {
        using var lab = new Lab(Lab.Averaging.Replace("cumulative", "cumulative, reset_on: [block]"));
        using var isFree = new ManualResetEventSlim();
        _ = new TestDisk { OnReplace = _ => isFree.Wait(Wait.Patience) };
        await using var node = await lab.StartAsync();
        for (var pair = 1; pair <= 100; pair++)
        {
            lab.Send(1, pair);
            lab.Send(1, 0, "block");
        }

        await Wait.Until(async () => await node.SamplesAsync() == 200 * (Lab.Rate + 1));
        isFree.Set();

        Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        Assert.That(
            Directory.GetFiles(lab.Folder.Root, "erp*.csv").Select(file => Lab.AverageIn(file).Pulse),
            Is.EquivalentTo(Enumerable.Range(1, 100)));
    }

    [Test]
    public async Task Two_quick_interrupts_are_one_stop()
    {
        using var lab = new Lab();
        await using var node = await lab.LaunchAsync();
        await node.SendAsync(15, 10);

        node.Process.Signal("INT");

        Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        Assert.That(node.Text, Does.Contain("15 averaged"));
        Assert.That(Lab.AverageIn(lab["erp.csv"]).N, Is.EqualTo(15));
    }

    [Test]
    public async Task A_terminal_that_is_closed_is_no_error()
    {
        if (!OperatingSystem.IsLinux() || Environment.GetEnvironmentVariable("PYTHON") is not { } python)
        {
            Places.Missing("It takes Linux, and PYTHON to make a terminal.");
            return;
        }

        const string Script = """
            import os, pty, sys
            node, terminal = pty.fork()
            if node == 0:
                os.execvp(sys.argv[1], sys.argv[1:])
            seen = b""
            while seen.count(b"Reading") < 2:
                seen += os.read(terminal, 4096)
            os.close(terminal)
            print(os.waitstatus_to_exitcode(os.waitpid(node, 0)[1]))
            """;
        using var lab = new Lab();
        using var shell = new Child(lab.Folder, lab.Network, python, ["-c", Script, Child.Dotnet, Child.Assembly, "run", lab.Graph]);

        await shell.ExitCodeAsync();
        Assert.That(shell.Out.Trim(), Is.EqualTo("0"), shell.Error);
    }
}
