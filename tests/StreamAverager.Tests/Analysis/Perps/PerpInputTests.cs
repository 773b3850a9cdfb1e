using System.Text.Json.Nodes;
using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public class PerpInputTests
{
    private const string Header = "Task,Subject,Time,Cz,Pz";

    // Three subjects, two tasks and six times; line 2 is a,s1,0.
    private static readonly string[] Rows =
    [
        .. from subject in Enumerable.Range(1, 3)
           from task in "ab"
           from time in Enumerable.Range(0, 6)
           let phase = subject * time * task
           select Invariant($"{task},s{subject},{time},{Math.Sin(phase):0.000},{Math.Cos(subject + (time * phase)):0.000}"),
    ];

    private static IEnumerable<TestCaseData> Mistakes =>
    [
        Case(Rows.Where(row => !Has(row, "b,s2")), "Subject 's2' has no data for task 'b'"),
        Case(Rows.Skip(1), "another time axis in task 'a' of subject 's1': it has 5 points"),
        Case(Rows.Select(row => row.Replace("b,s3,2,", "b,s3,2.5,")), "task 'b' of subject 's3': its points are spaced differently"),
        Case([.. Rows, Rows[1]], "line 38: subject 's1', task 'a' and time 1 repeat line 3"),
        Case(Rows.Select(row => Has(row, "a,s2") ? row[..7] + "1,4" : row), "Electrode 'Cz' is flat in task 'a' of subject 's2'"),
        Case(Rows.Select(row => Has(row, "a,s2") ? row[..7] + "NA," : row), "No electrode has all its values in task 'a' of subject 's2'"),
        Case(["a,s1,0,Inf,1", .. Rows[1..]], "'Cz' has an infinite or huge value"),
        Case(["a,s1,0,left,1", .. Rows[1..]], "line 2: column 'Cz' holds 'left'"),
        Case(["a,,0,1,1", .. Rows[1..]], "line 2: the row has no Subject"),
        Case(["a,s1,NA,1,1", .. Rows[1..]], "line 2: the row has no Time"),
        Case([], "There are no records"),
    ];

    [TestCaseSource(nameof(Mistakes))]
    public async Task A_table_that_makes_no_study_is_refused_by_name(string table, string message)
    {
        using var folder = new TempFolder();
        Assert.That(await Perp.RefusalAsync("fit", folder.Write("t.csv", table), "--components", "1"), Does.Contain(message));
    }

    [TestCase("fit --components 9", "components after the PCA steps, not 9")]
    [TestCase("fit --components 1 --electrode-variance 0.8", "such as 80")]
    [TestCase("fit --components 1 --exclude Czz", "Did you mean 'Cz'?")]
    [TestCase("fit --components 1 --task c", "no task 'c'")]
    [TestCase("fit --components 1 -o @t.csv", "saving would replace it")]
    [TestCase("fit --components 1 -o @other.csv", "other.json is not the JSON of a basis")]
    [TestCase("select --sead 3", "Did you mean '--seed'?")]
    [TestCase("select --test s9", "no subject 's9'")]
    [TestCase("select --test s1 --test s2 --test s3", "No subject is left")]
    [TestCase("r2 --basis @short.csv", "has 3 points and the data has 6")]
    [TestCase("r2 --basis @long.csv", "does not cover")]
    [TestCase("r2 --basis @twins.csv", "weighted sum of the others")]
    [TestCase("r2 --basis @newer.csv", "version 2")]
    [TestCase("r2 --basis @newer.json", "version 2")]
    [TestCase("score --basis @long.csv --means @long.csv", "saving would replace it")]
    public async Task A_call_that_cannot_work_is_refused(string call, string message)
    {
        using var folder = new TempFolder();
        folder.Write("other.json", "{}");
        folder.Write("short.csv", "p\n1\n2\n4");
        folder.Write("long.csv", "Time,p\n0,1\n4,2\n8,4");
        folder.Write("twins.csv", "p,q\n1,2\n2,4\n3,6\n1,2\n0,0\n5,10");
        folder.Write("newer.csv", "p\n1\n2\n4");
        folder.Write("newer.json", """{ "format": "streamaverager-perp-basis", "version": 2 }""");
        var arguments = call.Split(' ').Select(word => word is ['@', .. var name] ? folder[name] : word);

        Assert.That(await Perp.RefusalAsync([.. arguments, folder.Write("t.csv", Table(Rows))]), Does.Contain(message));
        Assert.That(File.ReadAllText(folder["t.csv"]), Is.EqualTo(Table(Rows)));
    }

    [Test]
    public void Rows_and_columns_are_matched_by_name()
    {
        using var folder = new TempFolder();
        var shuffled = Rows.ToArray();
        new Random(1).Shuffle(shuffled);
        var reversed = shuffled.Prepend(Header).Select(row => string.Join(',', Enumerable.Reverse(row.Split(','))));

        var data = new PerpInput([folder.Write("shuffled.csv", string.Join('\n', reversed))]).Read();

        Assert.That(Described(data), Is.EqualTo(Described(new PerpInput([folder.Write("t.csv", Table(Rows))]).Read())));
    }

    [Test]
    public void A_record_with_a_gap_is_left_out_with_a_warning()
    {
        using var folder = new TempFolder();
        var data = new PerpInput([folder.Write("t.csv", Table(["a,s1,0,,1", .. Rows[1..]]))]) { Milliseconds = true }.Read();

        Assert.That(data.Records.Count(), Is.EqualTo(11));
        Assert.That(data.Warnings.Single(), Does.Contain("s1 a Cz"));
        Assert.That(data.Times[^1], Is.EqualTo(0.005));
        Assert.That(new PerpReduction(data, new PerpSettings()).PerSubject.Select(step => step.ColumnsIn), Is.EqualTo(new[] { 1, 2, 2 }));
    }

    [Test]
    public void Sets_and_ERPLAB_files_are_matched_by_condition_and_channel()
    {
        using var folder = new TempFolder();
        var axis = Axis.OfTime(0, 3, 100);
        ErpSetFile.Write(folder["s1/erp.csv"], new(["Cz", "Pz"], axis, [new("a", 1, [1, 2, 3, 4, 5, 7]), new("b", 1, [2, 1, 4, 3, 7, 5])]));
        ErplabWriter.Write(folder["s2/erp.erp"], new(["PZ"], axis, [new("B", 1, [0, 1, 0]), new("a", 1, [9, 8, 7])]));
        ErpSetFile.Write(folder["s3/erp.csv"], new(["Cz"], axis, [new("a", 1, [1, 2, 3]), new("b", 0, [])]));

        Assert.That(Described(new PerpInput([folder["s1"], folder["s2"]]).Read()), Is.EqualTo(new[]
        {
            "a s1 Cz 1 3 5", "a s1 Pz 2 4 7", "a s2 Pz 9 8 7", "b s1 Cz 2 4 7", "b s1 Pz 1 3 5", "b s2 Pz 0 1 0",
        }));
        Assert.That(new PerpInput([folder["s1"], folder["s3"]]).Read, Throws.Exception.Message.Contains("'s3' has no data for task 'b'"));
    }

    [Test]
    public async Task The_JSON_beside_a_basis_says_how_it_was_fitted()
    {
        using var folder = new TempFolder();
        await Perp.RunAsync("fit", folder.Write("t.csv", Table(Rows)), "--components", "2", "--seed", "4", "-o", folder["b.csv"]);

        var json = JsonNode.Parse(File.ReadAllText(folder["b.json"]))!;
        Assert.That(File.ReadLines(folder["b.csv"]).First(), Is.EqualTo("Time,pERP 01,pERP 02"));
        Assert.That(((int)json["version"]!, (int)json["settings"]!["seed"]!), Is.EqualTo((1, 4)));
        Assert.That((bool)json["convergence"]!["converged"]!);
        var subjects = json["retained_per_subject"]!.AsArray().Select(step => (string)step!["subject"]!);
        Assert.That(subjects, Is.EqualTo(new[] { "s1", "s2", "s3" }));
    }

    [Test]
    public async Task Scores_means_and_reconstructions_follow_from_a_basis_with_row_names()
    {
        using var folder = new TempFolder();
        var basis = folder.Write("b.csv", "\"\",\"step\"\n\"1\",1\n\"2\",1\n\"3\",-1\n\"4\",-1\n");
        var records = new Dictionary<string, int[]> { ["s1"] = [13, 11, 8, 8], ["s2"] = [4, 4, -3, -5] };
        var rows = records.SelectMany(record => record.Value.Select((value, time) => Invariant($"a,{record.Key},{time},{value},NA")));

        var scores = await Perp.TableAsync(
            "score", folder.Write("t.csv", Table(rows)), "--basis", basis, "--means", folder["m.csv"], "--reconstructed", folder["r.csv"]);

        Assert.That(scores.Select(row => row.Number("estimate")), Is.EqualTo(new[] { 2.0, 4 }).Within(1e-12));
        Assert.That(scores[0].Number("std.error"), Is.EqualTo(Math.Sqrt(2.0 / 3 / 4)).Within(1e-12));
        Assert.That(Csv.Read(folder["m.csv"]).Single().Number("Mean"), Is.EqualTo(3).Within(1e-12));
        var fitted = Csv.Read(folder["r.csv"]).Select(row => row.Number("Cz"));
        Assert.That(fitted, Is.EqualTo(new[] { 12.0, 12, 8, 8, 4, 4, -4, -4 }).Within(1e-12));
    }

    private static bool Has(string row, string key) => row.StartsWith(key, StringComparison.Ordinal);

    private static string Table(IEnumerable<string> rows) => string.Join('\n', rows.Prepend(Header));

    private static TestCaseData Case(IEnumerable<string> rows, string message) =>
        new TestCaseData(Table(rows), message).SetArgDisplayNames(message);

    private static IEnumerable<string> Described(PerpData data) => data.Records
        .Select(record => $"{record.Task} {record.Subject} {record.Electrode} {string.Join(' ', record.Values.Select(Numbers.ToText))}")
        .Order(StringComparer.Ordinal);
}
