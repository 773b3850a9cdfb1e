namespace StreamAverager.Tests;

/// <summary>
/// A stored session still opens whole. The fixture had a trial of 10 µV, a reset, one of 20 and one of 200, a change of the limit that
/// rejects that, and then in a second part an unmatched marker and a trial of 40.
/// </summary>
public sealed class StoredSessionTests
{
    private static readonly string Stored = Path.Combine(Places.Repository, "tests", "StreamAverager.Tests", "Fixtures", "v2", "session");

    [Test]
    public async Task A_version_1_session_goes_on_with_the_same_trials_and_averages()
    {
        using var lab = Copy();

        var call = await lab.RunAsync("--session", lab["p01"], "--continue", "--duration", "0.01");

        Assert.That(call.ExitCode, Is.Zero, call.Error);
        Assert.That(Lab.AverageIn(lab["p01/erp-1.csv"]), Is.EqualTo((1, 10.0)));
        Assert.That(Lab.AverageIn(lab["p01/erp.csv"]), Is.EqualTo((2, 30.0)));
        Assert.That(File.ReadAllLines(lab["p01/trials.csv"]), Is.EqualTo(File.ReadAllLines(Path.Combine(Stored, "trials.csv"))));
        Assert.That(
            File.ReadLines(lab["p01/session.json"]),
            Is.SupersetOf(File.ReadLines(Path.Combine(Stored, "session.json")).Where(line =>
                !line.Contains("\"end\"") && !line.Contains("program"))));
    }

    [Test]
    public async Task A_part_that_is_cut_short_is_warned_of_and_one_that_is_missing_is_refused()
    {
        using var lab = Copy();
        File.WriteAllBytes(lab["p01/raw-2.xdf"], File.ReadAllBytes(lab["p01/raw-2.xdf"])[..5000]);

        var cut = await lab.RunAsync("--session", lab["p01"], "--continue", "--duration", "0.01");
        File.Delete(lab["p01/raw-2.xdf"]);
        var missing = await lab.RunAsync("--session", lab["p01"], "--continue");

        Assert.That(cut.Error, Does.Contain("never reached the recording"));
        Assert.That(Lab.AverageIn(lab["p01/state/replaced/erp.csv"]), Is.EqualTo((2, 30.0)));
        Assert.That((missing.ExitCode, missing.Error.Contains("raw-2.xdf is missing")), Is.EqualTo((2, true)), missing.Error);
    }

    [Test]
    public async Task Version_2_state_resumes_under_its_graph()
    {
        using var lab = Copy();

        using var node = Child.Streamavg(lab.Folder, lab.Network, "run", "p01/graph.yaml", "--state", "p01/state", "--duration", "0.01");

        Assert.That(await node.ExitCodeAsync(), Is.Zero, node.Error);
        Assert.That(node.Error, Does.Contain("that ended cleanly"));
        Assert.That(Lab.AverageIn(lab["erp.csv"]), Is.EqualTo((2, 30.0)));
    }

    private static Lab Copy()
    {
        var lab = new Lab(Lab.Averaging, isForSessions: true);
        Directory.CreateDirectory(lab["p01/state"]);
        foreach (var (name, bytes) in Lab.FilesIn(Stored))
            File.WriteAllBytes(Path.Combine(lab["p01"], name), bytes);
        return lab;
    }
}
