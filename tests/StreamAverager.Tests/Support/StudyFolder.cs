namespace StreamAverager.Tests;

/// <summary>A folder of ERP sets that a test makes up. Unless it says otherwise they are at 10 Hz from time zero.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Root => _folder.Root;

    public string this[string name] => _folder[name];

    /// <summary>A set whose conditions have 10 epochs each and these time-major values.</summary>
    public static ErpSet Set(string channels, params (string Name, double[] Values)[] conditions) => new(
        channels.Split(' '),
        Axis.OfTime(0, conditions[0].Values.Length / channels.Split(' ').Length, rate: 10),
        [.. conditions.Select(condition => new ErpCondition(condition.Name, 10, condition.Values))]);

    public string Add(string name, ErpSet set)
    {
        ErpSetFile.Write(this[name], set);
        return this[name];
    }

    public string Write(string name, string text)
    {
        Files.CreateFolderOf(this[name]);
        return _folder.Write(name, text);
    }

    /// <summary>Calls a command on the folder. The options are parted by spaces, and ~ is a space within one.</summary>
    public Task<Call> RunAsync(string command, string options = "") =>
        Call.RunAsync([command, Root, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace('~', ' '))]);

    /// <summary>
    /// A CSV recording of noise at Fz, Cz and Pz, at 50 Hz. Each 2 s is a trial, of code 1 or 2, and 2 has a peak at 0.4 s.
    /// </summary>
    public string Record(string name, int seed, Range trials)
    {
        var noise = new Random(seed).Normals(300 * trials.End.Value, deviation: 5);
        var rows = Enumerable.Range(100 * trials.Start.Value, 100 * (trials.End.Value - trials.Start.Value)).Select(i =>
        {
            var code = i / 100 % 3 == 2 ? 2 : 1;
            var peak = (code - 1) * 12 * Math.Exp(-Math.Pow(((i % 100) - 45) / 4.0, 2));
            return Invariant(
                $"{i / 50.0},{noise[3 * i]},{noise[(3 * i) + 1] + (peak / 2)},{noise[(3 * i) + 2] + peak},{(i % 100 == 25 ? code : 0)}");
        });
        return Write(name, string.Join('\n', rows.Prepend("time,Fz,Cz,Pz,marker")) + '\n');
    }

    /// <summary>A graph for such recordings, whose box <c>table</c> writes erp.csv.</summary>
    public string Graph(string more = "") => Write("graph.yaml", TestGraph.Yaml($$"""
        eeg: { type: lsl-inlet, stream: { type: EEG } }
        markers: { type: lsl-markers, stream: { type: Markers } }
        epochs: { type: epoch, input: eeg, markers: markers, conditions: { standard: [1], target: [2] } }
        clean: { type: reject, input: epochs, peak_to_peak: 32 }
        erp: { type: average, input: clean, mode: cumulative, interval: student }
        table: { type: csv-writer, input: erp, path: erp.csv, quality: { sme: [{ start: 0.3, end: 0.5 }] } }
        {{more}}
        """));

    /// <summary>Runs the graph on a recording, with its files in a subfolder, and gives the ERP set's path.</summary>
    public async Task<string> ReplayAsync(string recording, string subfolder, params string[] changes)
    {
        await using var node = await NodeHost.StartAsync(
            NodeOptions.Load(this["graph.yaml"], changes) with { Input = recording, Folder = this[subfolder] });
        Assert.That((await node.RunAsync()).Boxes.Select(box => box.Failure), Is.All.Null);
        return Path.Combine(this[subfolder], "erp.csv");
    }

    public void Dispose() => _folder.Dispose();
}
