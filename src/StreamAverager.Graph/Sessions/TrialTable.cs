using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A table with a row for each trial of one trail, written as each is settled.</summary>
internal sealed class TrialTable : IDisposable
{
    private readonly MemoryStream _row = new();
    private readonly StreamWriter _text;
    private readonly TableWriter _table;

    private TrialTable(RunContext run, string name, Trail? trail)
    {
        File = new GrowingFile(run, Path.Combine(run.Folder, name), Growth.Table, run.Log);
        _table = new TableWriter(_text = new StreamWriter(_row, TextFile.Utf8WithoutMark));
        _table.Header("time", "code", "condition", "fate", "reason", "channel");
        Send();
        trail?.Settled += Add;
    }

    public GrowingFile File { get; }

    /// <summary>
    /// The tables of a run that has not begun: trials.csv for the first average that is saved, and trials-BOX.csv for each other one
    /// whose epochs are cut or cleaned differently.
    /// </summary>
    public static List<TrialTable> AllOf(GraphRun run)
    {
        var trails = run.Nodes.SelectMany(node => node.Trails)
            .OrderByDescending(trail => trail.Path[^1].Plan.IsSaved)
            .DistinctBy(trail => trail.Path[^2])
            .ToList();
        return
        [
            new(run.Context, SessionFolder.TrialsName, trails.FirstOrDefault()),
            .. trails.Skip(1).Select(trail => new TrialTable(run.Context, $"trials-{Keeper.FileNameOf(trail.Path[^1].Name)}", trail)),
        ];
    }

    public void Dispose()
    {
        File.Dispose();
        _table.Dispose();
        _text.Dispose();
        _row.Dispose();
    }

    private void Add(Trial trial)
    {
        _table.Number(trial.Time).Text(trial.Code).Text(trial.Condition);
        _table.Text(trial.FateWord).Text(trial.Reason).Text(trial.Channel).EndRow();
        Send();
    }

    private void Send()
    {
        _text.Flush();
        File.Append(_row.GetBuffer().AsSpan(0, (int)_row.Length));
        _row.SetLength(0);
    }
}
