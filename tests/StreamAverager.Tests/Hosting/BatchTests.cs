namespace StreamAverager.Tests;

public class BatchTests
{
    [Test]
    public async Task A_broken_file_stops_nothing_and_a_second_run_does_only_what_is_not_done()
    {
        using var study = Study(3);
        study.Write("raw/s9.edf", "cut short");

        var first = await BatchAsync(study, "out");
        study.Record("raw/s2.csv", 7, ..9);
        File.Delete(study["out/s3/erp.json"]);
        study.Write("out/s2/notes.txt", "the user's own");
        var (second, changed) = (await BatchAsync(study, "out"), await BatchAsync(study, "out", "--set", "clean.peak_to_peak=99"));

        Assert.That(first.ExitCode, Is.EqualTo(2));
        Assert.That(first.Error, Does.Contain("error: ").And.Contain("s9.edf"));
        Assert.That(new[] { first.Out, second.Out, changed.Out }.Select(line => line.Split('.')[0]), Is.EqualTo(new[]
        {
            "3 run, 0 unchanged and 1 failed", "2 run, 1 unchanged and 1 failed", "3 run, 0 unchanged and 1 failed",
        }));
        var rows = Csv.Read(study["out/summary.csv"]);
        Assert.That(rows.Select(row => $"{row["name"]} {row["n_standard"]} {row["n_target"]} {row["error"] is ""}"),
            Is.EqualTo(new[] { "s1 8 4 True", "s2 6 3 True", "s3 8 4 True", "s9 0 0 False" }));
        Assert.That(rows[0].Number("baseline_sd"), Is.InRange(5 / Math.Sqrt(8) * 0.8, 5 / Math.Sqrt(4)));
        Assert.That(study["out/s2/notes.txt"], Does.Exist);
        Assert.That((await Call.RunAsync("measure", study["out"])).Error, Does.Match("no ERP set in .*s9"));
    }

    [Test]
    public async Task Two_shards_at_once_give_the_files_of_one_run()
    {
        using var study = Study(5);
        await BatchAsync(study, "whole");

        var shards = await Task.WhenAll(BatchAsync(study, "out", "--shard", "1/2"), BatchAsync(study, "out", "--shard", "2/2"));

        Assert.That(shards.Select(shard => shard.Out[..5]), Is.EqualTo(new[] { "3 run", "2 run" }));
        Assert.That(FilesIn(study["out"]), Is.EqualTo(FilesIn(study["whole"])).And.Count.EqualTo(16));
    }

    [Test]
    public async Task A_batch_that_is_killed_and_run_again_gives_the_files_of_one_run()
    {
        using var study = Study(6, trials: 200);
        using var folder = new TempFolder();
        using var network = new TestNetwork();
        var child = network.Keep(
            Child.Streamavg(folder, network, "batch", study["graph.yaml"], study["raw"], "-o", study["out"], "--jobs", "2"));
        await Wait.Until(() => child.Error.Contains("[1/6]", StringComparison.Ordinal), "the first input");
        child.Signal("KILL");
        await child.ExitCodeAsync();

        var again = await BatchAsync(study, "out");
        await BatchAsync(study, "whole");

        Assert.That(again.Out, Does.Not.Contain(" 0 unchanged"));
        Assert.That(FilesIn(study["out"]), Is.EqualTo(FilesIn(study["whole"])));
    }

    [Test]
    public async Task Inputs_of_one_name_never_share_a_folder()
    {
        using var study = Study(0);
        var (one, other) = (study.Record("raw/a/eeg.csv", 1, ..3), study.Record("raw/b/EEG.csv", 2, ..3));

        await BatchAsync(study, "out");
        await Call.RunAsync("batch", study["graph.yaml"], one, "-o", study["apart"]);
        var refused = await Call.RunAsync("batch", study["graph.yaml"], study.Record("raw/c/eeg.csv", 3, ..3), "-o", study["apart"]);

        Assert.That(Csv.Read(study["out/summary.csv"]).Select(row => (row["name"], row["input"])),
            Is.EqualTo(new[] { ("a-eeg", Path.GetFullPath(one)), ("b-EEG", Path.GetFullPath(other)) }));
        Assert.That(refused.Error, Does.Contain($"holds the results of {one}"));
    }

    [TestCase("--shard 0/2", "I from 1 to N")]
    [TestCase("--set table.path=../erp.csv", "no place for each input's own file")]
    [TestCase("--set epochs.conditions={a:~[7]}", "No epoch was left to average.*codes seen: ")]
    public async Task A_mistake_is_named(string options, string message)
    {
        using var study = Study(1);

        var call = await BatchAsync(study, "out", [.. options.Split(' ').Select(word => word.Replace('~', ' '))]);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Match(message));
    }

    [Test]
    public async Task A_mistyped_name_is_forgotten_once_it_is_put_right()
    {
        using var study = Study(1);

        var wrong = await BatchAsync(study, "out", study["s2.cvs"]);
        await BatchAsync(study, "out");

        Assert.That(wrong.Out, Does.StartWith("1 run, 0 unchanged and 1 failed"));
        Assert.That(Csv.Read(study["out/summary.csv"]).Single()["name"], Is.EqualTo("s1"));
    }

    [Test]
    public async Task A_folder_that_no_batch_made_is_left_alone()
    {
        using var study = Study(1);
        var own = study.Write("out/s1/erp.csv", "saved live");

        Assert.That((await BatchAsync(study, "out")).Error, Does.Contain("no batch made it"));
        Assert.That(File.ReadAllText(own), Is.EqualTo("saved live"));
    }

    private static StudyFolder Study(int people, int trials = 12)
    {
        var study = new StudyFolder();
        study.Graph();
        for (var person = 1; person <= people; person++)
            study.Record($"raw/s{person}.csv", person, ..trials);
        return study;
    }

    private static Task<Call> BatchAsync(StudyFolder study, string output, params string[] options) =>
        Call.RunAsync(["batch", study["graph.yaml"], study["raw"], "-o", study[output], .. options]);

    private static Dictionary<string, string> FilesIn(string folder) => Directory.GetFiles(folder, "*", SearchOption.AllDirectories)
        .ToDictionary(file => Path.GetRelativePath(folder, file), File.ReadAllText);
}
