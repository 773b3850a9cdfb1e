namespace StreamAverager.Tests;

/// <summary>Which files of a folder are taken as ERP sets, and that the others are named.</summary>
public class ErpSetFolderTests : FolderTests
{
    private const string Header = "condition,sensor,time,average,n\n";

    private static readonly ErpSet Set = new(["Fz", "Cz"], Axis.OfTime(0, 2, 10), [new("rare", 2, [1, 2, 3, 4])]);

    private readonly List<string> _warnings = [];

    [Test]
    public void Stray_files_are_passed_over_and_named()
    {
        ErpSetFile.Write(Folder["s1.csv"], Set);
        FifAverageWriter.Write(Folder["s1-ave.fif"], Set);
        string[] strays = [Folder.Write("README.md", "Notes"), Folder.Write("ages.csv", "name,age\nx,1\n")];

        Assert.That(Expand(), Is.EqualTo(["s1.csv"]));
        Assert.That(_warnings.Single(), Does.Contain($": {strays[0]}, {strays[1]}."));
    }

    [Test]
    public void In_subfolders_only_what_could_be_a_set_is_named()
    {
        ErpSetFile.Write(Folder["s1/erp.csv"], Set);
        Folder.Write("s1/run.log", "started");
        Folder.Write("s1/trials.csv", "trial,code\n1,2\n");
        var stray = Folder.Write(Path.Combine("s1", "ages.csv"), "name,age\nx,1\n");

        Assert.That(Expand(), Is.EqualTo(["erp.csv"]));
        Assert.That(_warnings.Single(), Does.Contain($": {stray}."));
    }

    [TestCase("mean,Pz,0,1,1\n", false, TestName = "A_lone_table_that_shares_nothing_with_the_sets_is_passed_over")]
    [TestCase("rare,Fz,0,1,1\n", true, TestName = "A_lone_table_with_a_condition_of_the_sets_is_a_set")]
    [TestCase("mean,Fz,0,1,1\nmean,Cz,0,1,1\n", true, TestName = "A_lone_table_with_the_channels_of_the_sets_is_a_set")]
    [TestCase("mean,Pz,0,1\n", true, TestName = "A_lone_table_that_is_damaged_is_a_set")]
    public void A_table_among_FIF_files(string rows, bool isSet)
    {
        FifAverageWriter.Write(Folder["s1-ave.fif"], Set);
        FifAverageWriter.Write(Folder["s2-ave.fif"], Set);
        var table = Folder.Write("table.csv", Header + rows);

        Assert.That(Expand().Contains("table.csv"), Is.EqualTo(isSet));
        Assert.That(_warnings.Exists(warning => warning.Contains(table)), Is.EqualTo(!isSet));
    }

    [Test]
    public async Task A_set_that_was_emptied_is_an_error([Values("s2.csv", "s3-ave.fif", "s3.erp")] string name)
    {
        ErpSetFile.Write(Folder["s1.csv"], Set);
        ErpSetFile.Write(Folder["s2.csv"], Set);
        Folder.Write(name, "");

        var call = await Call.RunAsync("grand-average", Folder.Root);

        Assert.That(call.ExitCode, Is.Not.Zero);
        Assert.That(call.Error, Does.StartWith("error:").And.Contain(name));
    }

    private List<string> Expand() => ErpSetPaths.Expand([Folder.Root], warn: _warnings.Add).ConvertAll(path => Path.GetFileName(path));
}
