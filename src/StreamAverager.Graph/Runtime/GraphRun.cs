using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>One run of a graph, from its feed's first chunk to its last file.</summary>
internal sealed class GraphRun : IDisposable
{
    private readonly List<Node> _nodes;
    private readonly StateDirectory? _state;
    private readonly CancellationTokenSource _abort = new();

    /// <summary>Makes and starts the boxes, from saved state if there is some.</summary>
    /// <exception cref="InputException">A box cannot start, a file would be overwritten, or the state cannot be read.</exception>
    public GraphRun(RunContext context, StateDirectory? state = null)
    {
        (Context, _state) = (context with { Resumes = state is { Resumes: true } }, state);
        _nodes = Node.Build(Context);
        Pipelines = Pipeline.Split(_nodes);
        _nodes.ForEach(OutputFiles.Check);

        // As templates, different warnings are not taken for repeats of one.
        foreach (var warning in context.Graph.Warnings)
            context.Log.Warning(warning.TrimEnd('.').Replace("{", "{{").Replace("}", "}}"));
        foreach (var node in _nodes)
        {
            if (node.Plan.Settings.HeldBack.Most is > 0 and var seconds)
                node.Log.Information("This box delays the signal by up to {Seconds:0.##} s. Its stamps stay true", seconds);
            node.Failed += OnFailed;
            node.Call(box => box.OnStart());
            if (node.Failure is InputException mistake)
                throw mistake;
        }

        state?.Attach(this);
    }

    public RunContext Context { get; }

    /// <summary>In running order. While the run lasts, reach them through <see cref="CollectAsync"/>.</summary>
    public IReadOnlyList<Node> Nodes => _nodes;

    public IReadOnlyList<Pipeline> Pipelines { get; }

    /// <summary>The mistakes and faults that stopped boxes. Read it after the run.</summary>
    public IEnumerable<(string Box, Exception Error)> Failures =>
        _nodes.Where(node => node.Failure is not null).Select(node => (node.Name, node.Failure!));

    /// <summary>Runs until the feed ends, <paramref name="stop"/> is cancelled or the graph proves wrong. Finishes every file.</summary>
    public Task RunAsync(IFeed feed, CancellationToken stop)
    {
        var running = FeedAsync(feed, stop);
        return _state is null ? running : Task.WhenAll(running, _state.KeepAsync(running));
    }

    /// <summary>Asks each pipeline something about its boxes, on its own thread. Usable from any thread, during or after the run.</summary>
    public async Task<List<T>> CollectAsync<T>(Func<IReadOnlyList<Node>, IEnumerable<T>> question) =>
        [.. (await Task.WhenAll(Pipelines.Select(pipeline => pipeline.InvokeAsync(nodes => question(nodes).ToList()))))
            .SelectMany(part => part)];

    public async Task<RunStatus> StatusAsync() =>
        RunStatus.Join(await Task.WhenAll(Pipelines.Select(pipeline => pipeline.InvokeAsync(RunStatus.Of))));

    public void Dispose()
    {
        _abort.Dispose();
        foreach (var node in _nodes)
            (node.Box as IDisposable)?.Dispose();
        foreach (var pipeline in Pipelines)
            pipeline.Dispose();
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
