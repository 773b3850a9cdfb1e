namespace StreamAverager.Tests;

public class ResultFileTests
{
    [TestCase("grand-average s1.csv -o s2.csv", "s2.csv", "holds a participant's data")]
    [TestCase("grand-average s1.csv -o s3.erp", "s3.erp", "holds a participant's data")]
    [TestCase("grand-average s1.csv -o notes.csv", "notes.json", "is not the JSON of an ERP set")]
    [TestCase("grand-average s1.csv -o raw.csv", "raw.csv", "holds a recording")]
    [TestCase("mean s1.csv --level condition -o s2.json", "s2.json", "holds a participant's data")]
    [TestCase("mean s1.csv --level condition -o raw.xdf", "raw.xdf", "holds a recording")]
    [TestCase("perp simulate -o s2.csv", "s2.csv", "holds a participant's data")]
    public async Task A_result_never_replaces_data(string command, string file, string message)
    {
        using var folder = Study();
        var before = await File.ReadAllBytesAsync(folder[file]);

        var call = await RunAsync(folder, command);

        Assert.That(call.ExitCode, Is.EqualTo(2));
        Assert.That(call.Error, Does.Contain($"{file} {message}"));
        Assert.That(await File.ReadAllBytesAsync(folder[file]), Is.EqualTo(before));
    }

    [TestCase("grand-average s1.csv s2.csv -o grand.csv")]
    [TestCase("grand-average s1.csv s2.csv -o grand.erp")]
    [TestCase("mean s1.csv --level condition -o notes.csv")]
    [TestCase("perp fit s1.csv s2.csv --components 1 -o basis.csv")]
    [TestCase("report s1.csv -o s1.html")]
    public async Task A_result_replaces_an_earlier_one(string command)
    {
        using var folder = Study();

        Call[] calls = [await RunAsync(folder, command), await RunAsync(folder, command)];

        Assert.That(calls.Select(call => call.ExitCode), Is.All.Zero, calls[1].Error);
    }

    [TestCase("grand-average s1.csv s1-1.csv", "s1-1.csv is named like a part of")]
    [TestCase("perp fit s1.csv s1-1.csv --components 1", "s1-1.csv is named like a part of")]
    [TestCase("perp fit s1.csv --components 1 --milliseconds", "no effect on ERP sets")]
    [TestCase("grand-average s1.csv", "One set has no error across sets")]
    [TestCase("grand-average list.txt", "Give it with --list")]
    [TestCase("mean s3.erp", "is not a long table")]
    public async Task A_doubtful_choice_of_files_is_pointed_out(string command, string message)
    {
        using var folder = Study();

        Assert.That((await RunAsync(folder, command)).Error, Does.Contain(message));
    }

    private static TempFolder Study()
    {
        var folder = new TempFolder();
        var set = new ErpSet(["Cz"], Axis.OfTime(0, 4, 100), [new("a", 5, [1, 2, 4, 3])]);
        foreach (var name in new[] { "s1.csv", "s1-1.csv", "s2.csv" })
            ErpSetFile.Write(folder[name], set);
        ErplabWriter.Write(folder["s3.erp"], set);
        folder.Write("raw.csv", "time,Cz,marker\n0,1,0\n0.01,2,1\n");
        folder.Write("raw.xdf", "XDF:");
        folder.Write("notes.json", """{ "age": 31 }""");
        folder.Write("list.txt", "s1.csv\ns2.csv\n");
        return folder;
    }

    private static Task<Call> RunAsync(TempFolder folder, string command) =>
        Call.RunAsync([.. command.Split(' ').Select(word => Path.HasExtension(word) ? folder[word] : word)]);
}
