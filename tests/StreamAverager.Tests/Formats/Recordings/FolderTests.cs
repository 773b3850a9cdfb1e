namespace StreamAverager.Tests;

/// <summary>Tests that each have a temporary folder.</summary>
[FixtureLifeCycle(LifeCycle.InstancePerTestCase)]
public abstract class FolderTests : IDisposable
{
    private protected TempFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Runs boxes on a recording, with the matrices of the box 'erp' going to erp.csv.</summary>
    private protected Task<Call> RunAsync(string boxes, string recording, params string[] more)
    {
        var graph = TestGraph.Yaml($"{boxes}\ntable: {{ type: csv-writer, input: erp, path: '{Folder["erp.csv"]}' }}");
        return Call.RunAsync(["run", Folder.Write("graph.yaml", graph), "--input", recording, .. more]);
    }

    private protected List<Dictionary<string, string>> Table(Call call)
    {
        Assert.That(call.ExitCode, Is.Zero, call.Error);
        return Csv.Read(Folder["erp.csv"]);
    }
}
