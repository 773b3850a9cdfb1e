namespace StreamAverager.Graph;

/// <summary>Boxes that are connected to each other, and the one thread that runs them.</summary>
internal sealed class Pipeline(IReadOnlyList<Node> nodes)
{
    // Live, the queue takes up a stall. Offline it is always full, and a long one would push its blocks out of the cache.
    private const int LiveCapacity = 128, OfflineCapacity = 16;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(250);

    private readonly Inbox<(PipelinePort? Port, Parcel? Parcel, Action? Work)> _inbox =
        new(nodes[0].Context.IsLive ? LiveCapacity : OfflineCapacity);
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>In running order. Only the pipeline's thread may touch them while it runs.</summary>
    public IReadOnlyList<Node> Nodes => nodes;

    /// <summary>Splits a graph into the parts that share no link.</summary>
    public static List<Pipeline> Split(List<Node> nodes)
    {
        var parts = new List<HashSet<Node>>();
        foreach (var node in nodes)
        {
            var joined = parts.FindAll(part => node.Inputs.Exists(link => part.Contains(link.From)));
            parts.RemoveAll(joined.Contains);
            parts.Add([.. joined.SelectMany(part => part), node]);
        }

        return parts.ConvertAll(part => new Pipeline(nodes.FindAll(part.Contains)));
    }

    public void Start() => new Thread(Run) { IsBackground = true, Name = "Pipeline" }.Start();

    /// <summary>Waits for room, so that input backs up to its sender and is never dropped here.</summary>
    public void Post(PipelinePort port, Parcel parcel) => _inbox.Post((port, parcel, null));

    public bool Post(Action work) => _inbox.Post((null, null, work));

    /// <summary>Runs a function between two chunks on the pipeline's thread, or after the end if that has come.</summary>
    public async Task<T> InvokeAsync<T>(Func<IReadOnlyList<Node>, T> function)
    {
        var task = new Task<T>(() => function(nodes), TaskCreationOptions.RunContinuationsAsynchronously);
        if (Post(() => task.RunSynchronously(TaskScheduler.Default)))
            return await task;
        await _ended.Task;
        return function(nodes);
    }

    /// <summary>Works off what has been posted, then ends every box.</summary>
    public Task EndAsync()
    {
        _inbox.Close();
        return _ended.Task;
    }

    private void Run()
    {
        var nextTick = Environment.TickCount64;
        while (!_inbox.IsFinished)
        {
            if (Environment.TickCount64 >= nextTick)
            {
                for (var i = 0; i < nodes.Count; i++)
                    nodes[i].Tick();
                nextTick = Environment.TickCount64 + (long)TickInterval.TotalMilliseconds;
            }

            if (!_inbox.TryTake(TickInterval, out var message))
                continue;
            message.Port?.Deliver(message.Parcel!);
            message.Work?.Invoke();
        }

        foreach (var node in nodes)
            node.End();
        _ended.SetResult();
    }
}
