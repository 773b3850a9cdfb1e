namespace StreamAverager.Tests;

public class NodeHostTests
{
    [Test]
    public async Task Two_nodes_in_one_process_share_no_files_no_averages_and_no_log()
    {
        using var folder = new TempFolder();
        var graph = folder.Write("g.yaml", TestGraph.Yaml("""
            eeg: { type: lsl-inlet, chunk: 1 }
            erp: { type: average, input: eeg, mode: cumulative }
            table: { type: csv-writer, input: erp, path: erp.csv }
            """));

        var logs = await Task.WhenAll(RunAsync("first", 10), RunAsync("other", 30));

        Assert.That(Csv.Read(folder["first/erp.csv"]).Single().Number("average"), Is.EqualTo(11));
        Assert.That(Csv.Read(folder["other/erp.csv"]).Single().Number("average"), Is.EqualTo(31));
        Assert.That(logs[0], Does.Contain("first").And.Not.Contain("other"));
        Assert.That(logs[1], Does.Contain("other").And.Not.Contain("first"));

        async Task<string> RunAsync(string name, int level)
        {
            var (log, input) = (new TestLog(), folder.Write($"{name}.csv", Invariant($"time,Cz\n0,{level}\n1,{level + 2}\n")));
            await using var node = await NodeHost.StartAsync(
                NodeOptions.Load(graph) with { Input = input, Folder = folder[name], Log = log.Logger });
            await node.RunAsync();
            return log.Text;
        }
    }
}
