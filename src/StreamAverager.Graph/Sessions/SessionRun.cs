using Serilog;
using Serilog.Core;
using Serilog.Events;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>
/// One of the graphs that a session runs in turn: the first, or one that takes over after a crash or a change of settings.
/// </summary>
internal sealed class SessionRun : IDisposable
{
    private static readonly TimeSpan WriterPatience = TimeSpan.FromSeconds(10);

    private readonly Logger _log;
    private readonly Stage? _stage;
    private readonly List<TrialTable> _tables = [];
    private bool _isStarted, _isInPlace;

    /// <param name="context">The session's, with this graph.</param>
    /// <param name="stage">Where it writes until it has caught up; null if the session has no past.</param>
    /// <param name="claim">Claims its files.</param>
    public SessionRun(RunContext context, Stage? stage, Action<IReadOnlyList<Node>> claim)
    {
        (Gate, _stage, _isInPlace) = (new Gate(context.Lsl), stage, stage is null);
        if (stage is null)
            Gate.TakeOver(null, context.Log);

        // What the past had to say was said at the time.
        _log = new LoggerConfiguration()
            .Filter.ByIncludingOnly(entry => Gate.IsOpen || entry.Level >= LogEventLevel.Error)
            .WriteTo.Logger(context.Log)
            .CreateLogger();
        context = context with { Log = _log, Gate = Gate, Lsl = context.IsLive ? Gate : null };
        Run = new GraphRun(context, state: null, stage, claim);
    }

    public GraphRun Run { get; }

    public Gate Gate { get; }

    /// <summary>The ERP sets and tables of the graph, with the numbered ones from before a reset, and the tables of trials.</summary>
    private IEnumerable<string> Results => Run.Nodes
        .Where(node => node.Box is not IRecorder)
        .SelectMany(Clearance.FilesOf)
        .SelectMany(file => Files.NumberedAfter(file)
            .TakeWhile(earlier => SessionFolder.Contains(Run.Context.Folder, earlier) && File.Exists(earlier))
            .Append(file))
        .Concat(_tables.Select(table => table.File.Path))
        .Distinct();

    /// <param name="settled">Hears of each new trial, on the pipeline's thread.</param>
    public void Start(Action settled)
    {
        foreach (var trail in Run.Nodes.SelectMany(node => node.Trails))
        {
            trail.Settled += _ =>
            {
                if (Gate.IsOpen)
                    settled();
            };
        }

        _tables.AddRange(TrialTable.AllOf(Run));
        Run.Start();
        _isStarted = true;
    }

    /// <summary>Has the writers bring their files up to date, and waits for them.</summary>
    public async Task WriteAsync()
    {
        var writes = await Run.CollectAsync(nodes => nodes
            .Where(node => node.Box is IWritesResults)
            .Select(node => ((IWritesResults)node.Box).FileFromAsync(() => node.Call(box => box.OnSaveRequested()))));
        await Task.WhenAny(Task.WhenAll(writes), Task.Delay(WriterPatience));
        _tables.ForEach(table => table.File.TrySync(WriterPatience));
    }

    /// <summary>Puts its files in the place of the earlier graph's, or tries again for those that were held.</summary>
    /// <returns>Whether all are in place.</returns>
    public bool PutInPlace(bool isFirstTry)
    {
        if (!_isInPlace && (_isInPlace = _stage!.Promote(isFirstTry ? [.. Results] : [], _log)))
            _stage.Clear();
        return _isInPlace;
    }

    /// <summary>Finishes every file.</summary>
    /// <returns>What went wrong with the tables of trials.</returns>
    public async Task<List<string>> EndAsync()
    {
        if (_isStarted)
            await Run.EndAsync();
        return [.. _tables
            .Select(table => table.File.Finish() is var (cause, _) ? $"{table.File.Path} is not whole. {cause.Message}" : null)
            .OfType<string>()];
    }

    /// <summary>Ends a graph that never took over, and removes what it wrote.</summary>
    public async Task AbandonAsync()
    {
        await EndAsync();
        _stage?.Clear();
    }

    public void Dispose()
    {
        _tables.ForEach(table => table.Dispose());
        Run.Dispose();
        _stage?.Dispose();
        _log.Dispose();
    }
}
