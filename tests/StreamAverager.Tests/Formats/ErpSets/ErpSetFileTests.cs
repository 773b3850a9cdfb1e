using StreamAverager.Analysis;

namespace StreamAverager.Tests;

public class ErpSetFileTests
{
    private static readonly ErpSet Set = new(["=Fz", "'@C,z"], Axis.OfTime(-1, 2, 256),
    [
        new ErpCondition("+1 \"rare\"", 2, [0.1, 1.0 / 3, -1e-300, 4])
        {
            Error = [1, 2, 3, 4],
            Low = [double.NegativeInfinity, 0, 0, 0],
            Up = [double.PositiveInfinity, 9, 9, 9],
            Accepted = 7,
            Rejected = new Dictionary<string, long> { ["flat"] = 3 },
            Quality = [new(QualityMeasure.Sme, [new(-0.1, 0)], [double.NaN, 0.5])],
        },
        new ErpCondition("-none", 0, []) { Dropped = new Dictionary<string, long> { ["gap"] = 1 } },
    ])
    { Averaging = new("moving", "student", 0.9), Graph = "version: 1", Overrides = ["a.b=1"] };

    [Test]
    public void A_set_reads_back_unchanged_and_its_labels_stay_text()
    {
        using var folder = Saved();

        Assert.That(File.ReadAllLines(folder["erp.csv"])[1], Does.StartWith("\"'+1 \"\"rare\"\"\",'=Fz,"));
        Assert.That(ErpSetFile.Read(folder["erp.json"]), Is.EqualTo(Set with { Source = folder["erp.csv"] }).UsingPropertiesComparer());
    }

    [Test]
    public void Without_its_JSON_a_set_has_its_averages_and_a_rate_from_its_times()
    {
        using var folder = Saved();
        File.Delete(folder["erp.json"]);
        var warnings = new List<string>();
        var set = ErpSetFile.Read(folder["erp.csv"], warnings.Add);

        Assert.That((set.Axis.Rate, set.Conditions.Single().Accepted), Is.EqualTo((256.0, 2)));
        Assert.That(set.Conditions[0].Mean, Is.EqualTo(Set.Conditions[0].Mean));
        Assert.That(warnings.Single(), Does.Contain("no erp.json"));
    }

    [Test]
    public void A_set_that_a_spreadsheet_has_sorted_rounded_and_thinned_keeps_the_quality_of_what_is_left()
    {
        using var folder = Saved();
        const string labels = "\"'+1 \"\"rare\"\"\";''@C,z";
        folder.Write("erp.csv", $"\uFEFFCondition;Sensor;Time;Average;N\r\n{labels};0;4;2\r\n{labels};-0,003906;0,33;2\r\n");
        var set = ErpSetFile.Read(folder["erp.csv"]);

        Assert.That(ErpMatching.Difference(set.Axis, Set.Axis), Is.Null);
        Assert.That(set.Conditions[0].Mean, Is.EqualTo(new[] { 0.33, 4 }));
        Assert.That(set.Conditions[0].Quality.Single().Values, Is.EqualTo(new[] { 0.5 }));
    }

    [Test]
    public void Of_all_updates_the_last_of_each_condition_is_read()
    {
        using var folder = new TempFolder();
        var path = folder.Write(
            "all.csv", "update,condition,sensor,time,average,n\n1,a,Cz,0,1,1\n1,b,Cz,0,2,1\n3,a,Cz,0,3,3\n2,a,Cz,0,4,2\n");

        Assert.That(
            ErpSetFile.Read(path).Conditions.Select(c => (c.Name, c.Count, c.Mean.Single())),
            Is.EqualTo(new[] { ("a", 3L, 3.0), ("b", 1L, 2.0) }));
    }

    [TestCase("\"n\": 2", "\"n\": 1", "has n = 1")]
    [TestCase("rare", "odd", "has no condition +1")]
    public void A_JSON_that_disagrees_with_its_CSV_is_not_believed(string right, string wrong, string warning)
    {
        using var folder = Saved(right, wrong);
        var warnings = new List<string>();

        Assert.That(ErpSetFile.Read(folder["erp.csv"], warnings.Add).Conditions.Single(condition => !condition.IsNull).Quality, Is.Empty);
        Assert.That(warnings.Single(), Does.Contain(warning));
    }

    [TestCase("\"version\": 1", "\"version\": 2, \"conditions\": 5", "is an ERP set of version 2")]
    [TestCase("\"flat\": 3", "\"flat\": -3", "is damaged")]
    [TestCase("\"channels\"", "\"sensors\"", "is damaged")]
    [TestCase("\"quality\": []", "\"quality\": [null]", "is damaged")]
    [TestCase("]\n}", "", "is damaged")]
    public void A_JSON_that_is_newer_or_damaged_is_refused_by_name(string right, string wrong, string message)
    {
        using var folder = Saved(right, wrong);

        Assert.That(() => ErpSetFile.Read(folder["erp.csv"]), Throws.TypeOf<InputException>().With.Message.Contains($"erp.json {message}"));
    }

    [Test]
    public void A_measure_is_combined_only_where_all_sets_have_it()
    {
        ErpSet With(string source, params QualityMeasure[] quality) =>
            Set with { Source = source, Conditions = [Set.Conditions[0] with { Quality = quality }] };
        var wide = With("wide", new("asme", [new(0, 1), new(1, 2)], [9, 9, 3, 6]), new("baseline_sd", [new(-1, 0)], [1, 1]));
        var grand = GrandAverage.OfSets(
            [wide, With("narrow", new QualityMeasure("asme", [new(1, 2)], [5, 2]))], new() { Quality = QualityPooling.Mean });

        var combined = grand.Set.Conditions[0].Quality.Where(measure => measure.Combined is not null).ToDictionary(measure => measure.Name);
        Assert.That(combined.Keys, Is.EquivalentTo(new[] { "asme", "sem" }));
        Assert.That(combined["asme"].Values, Is.EqualTo(new[] { 4.0, 4 }));
        Assert.That(grand.Warnings, Has.One.Contains("baseline_sd is not combined, because it is missing from narrow"));
    }

    private static TempFolder Saved(string right = "{", string wrong = "{")
    {
        var folder = new TempFolder();
        ErpSetFile.Write(folder["erp.csv"], Set);
        folder.Write("erp.json", File.ReadAllText(folder["erp.json"]).Replace(right, wrong));
        return folder;
    }
}
