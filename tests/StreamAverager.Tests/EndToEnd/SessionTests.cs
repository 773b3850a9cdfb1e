using System.Text.Json.Nodes;

namespace StreamAverager.Tests;

[Parallelizable(ParallelScope.All)]
public sealed class SessionTests
{
    /// <summary>Asserts that the replay of a session gives its sets, and that its table of trials adds up to their counts.</summary>
    internal static async Task AssertConsistentAsync(Lab lab, string session, params string[] options)
    {
        var before = Lab.FilesIn(session);
        var replay = await lab.ReplayAsync(["--input", session, .. options]);

        Assert.That(Lab.FilesIn(session), Is.EqualTo(before), "The replay changed the session.");
        Assert.That(Sets(replay), Is.EqualTo(Sets(session)));
        var counts = Directory.GetFiles(session, "erp*.json").SelectMany(json =>
            JsonNode.Parse(File.ReadAllText(json))!["conditions"]!.AsArray());
        var fates = Csv.Read(Path.Combine(session, "trials.csv")).ConvertAll(row => row["fate"]);
        foreach (var (fate, count) in new[] { ("averaged", "accepted"), ("rejected", "rejected") })
            Assert.That(fates.Count(each => each == fate), Is.EqualTo(counts.Sum(condition => (int)condition![count]!)), fate);

        static Dictionary<string, string> Sets(string folder) =>
            Directory.GetFiles(folder, "erp*.csv").ToDictionary(file => Path.GetFileName(file), File.ReadAllText);
    }

    [Test]
    public async Task One_folder_holds_it_all_and_a_finished_one_goes_on_only_when_asked()
    {
        using var lab = new Lab(Lab.Recording, isForSessions: true);
        var (session, limit) = (lab["p01"], new[] { "--set", "clean.peak_to_peak=100" });
        await using (var node = await lab.StartAsync(["--session", session, .. limit]))
        {
            await node.SendAsync(1, 10);
            await node.SendAsync(1, 200);
            await node.SendAsync(1, 0, "=1+1");
            await node.SendAsync(1, double.NaN);
            Assert.That((await lab.RunAsync(["--session", session, .. limit])).Error, Does.Contain("running in another node"));
            Assert.That(await node.StopAsync(), Is.Zero, node.Text);
        }

        Assert.That(
            Directory.GetFileSystemEntries(session).Select(Path.GetFileName),
            Is.EquivalentTo("erp.csv erp.json graph.yaml log.txt raw.xdf report.html session.json state trials.csv".Split(' ')));
        Assert.That(File.ReadAllText(Path.Combine(session, "graph.yaml")), Does.Contain("peak_to_peak: 100"));
        Assert.That(File.ReadAllText(Path.Combine(session, "log.txt")), Does.Contain("Reading").And.Contain("1 averaged"));
        Assert.That(ErpSetFile.Read(Path.Combine(session, "erp.csv")).Session!.Name, Is.EqualTo("p01"));
        var trials = Csv.Read(Path.Combine(session, "trials.csv"));
        Assert.That(trials.Select(row => row.Number("time")), Is.EqualTo(new[] { 100.5, 101.5, 102.5, 103.5 }).Within(0.05));
        Assert.That(
            trials.Select(row => string.Join(',', row.Values.Skip(1))),
            Is.EqualTo(new[] { "a,a,averaged,,", "a,a,rejected,peak_to_peak,Cz", "'=1+1,,unmatched,,", "a,a,dropped,not_finite,Cz" }));

        var before = Lab.FilesIn(session);
        var (again, changed) =
            (await lab.RunAsync(["--session", session, "--overwrite", .. limit]), await lab.RunAsync("--session", session, "--continue"));
        Assert.That((again.ExitCode, changed.ExitCode), Is.EqualTo((2, 2)));
        Assert.That(again.Error, Does.Contain("--continue").And.Contain("new folder"));
        Assert.That(changed.Error, Does.Contain("box 'clean' was"));
        Assert.That(Lab.FilesIn(session), Is.EqualTo(before));

        await lab.RecordAsync(2, 40, ["--session", session, "--continue", .. limit]);
        Assert.That(Lab.AverageIn(Path.Combine(session, "erp.csv")), Is.EqualTo((3, 30.0)));
        Assert.That(Lab.BytesOf(Path.Combine(session, "raw.xdf")), Is.EqualTo(before["raw.xdf"]));
        await AssertConsistentAsync(lab, session, [.. limit, "--set", $"raw.path={lab["copy.xdf"]}"]);
    }

