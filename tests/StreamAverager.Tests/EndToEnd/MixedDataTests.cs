using System.Buffers;

namespace StreamAverager.Tests;

/// <summary>No average holds two participants unasked, or leaves trials out without a word.</summary>
[Parallelizable(ParallelScope.All)]
public sealed class MixedDataTests
{
    [Test]
    public async Task State_warns_of_what_it_resumes_and_overwrite_starts_afresh_after_a_clean_stop()
    {
        using var lab = new Lab();
        await lab.RecordAsync(10, 10, "--state", lab["st"]);

        var log = await lab.RecordAsync(5, 40, "--state", lab["st"]);
        Assert.That(log, Does.Match(@"warning: Resuming from .*saved at \d{4}-.* ended cleanly.*\(a: 10\).*--overwrite"));
        Assert.That(log, Does.Not.Contain("replaced"));
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((15, 20.0)));

        var (one, both) = (
            await lab.RunAsync("--input", lab["raw.xdf"], "--overwrite", "--set", $"table.path={lab["one.csv"]}"),
            await lab.ReplayAsync("--input", lab["raw.xdf"], "--input", lab["raw-1.xdf"]));
        Assert.That(one.Error, Does.Contain("raw-1.xdf may continue"));
        Assert.That(File.ReadAllText(Path.Combine(both, "erp.csv")), Is.EqualTo(File.ReadAllText(lab["erp.csv"])));
        Assert.That((await lab.RunAsync("--input", lab["raw.xdf"], "--input", lab["raw.xdf"])).Error, Does.Contain("given twice"));

