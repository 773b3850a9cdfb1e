using Microsoft.Data.Sqlite;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public class TableCommandTests
{
    private const string Small = "sensor,epoch,time,signal,w\nCz,1,0,1,1\nCz,1,0.1,5,1\nCz,2,0,3,2\nCz,2,0.1,11,2\n";

    [TestCase("mean --amplitude singal", "", "no column 'singal' of amplitudes. Did you mean 'signal'?")]
    [TestCase("mean --weights trials", "", "no column 'trials' of weights")]
    [TestCase("mean --level subject", "", "no column 'subject' to average over. Choose a --level from: sensor, epoch.")]
    [TestCase("mean --wieghts w", "", "no option '--wieghts'. Did you mean '--weights'?")]
    [TestCase("mean --seed x", "", "--seed must be a whole number")]
    [TestCase("outliers --where task=a", "", "no column 'task'")]
    [TestCase("mean", "Cz,3,0,loose,1", "line 6: column 'signal' holds 'loose', which is not a number")]
    [TestCase("outliers", "Cz,3,0.1s,1,1", "line 6: column 'time' holds '0.1s', which is not a number")]
    [TestCase("mean --where time=0:1", "Cz,3,0.1s,1,1", "line 6: column 'time' holds '0.1s', which is not a number")]
    [TestCase("mean --weights w", "Cz,3,0,1,-2", "line 6: column 'w' holds '-2', but a weight cannot be negative")]
    [TestCase("mean --where sensor=Pz", "", "selection sensor=Pz leaves no rows")]
    [TestCase("outliers --time 5:6", "", "selection time=5:6 leaves no rows")]
    [TestCase("mean --where epoch=3", "Cz,3,0,NA,1", "has a missing value in 'signal', so nothing is left")]
    [TestCase("mean --baseline -200:-100", "", "baseline -200:-100 has no rows. The times run from 0 to 0.1")]
    [TestCase("mean --baseline 0:-1", "", "two rising times")]
    [TestCase("mean --where Cz", "", "must name a column and its values")]
    [TestCase("mean --type jak", "", "Did you mean 'jack'?")]
    [TestCase("mean --table eeg", "", "is not a SQLite database")]
    public async Task A_mistake_is_named(string command, string extraRow, string message)
    {
        var call = await RunAsync(Small + extraRow, command);

        Assert.That((call.ExitCode, call.Out), Is.EqualTo((2, "")));
        Assert.That(call.Error, Does.Contain(message));
    }

    [TestCase("mean --weights w", "", "act as frequencies")]
    [TestCase("mean --weights w --type jack", "", "jackknife does not use weights")]
    [TestCase("mean", "Cz,3,0,,1\nNA,3,0.1,2,1", "Left out 2 of 6 rows for a missing value in 'signal', 'sensor'")]
    [TestCase("mean", "Cz,2,0,7,1", "come again in 1 of 5 rows")]
    [TestCase("mean --where sensor=Cz,Pz", "", "No row has sensor=Pz")]
    [TestCase("mean", "CZ,3,0,7,1", "has both 'Cz' and 'CZ'")]
    [TestCase("mean --seed 2", "", "--seed has no effect")]
    [TestCase("mean --baseline -200:0", "", "baseline -200:0 reaches far beyond the times, 0 to 0.1")]
    [TestCase("outliers --time 0:300", "", "0:300 reaches far beyond the times")]
    [TestCase("outliers --k-mad 2", "", "--k-mad has no effect")]
    public async Task A_doubtful_call_is_answered_with_a_warning(string command, string extraRows, string message)
    {
        var call = await RunAsync(Small + extraRows, command);

        Assert.That(call.ExitCode, Is.Zero);
        Assert.That(call.Error, Does.StartWith("warning: ").And.Contain(message));
    }

    [TestCase("0.3", "runs from 0 to 0.9375, and the nearest value is 0.3125")]
    [TestCase("0.5:0.25", "Give the lower end of a range first")]
    public async Task A_time_that_selects_nothing_is_pointed_to_one_that_does(string time, string message)
    {
        var rows = Enumerable.Range(0, 16).Select(i => Invariant($"1,{i / 16.0},0"));

        var call = await RunAsync(string.Join('\n', ["epoch,time,signal", .. rows]), $"mean --where time={time}");

        Assert.That(call.Error, Does.Contain(message));
    }

    [Test]
    public async Task The_baseline_may_lie_outside_the_selected_times()
    {
        var call = await RunAsync(Small, "mean --baseline :0 --where time=0.10");

        Assert.That(call.Out, Does.StartWith("sensor,time,n,average,se,ci_low,ci_up\nCz,0.1,2,6,2,"));
    }

    [Test]
    public async Task The_space_domain_averages_over_time_at_that_level() =>
        Assert.That((await RunAsync(Small, "mean --domain space --level time")).Out, Does.Contain("\nCz,4,5,"));

    [Test]
    public async Task Labels_that_look_like_formulas_stay_text_and_read_back_unchanged()
    {
        string[] labels = ["=SUM(A1)", "+ve", "-ve", "@home", "null", "007"];
        using var folder = new TempFolder();
        var rows = labels.SelectMany(label => Enumerable.Range(1, 5).Select(epoch => $"{label},{epoch},-0.5,{(epoch == 5 ? 99 : epoch)}"));
        var input = folder.Write("in.csv", string.Join('\n', ["condition,epoch,time,signal", .. rows]));

        await Call.RunAsync("mean", input, "-o", folder["means.csv"]);
        await Call.RunAsync("outliers", input, "-o", folder["epochs.csv"], "--points", folder["points.csv"]);

        foreach (var file in new[] { "means.csv", "epochs.csv", "points.csv" })
        {
            var written = Csv.Read(folder[file]).Select(row => row["condition"]);
            Assert.That(written, Is.EquivalentTo(new[] { "'=SUM(A1)", "'+ve", "'-ve", "'@home", "null", "007" }));
            Assert.That(EegTable.Read(folder[file]).Texts("condition"), Is.EquivalentTo(labels));
        }
    }

    [Test]
    public async Task An_output_never_replaces_the_input()
    {
        using var folder = new TempFolder();
        var input = folder.Write("in.csv", Small);

        Call[] calls = [await Call.RunAsync("mean", input, "-o", input), await Call.RunAsync("outliers", input, "--points", input)];

        Assert.That(calls.Select(call => call.ExitCode), Is.All.EqualTo(2));
        Assert.That(await File.ReadAllTextAsync(input), Is.EqualTo(Small));
    }

    [Test]
    public async Task A_sqlite_table_gives_what_its_csv_gives()
    {
        using var folder = new TempFolder();
        var path = folder["study; 1.db"];
        using (var database = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()))
        {
            database.Open();
            using var create = new SqliteCommand(""""
                CREATE TABLE notes (text);
                CREATE TABLE "my ""eeg""" (sensor TEXT, epoch INTEGER, time REAL, signal REAL);
                INSERT INTO "my ""eeg""" VALUES ('Cz', 1, 0.1, 0.12345678901234568), ('Cz', 2, 0.1, 3), ('Cz', 3, 0.1, NULL);
                """", database);
            create.ExecuteNonQuery();
        }

        var before = await File.ReadAllBytesAsync(path);
        var call = await Call.RunAsync("mean", path, "--table", "my \"eeg\"");

        var text = await RunAsync("sensor,epoch,time,signal\nCz,1,0.1,0.12345678901234568\nCz,2,0.1,3\nCz,3,0.1,NA", "mean");
        Assert.That(call, Is.EqualTo(text));
        Assert.That((await Call.RunAsync("mean", path)).Error, Does.Contain("Choose one with --table: my \"eeg\", notes"));
        Assert.That((await Call.RunAsync("mean", path, "--table", "note")).Error, Does.Contain("Did you mean 'notes'?"));
        Assert.That(await File.ReadAllBytesAsync(path), Is.EqualTo(before));
        await File.WriteAllBytesAsync(path, before[..200]);
        Assert.That((await Call.RunAsync("mean", path)).ExitCode, Is.EqualTo(2));
    }

    [Test]
    public async Task The_epochs_that_a_graph_saves_give_the_average_that_it_made()
    {
        using var folder = new TempFolder();
        using (var bench = new EpochBench($$"""
            saved: { type: csv-writer, input: epochs, path: '{{folder["epochs.csv"]}}' }
            erp: { type: average, input: epochs, mode: cumulative, interval: jackknife }
            table: { type: csv-writer, input: erp, path: '{{folder["erp.csv"]}}' }
            """, 5, "Fz", "Cz"))
        {
            var random = new Random(1);
            for (var i = 0; i < 20; i++)
                bench.Send(random.Normals(10, mean: i == 6 ? 50 : 0), condition: i % 2);
            bench.Graph.End();
        }

        Csv.AssertSameAverages(Csv.Parse((await Call.RunAsync("mean", folder["epochs.csv"])).Out), Csv.Read(folder["erp.csv"]), 1e-9);
        Assert.That((await Call.RunAsync("outliers", folder["epochs.csv"])).Out, Does.Contain("\nCz,a,4,5\n").And.Contain("\nFz,a,4,5\n"));
    }

    // Each time point is one simulated experiment.
    [TestCase(MeanType.Point, null, 10, 0.93, 0.97)]
    [TestCase(MeanType.Jack, null, 10, 0.93, 0.97)]
    [TestCase(MeanType.Point, 400, 10, 0.88, 0.92)]
    [TestCase(MeanType.Point, 400, 50, 0.92, 0.96)]
    public void Intervals_cover_the_truth_as_the_manual_says(MeanType type, int? replicates, int n, double least, double most)
    {
        using var folder = new TempFolder();
        var rows = new Random(n).Normals(2000 * n).Select((value, i) => Invariant($"{i / n},{i % n},{value:0.000}"));
        var table = EegTable.Read(folder.Write("noise.csv", string.Join('\n', ["time,epoch,signal", .. rows])));

        var means = TableMeans.Of(table, new() { Type = type, Replicates = replicates });

        var coverage = means.Rows.Average(mean => mean.Low <= 0 && mean.Up >= 0 ? 1.0 : 0);
        TestContext.Out.WriteLine(Invariant($"coverage: {type} {replicates}, n = {n}: {coverage}"));
        Assert.That(coverage, Is.InRange(least, most));
    }

    [Test]
    public async Task A_bootstrap_interval_depends_on_the_seed_and_not_on_other_groups()
    {
        var rows = new Random(1).Normals(30).Select((x, i) => Invariant($"{i % 3},{i / 3},{x}"));
        var table = string.Join('\n', ["time,epoch,signal", .. rows]);

        var all = Csv.Parse((await RunAsync(table, "mean --replicates 100")).Out);

        Assert.That(Csv.Parse((await RunAsync(table, "mean --replicates 100 --where time=2")).Out)[0], Is.EqualTo(all[2]));
        var reseeded = Csv.Parse((await RunAsync(table, "mean --replicates 100 --seed 2")).Out);
        Assert.That(reseeded[2]["ci_low"], Is.Not.EqualTo(all[2]["ci_low"]));
    }

    private static async Task<Call> RunAsync(string table, string command)
    {
        using var folder = new TempFolder();
        return await Call.RunAsync([.. command.Split(' '), folder.Write("table.csv", table)]);
    }
}
