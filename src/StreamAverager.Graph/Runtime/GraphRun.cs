using System.Collections.Concurrent;
using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>One run of a graph, from its feed's first chunk to its last file.</summary>
public sealed class GraphRun : IRunningGraph, IDisposable
{
    private readonly List<Node> _nodes = [];
    private readonly StateDirectory? _state;
    private readonly CancellationTokenSource _abort = new();
    private readonly ConcurrentDictionary<string, ResultsLook> _idleLooks = [];
    private readonly Keeper _keeper;
    private readonly DateTimeOffset _started;

    /// <summary>Makes and starts the boxes, from saved state if there is some.</summary>
    /// <param name="context">The graph and its surroundings.</param>
    /// <param name="stateFolder">Where to keep the averages, and resume from.</param>
    /// <exception cref="InputException">A box cannot start, a file would be overwritten, or the state cannot be read.</exception>
    public GraphRun(RunContext context, string? stateFolder = null)
    {
        _state = stateFolder is null ? null : new StateDirectory(stateFolder, context.Graph, context.Log);
        (Context, _keeper, _started) =
            (context with { Resumes = _state is { Resumes: true } }, new Keeper(this), context.Clock.GetLocalNow());
        try
        {
            _nodes = Node.Build(Context);
            Pipelines = Pipeline.Split(_nodes);
            Start();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public ILogger Log => Context.Log;

    internal RunContext Context { get; }

    /// <summary>In running order. While the run lasts, reach them through <see cref="CollectAsync"/>.</summary>
    internal IReadOnlyList<Node> Nodes => _nodes;

    internal IReadOnlyList<Pipeline> Pipelines { get; } = [];

    /// <summary>
    /// Runs on the context's network until <paramref name="stop"/> is cancelled or the graph proves wrong. Finishes every file.
    /// </summary>
    public Task RunLiveAsync(LslConfig config, CancellationToken stop) =>
        RunAsync(new LiveFeed(Context.Lsl ?? throw new InvalidOperationException("A live run needs a context with Lsl."), config), stop);

    /// <summary>Runs on a recording, or on its first <paramref name="seconds"/>. Finishes every file.</summary>
    public Task ReplayAsync(IRecording recording, double? seconds, CancellationToken stop) =>
        RunAsync(new RecordingFeed(recording, seconds), stop);

    internal Task RunAsync(IFeed feed, CancellationToken stop)
    {
        var running = FeedAsync(feed, stop);
        return _state is null ? running : Task.WhenAll(running, _state.KeepAsync(running));
    }

    /// <summary>Asks each pipeline something about its boxes, on its own thread. Usable from any thread, during or after the run.</summary>
    internal async Task<List<T>> CollectAsync<T>(Func<IReadOnlyList<Node>, IEnumerable<T>> question) =>
        [.. (await Task.WhenAll(Pipelines.Select(pipeline => pipeline.InvokeAsync(nodes => question(nodes).ToList()))))
            .SelectMany(part => part)];

    /// <inheritdoc/>
    public async Task<RunStatus> StatusAsync()
    {
        var reset = _keeper.LastReset;
        return RunStatus.Join(await CollectAsync<RunStatus>(nodes => [RunStatus.Of(nodes)])) with { Started = _started, LastReset = reset };
    }

    /// <inheritdoc/>
    public Task<ResultsLook?> LookAsync(string? box = null)
    {
        var holders = _nodes.Where(node => node.Box is IHoldsResults).OrderBy(node => node.Box is IHoldsScores).ToList();
        var node = holders.Find(node => node.Name == (box ?? node.Name)) ?? throw new InputException(holders is []
            ? "The graph has no box that averages."
            : $"There are no averages in '{box}'. {Spelling.Hint(box!, holders.Select(node => node.Name))}");
        _idleLooks.TryRemove(node.Name, out var idle);
        return Pipelines.First(pipeline => pipeline.Nodes.Contains(node))
            .InvokeAsync(_ => ResultsLook.At(node, idle, look => _idleLooks[look.Box] = look));
    }

    /// <inheritdoc/>
    public Task<SignalLook?> SignalAsync(string? box, double seconds, int columns) =>
        Viewfinder.SignalAsync(Pipelines, box, seconds, columns);

    /// <inheritdoc/>
    public Task<TrialsLook> TrialsAsync(string? box, string? channel) => Viewfinder.TrialsAsync(Pipelines, box, channel, _keeper.LastReset);

    /// <inheritdoc/>
    public Task<IReadOnlyList<string>> SaveAsync() => _keeper.KeepAsync(clears: false);

    /// <inheritdoc/>
    public Task<IReadOnlyList<string>> ResetAsync() => _keeper.KeepAsync(clears: true);

    /// <inheritdoc/>
    public void Dispose()
    {
        _keeper.Dispose();
        _state?.Dispose();
        _abort.Dispose();
        foreach (var node in _nodes)
            (node.Box as IDisposable)?.Dispose();
        foreach (var pipeline in Pipelines)
            pipeline.Dispose();
    }

    private void Start()
    {
        _nodes.ForEach(OutputFiles.Check);
        foreach (var warning in Context.Graph.Warnings)
            Log.Warn(warning);
        foreach (var node in _nodes)
        {
            if (node.Plan.Settings.HeldBack.Most is > 0 and var seconds)
                node.Log.Information("This box delays the signal by up to {Seconds:0.##} s. Its stamps stay true", seconds);
            node.Failed += OnFailed;
            node.Call(box => box.OnStart());
            if (node.Failure is InputException mistake)
                throw mistake;
        }

        _state?.Attach(this);
    }

    private async Task FeedAsync(IFeed feed, CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, _abort.Token);
        var ports = Pipelines
            .SelectMany(pipeline => pipeline.Nodes.Where(node => node.Box is SourceBox).Select(node => new SourcePort(node, pipeline)))
            .ToList();
        foreach (var pipeline in Pipelines)
            pipeline.Start();
        try
        {
            await feed.RunAsync(ports, either.Token);
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested)
        {
            // Being stopped is how a live run ends.
        }
        finally
        {
            await Task.WhenAll(Pipelines.Select(pipeline => pipeline.EndAsync()));
        }
    }

    private void OnFailed(Node node)
    {
        // A wrong graph must be put right before the experiment goes on. After a fault, the other boxes' results are still worth having.
        if (node.Failure is InputException)
            _ = _abort.CancelAsync();
        else if (Files.IsFailure(node.Failure!))
            node.Log.Error("This {Type:l} box has stopped: {Cause:l}", node.Plan.Type.Name, node.Failure!.Message);
        else
            node.Log.Error(node.Failure, "This {Type:l} box has failed and takes no more data. The others go on", node.Plan.Type.Name);
    }
}