        await lab.RecordAsync(5, 40, "--state", lab["st"], "--overwrite");
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((5, 40.0)));
        Assert.That(File.Exists(Path.Combine(lab["st"], "state-replaced-1.bin")));
    }

    [Test]
    public async Task A_reset_outlives_a_kill_and_overwrite_resumes_after_one()
    {
        using var lab = new Lab();
        await using (var node = await lab.LaunchAsync("--state", "st"))
        {
            await node.SendAsync(10, 10);
            await node.ExpectAsync("api/reset");
        }

        var log = await lab.RecordAsync(5, 40, "--state", lab["st"], "--overwrite");

        Assert.That(log, Does.Contain("cut short").And.Contain("15 markers received").And.Not.Contain("replaced"));
        Assert.That(
            Directory.GetFiles(lab.Folder.Root, "erp*.csv").Select(Lab.AverageIn), Is.EquivalentTo(new[] { (10, 10.0), (5, 40.0) }));
    }

    [TestCase(false)]
    [TestCase(true)]
    public async Task The_replay_equals_the_live_run_when_the_senders_start_again_from_an_earlier_time(bool restamps)
    {
        using var lab = new Lab(Lab.Recording.Replace("{ type: lsl-", $"{{ restamp: {restamps}, type: lsl-"));
        await using var node = await lab.StartAsync();
        await node.SendAsync(10, 10);
        lab.RestartSenders(rewinds: true);
        await (await node.ConnectAsync()).SendAsync(10, 30);
        await node.StopAsync();

        var replay = await lab.RunAsync("--input", lab["raw.xdf"], "--set", $"table.path={lab["again.csv"]}");

        Assert.That(File.ReadAllText(lab["again.csv"]), Is.EqualTo(File.ReadAllText(lab["erp.csv"])));
        Assert.That(
            node.Text.ReplaceLineEndings("\n"), Does.EndWith(replay.Out[replay.Out.IndexOf("erp: 20", StringComparison.Ordinal)..]));
        Assert.That(Lab.AverageIn(lab["erp.csv"]), restamps ? Is.Not.EqualTo((20, 20.0)) : Is.EqualTo((20, 20.0)));
    }

    [Test]
    public async Task No_marker_is_cut_from_the_recording_before_its_own()
    {
        using var lab = new Lab(Lab.Averaging);

        var both = await lab.ReplayAsync("--input", Table(lab, "one.csv", 10), "--input", Table(lab, "two.csv", 30));

        Assert.That(Lab.AverageIn(Path.Combine(both, "erp.csv")), Is.EqualTo((2, 20.0)));
    }

    [Test]
    public async Task Connections_that_resume_a_stream_do_not_count_against_the_limit_of_streams()
    {
        using var lab = new Lab(Lab.Averaging);
        var (file, id) = (new ArrayBufferWriter<byte>(), 0u);
        file.WriteFileHeader(DateTimeOffset.UnixEpoch);
        for (var second = 0; second < 600; second++)
        {
            XdfTrack eeg = new(++id, TestGraph.Eeg(Lab.Rate, "Cz"), file), markers = new(++id, TestGraph.TextMarkers, file);
            eeg.Add<double>(new double[100], [.. Enumerable.Range(0, 100).Select(i => second + ((double)i / Lab.Rate))]);
            markers.AddText(["a"], second + 0.2);
            eeg.End(file);
            markers.End(file);
        }

        File.WriteAllBytes(lab["many.xdf"], file.WrittenSpan);

        Assert.That((await lab.RunAsync("--input", lab["many.xdf"])).Out, Does.Contain("600 averaged"));
        Assert.That((await Call.RunAsync("info", lab["many.xdf"])).ExitCode, Is.Zero);
    }

    [Test]
    public async Task In_a_graph_from_init_no_code_becomes_a_range_or_a_wildcard()
    {
        string[] codes = ["1", "2", "1-2", "a*", "ab"];
        using var lab = new Lab();
        var init = Call.RunAsync(lab.Network, CancellationToken.None, "init", "--from-streams", "--duration", "1", "-o", "-");
        await Wait.Until(() =>
        {
            Array.ForEach(codes, code => lab.Send(1, 10, code));
            return init.IsCompleted;
        });
        File.WriteAllText(lab.Graph, (await init).Out);
        lab.RestartSenders();

        await using var node = await lab.StartAsync("--session", lab["p01"]);
        foreach (var code in codes)
            await node.SendAsync(2, 10, code);
        await node.StopAsync();

        Assert.That(
            Csv.Read(Path.Combine(lab["p01"], "trials.csv")).Select(row => (row["code"], row["condition"])),
            Is.EquivalentTo(codes.Concat(codes).Select(code => (code, code))));
    }

    [Test]
    public async Task An_omitted_mode_is_warned_of_and_the_summary_says_what_was_saved()
    {
        using var lab = new Lab(Lab.Averaging.Replace(", mode: cumulative", ""));

        var (check, run) =
            (await Call.RunAsync("check", lab.Graph), await lab.RunAsync("--input", Table(lab, "in.csv", [.. new double[20]])));

        Assert.That(new[] { check.Error, run.Error }, Has.All.Contains("'mode: cumulative'"));
        Assert.That(run.Out, Does.Contain("holds only 4 of the 20 epochs of 'a'"));
        Assert.That((await Call.RunAsync("check", lab.Graph, "--set", "erp.mode=moving")).Error, Is.Empty);
    }

    [Test]
    public async Task Single_epochs_carry_the_time_of_their_marker()
    {
        using var lab = new Lab(Lab.Averaging.Replace("input: erp", "input: clean"));

        await lab.RunAsync("--input", Table(lab, "in.csv", 10, 20, 900, 40, 50));

        Assert.That(File.ReadLines(lab["erp.csv"]).First(), Is.EqualTo("condition,epoch,sensor,time,signal,marker_time"));
        Assert.That(
            Csv.Read(lab["erp.csv"]).Select(row => $"{row["epoch"]}@{row["marker_time"]}").Distinct(),
            Is.EqualTo(new[] { "1@0.5", "2@1.5", "3@3.5", "4@4.5" }));
        File.WriteAllLines(lab["old.csv"], File.ReadLines(lab["erp.csv"]).Select(line => line[..line.LastIndexOf(',')]));
        foreach (var command in new[] { "mean", "outliers" })
        {
            var (now, before) = (await Call.RunAsync(command, lab["erp.csv"]), await Call.RunAsync(command, lab["old.csv"]));
            Assert.That((now.ExitCode, now.Out), Is.EqualTo((0, before.Out)), now.Error);
        }
    }

    [Test]
    public async Task A_table_with_no_rows_is_no_obstacle()
    {
        using var lab = new Lab(Lab.Averaging);
        var input = Table(lab, "in.csv", 10);
        await lab.RunAsync("--input", input, "--set", "cut.conditions={ b: b }");
        Assert.That(Csv.Read(lab["erp.csv"]), Is.Empty);

        Assert.That((await lab.RunAsync("--input", input)).ExitCode, Is.Zero);
        Assert.That((await lab.RunAsync("--input", input)).ExitCode, Is.EqualTo(2));
    }

    /// <summary>A recording of one trial for each pulse, from time zero.</summary>
    internal static string Table(Lab lab, string name, params double[] pulses) => lab.Folder.Write(name, "time,Cz,marker\n" + string.Concat(
        from i in Enumerable.Range(0, pulses.Length * Lab.Rate)
        let pulse = i % Lab.Rate == 110 ? pulses[i / Lab.Rate] : 0
        select Invariant($"{(double)i / Lab.Rate},{pulse},{(i % Lab.Rate == 100 ? "a" : "")}\n")));
}