    [Test]
    public async Task A_killed_session_resumes_with_the_trials_that_a_filter_still_held()
    {
        var band = "band: { type: filter, input: eeg, lowpass: 40, phase: zero, lookahead: 4 }";
        using var lab = new Lab(Lab.Averaging.Replace("input: eeg", "input: band") + band, isForSessions: true);
        var session = lab["p01"];
        await using (var node = await lab.LaunchAsync("--session", session))
        {
            await node.SendAsync(10, 10);
            Assert.That((int)(await node.StatusAsync())["accounts"]![0]!["waiting"]!, Is.GreaterThan(2));
            await Wait.Until(() =>
                File.Exists(Path.Combine(session, "raw.xdf")) && Lab.PulsesIn(Path.Combine(session, "raw.xdf")).Count == 10);
        }

        var (raw, now) = (Path.Combine(session, "raw.xdf"), DateTime.UtcNow);
        File.SetLastWriteTimeUtc(raw, now.AddMinutes(-61));
        Assert.That((await lab.RunAsync("--session", session)).Error, Does.Contain("over an hour ago").And.Contain("--continue"));
        File.SetLastWriteTimeUtc(raw, now);
        var log = await lab.RecordAsync(5, 10, "--session", session);

        Assert.That(log, Does.Contain("Resuming the session").And.Contain("(a: 10)"));
        Assert.That(Lab.AverageIn(Path.Combine(session, "erp.csv")).N, Is.EqualTo(15));
        Assert.That(Csv.Read(Path.Combine(session, "trials.csv")), Has.Count.EqualTo(15));
        Assert.That(Lab.PulsesIn(Path.Combine(session, "raw-2.xdf")), Has.Count.EqualTo(5));
        await AssertConsistentAsync(lab, session);
    }

    [Test]
    public async Task A_graph_that_did_not_fit_at_the_first_connection_can_be_mended()
    {
        using var lab = new Lab(Lab.Averaging, isForSessions: true);

        var wrong = await lab.RunAsync("--session", lab["p01"], "--set", "clean.channels=[Fz]");
        await lab.RecordAsync(2, 10, "--session", lab["p01"]);

        Assert.That((wrong.ExitCode, wrong.Error.Contains("no channel 'Fz'")), Is.EqualTo((2, true)), wrong.Error);
        await AssertConsistentAsync(lab, lab["p01"]);
    }

    [TestCase("notes.txt", "mine", "is not a session: it holds notes.txt")]
    [TestCase("session.json", "", "is damaged")]
    [TestCase("session.json", "[1]", "is damaged")]
    [TestCase("session.json", """{ "format": "other", "version": 1 }""", "is damaged")]
    [TestCase("session.json", """{ "format": "streamaverager-session", "version": 99 }""", "version 99, which needs a newer")]
    public async Task A_folder_that_is_no_sound_session_is_refused_and_left_as_it_is(string file, string text, string message)
    {
        using var lab = new Lab(Lab.Averaging, isForSessions: true);
        var path = Path.Combine(Directory.CreateDirectory(lab["p01"]).FullName, file);
        File.WriteAllText(path, text);

        var call = await lab.RunAsync("--session", lab["p01"], "--overwrite", "--continue");

        Assert.That((call.ExitCode, call.Error.Contains(message)), Is.EqualTo((2, true)), call.Error);
        Assert.That(Directory.GetFileSystemEntries(lab["p01"]), Is.EqualTo(new[] { path }));
        Assert.That(File.ReadAllText(path), Is.EqualTo(text));
    }

    [Test]
    public async Task A_full_disk_or_a_file_of_the_session_is_refused_and_leaves_no_folder()
    {
        using var lab = new Lab(Lab.Averaging, isForSessions: true);
        var taken = await lab.RunAsync("--session", lab["p01"], "--set", "table.path=session.csv");
        _ = new TestDisk { HasRoom = (_, _) => false };
        var full = await lab.RunAsync("--session", lab["p01"]);

        Assert.That((taken.ExitCode, full.ExitCode, Directory.Exists(lab["p01"])), Is.EqualTo((2, 2, false)));
        Assert.That(taken.Error, Does.Contain("the session itself writes"));
        Assert.That(full.Error, Does.Contain("No space left").And.Contain("Free some disk space"));
    }

    [Test]
    public async Task Recordings_become_a_session_that_keeps_its_averages_even_without_a_writer()
    {
        using var lab = new Lab(Lab.Averaging[..Lab.Averaging.IndexOf("table:", StringComparison.Ordinal)], isForSessions: true);

        var call = await lab.RunAsync(
            "--session", lab["p01"], "--input", MixedDataTests.Table(lab, "one.csv", 10), "--input",
                MixedDataTests.Table(lab, "two.csv", 30));

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(Lab.AverageIn(Path.Combine(lab["p01"], "erp.csv")), Is.EqualTo((2, 20.0)));
        Assert.That((await lab.RunAsync("--input", lab["p01"])).Out, Does.Contain("2 averaged"));
    }
}
