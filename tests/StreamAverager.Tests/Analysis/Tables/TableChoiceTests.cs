namespace StreamAverager.Tests;

public class TableChoiceTests
{
    // Two subjects with five epochs of two samples. Epoch 5 of the second is wild.
    private static readonly string Table = "subject,epoch,time,signal\n" + string.Concat(
        from subject in Enumerable.Range(1, 2)
        from epoch in Enumerable.Range(1, 5)
        from time in Enumerable.Range(10, 2)
        select Invariant($"{subject},{epoch},{time},{(subject * epoch == 10 ? 500 : epoch)}\n"));

    [TestCase("--level subject", "10 52.5", "epochs of each subject were pooled.*--level epoch")]
    [TestCase("--level subject --type jack", "2 52.5", "^$")]
    [TestCase("--level subject --where epoch=1", "2 1", "^$")]
    [TestCase("--where subject!=1 --where epoch!=1,4:5", "2 2.5", "^$")]
    [TestCase("--where subject=2 --drop FLAGGED", "4 2.5", "^$")]
    public async Task Rows_are_left_out_as_asked_and_pooled_levels_get_a_warning(string options, string first, string warning)
    {
        using var folder = new TempFolder();
        var table = folder.Write("table.csv", Table);
        await Call.RunAsync("outliers", table, "-o", folder["flagged.csv"]);

        var call = await Call.RunAsync(
            ["mean", table, .. options.Split(' ').Select(word => word is "FLAGGED" ? folder["flagged.csv"] : word)]);

        var row = Csv.Parse(call.Out)[0];
        Assert.That($"{row["n"]} {row["average"]}", Is.EqualTo(first));
        Assert.That(call.Error, Does.Match(warning));
    }

    [Test]
    public async Task Numbers_of_samples_become_milliseconds()
    {
        using var folder = new TempFolder();

        var call = await Call.RunAsync("mean", folder.Write("table.csv", Table), "--rate", "250", "--zero", "11", "--where", "subject=1");

        Assert.That(Csv.Parse(call.Out).Select(row => row["time"]), Is.EqualTo(new[] { "-4", "0" }));
    }
}
