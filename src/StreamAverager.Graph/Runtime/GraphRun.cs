using System.Collections.Concurrent;
using Serilog;
using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>One run of a graph, from its feed's first chunk to its last file.</summary>
public sealed class GraphRun : IGraphRunner, IIntake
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
        : this(context, stateFolder is null ? null : new StateDirectory(stateFolder, context), stage: null, claim: null) { }

    /// <param name="context">The graph and its surroundings.</param>
    /// <param name="state">Saved state, which it takes over.</param>
    /// <param name="stage">Where it writes at first.</param>
    /// <param name="claim">Claims its files on behalf of a session; null if it claims them itself.</param>
    internal GraphRun(RunContext context, StateDirectory? state, Stage? stage, Action<IReadOnlyList<Node>>? claim)
    {
        (_state, _keeper, _started) = (state, new Keeper(this), context.Clock.GetLocalNow());
        Context = context with { Resumes = state is { Resumes: true } };
        Context.Outputs = new OutputFiles(Context) { Ledger = state?.Ledger, Stage = stage };
        try
        {
            _nodes = Node.Build(Context);
            Pipelines = Pipeline.Split(_nodes);
            Ports = [.. Pipelines.SelectMany(pipeline =>
                pipeline.Nodes.Where(node => node.Box is SourceBox).Select(node => new PipelinePort(node, pipeline)))];
            if (claim is null)
                Clearance.Claim(_nodes, Context.Outputs, state is { Resumes: true } ? state.Owns : null);
            else
                claim(_nodes);
            StartBoxes();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public IEnumerable<string> UnfinishedFiles => _nodes.Where(node => !node.HasEnded).SelectMany(Clearance.FilesOf);

    IReadOnlyList<SourcePort> IIntake.Ports => Ports;

    internal IReadOnlyList<SourcePort> Ports { get; } = [];

    /// <summary>Is cancelled when the graph proves wrong.</summary>
    internal CancellationToken Aborted => _abort.Token;

    /// <inheritdoc/>
    public ILogger Log => Context.Log;

    internal RunContext Context { get; }

    internal Keeper Keeper => _keeper;

    /// <summary>In running order. While the run lasts, reach them through <see cref="CollectAsync"/>.</summary>
    internal IReadOnlyList<Node> Nodes => _nodes;

    internal IReadOnlyList<Pipeline> Pipelines { get; } = [];

    /// <inheritdoc/>
    public Task RunLiveAsync(LslConfig config, CancellationToken cancellation) => RunAsync(Context.LiveFeed(config), cancellation);

    /// <summary>Runs on a recording, or on its first <paramref name="seconds"/>. Finishes every file.</summary>
    public Task ReplayAsync(IRecording recording, double? seconds, CancellationToken stop) =>
        RunAsync(new RecordingFeed([new ReplayPart(recording)], seconds), stop);

    /// <inheritdoc/>
    public Task ReplayAsync(double? seconds, CancellationToken cancellation) => RunAsync(Context.ReplayFeed(seconds), cancellation);

    internal Task RunAsync(IFeed feed, CancellationToken stop)
    {
        var running = FeedAsync(feed, stop);
        return _state is null ? running : Task.WhenAll(running, _state.Keeper.KeepAsync(running));
    }

    /// <summary>Sets the pipelines going, for whoever feeds the ports.</summary>
    internal void Start()
    {
        foreach (var pipeline in Pipelines)
            pipeline.Start();
    }

    /// <summary>Works off what has been fed, and finishes every file.</summary>
    internal Task EndAsync() => Task.WhenAll(Pipelines.Select(pipeline => pipeline.EndAsync()));

    void IIntake.NextRecording()
    {
        foreach (var pipeline in Pipelines)
            pipeline.Post(() => pipeline.Nodes.ToList().ForEach(node => node.Call(box => box.OnNextRecording())));
    }

    void IIntake.Reset() => ResetAsync().GetAwaiter().GetResult();

    /// <summary>Asks each pipeline something about its boxes, on its own thread. Usable from any thread, during or after the run.</summary>
    internal async Task<List<T>> CollectAsync<T>(Func<IReadOnlyList<Node>, IEnumerable<T>> question) =>
        [.. (await Task.WhenAll(Pipelines.Select(pipeline => pipeline.InvokeAsync(nodes => question(nodes).ToList()))))
            .SelectMany(part => part)];

    /// <inheritdoc/>
    public async Task<RunStatus> StatusAsync()
    {
        var reset = _keeper.LastReset;
        var status = RunStatus.Join(await CollectAsync<RunStatus>(nodes => [RunStatus.Of(nodes)]));
        return status with { Started = _started, LastReset = reset, Unwritable = [.. Context.Outputs.Unwritable] };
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
    public async Task<IReadOnlyList<string>> ResetAsync()
    {
        try
        {
            return await _keeper.KeepAsync(clears: true);
        }
        finally
        {
            // Otherwise a crash just after the answer would bring the old epochs back.
            await (_state?.Keeper.SaveAsync() ?? Task.CompletedTask);
        }
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _keeper.Dispose();
        _abort.Dispose();
        foreach (var node in _nodes)
            (node.Box as IDisposable)?.Dispose();
        Context.Outputs.Dispose();
        _state?.Dispose();
    }

    private void StartBoxes()
    {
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
        Start();
        try
        {
            await feed.RunAsync(this, either.Token);
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested)
        {
            // Being stopped is how a live run ends.
        }
        finally
        {
            await EndAsync();
        }
    }

    private void OnFailed(Node node)
    {
        // A wrong graph must be put right before the experiment goes on. After a fault, the other boxes' results are still worth having.
        if (node.Failure is InputException)
            _ = _abort.CancelAsync();
        else if (node.Failure is MisfitException)
            node.Log.Error(
                "{Cause:l} This box and those behind it wait until the stream fits. Any recording goes on", node.Failure.Message);
        else if (Files.IsFailure(node.Failure!))
            node.Log.Error("This {Type:l} box has stopped: {Cause:l}", node.Plan.Type.Name, node.Failure!.Message);
        else
            node.Log.Error(node.Failure, "This {Type:l} box has failed and takes no more data. The others go on", node.Plan.Type.Name);
    }
}
