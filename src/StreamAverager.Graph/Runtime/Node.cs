using Serilog;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A box in a running graph. It hands data on, depth first, and keeps one box's failure from the others.</summary>
internal sealed class Node
{
    private readonly List<Link> _outputs = [], _markerOutputs = [];
    private readonly HashSet<string> _advised = [];
    private Link? _current, _misfit;
    private bool _mayMisfit;
    private volatile bool _hasEnded;

    private Node(BoxPlan plan, RunContext context)
    {
        (Plan, Context, Log) = (plan, context, context.Log.ForContext(nameof(Box), plan.Name));
        Box = plan.Settings.Create();
        Box.Node = this;
    }

    /// <summary>
    /// Raised on the pipeline's thread when the box throws. It is called no more after that, except to end, or with a layout after a
    /// misfit.
    /// </summary>
    public event Action<Node>? Failed;

    public string Name => Plan.Name;

    public BoxPlan Plan { get; }

    public RunContext Context { get; }

    public ILogger Log { get; }

    public Box Box { get; }

    public BoxHost Host => field ??= new BoxHost(this);

    public Tally Tally { get; } = new();

    /// <summary>The viewers' taps on what it emits.</summary>
    public List<Tap> Taps { get; } = [];

    public List<Link> Inputs { get; } = [];

    /// <summary>The trails that begin here, if it cuts epochs at markers.</summary>
    public List<Trail> Trails { get; } = [];

    /// <summary>The box at the head of its first input, or else itself.</summary>
    public Node Origin => Inputs is [var first, ..] ? first.From.Origin : this;

    /// <summary>What the box has found or done that belongs with the results.</summary>
    public List<string> Notes { get; } = [];

    /// <summary>The notes of this box and of all that feed it.</summary>
    public IEnumerable<BoxNote> NotesBehind =>
        Upstream().Distinct().SelectMany(node => node.Notes, (node, text) => new BoxNote(node.Name, text));

    public bool IsLast => _outputs.Count == 0;

    /// <summary>The seconds of signal that it has taken in and not yet given out.</summary>
    public double Held =>
        Plan.Settings.HeldBack.Most > 0 && (Inputs, _outputs) is ([{ Newest: not double.NaN } input, ..], [var output, ..])
        ? Math.Max(input.Newest - (double.IsNaN(output.Newest) ? input.Oldest : output.Newest), 0)
        : 0;

    /// <summary>The layout of its main output.</summary>
    public Layout? Layout { get; private set; }

    /// <summary>What the box threw: an <see cref="InputException"/> if the graph was at fault.</summary>
    public Exception? Failure { get; private set; }

    /// <summary>How often something other than data, such as a reset, may have changed the box.</summary>
    public long Calls { get; private set; }

    /// <summary>Any thread may ask.</summary>
    public bool HasEnded => _hasEnded;

    /// <summary>Whether the stream that it is being given comes from saved state.</summary>
    public bool IsRestoring { get; set; }

    public string Sender => _current?.Name ?? "";

    /// <summary>Makes and links the boxes of a graph, in running order.</summary>
    public static List<Node> Build(RunContext context)
    {
        var nodes = new OrderedDictionary<BoxPlan, Node>();
        foreach (var plan in context.Graph.Boxes)
        {
            var node = nodes[plan] = new Node(plan, context);
            foreach (var input in plan.Inputs)
            {
                var link = new Link(input.Name, nodes[input.From], node, input.Kind);
                node.Inputs.Add(link);
                // Later boxes hear of a marker first, so that an average knows of a reset before the epoch of that same marker comes.
                if (input.Kind == StreamKind.Markers)
                    link.From._markerOutputs.Insert(0, link);
                else
                    link.From._outputs.Add(link);
            }
        }

        foreach (var path in Account.PathsOf(nodes.Values).Where(path => path[0].Inputs.Exists(link => link.Kind == StreamKind.Markers)))
            path[0].Trails.Add(new Trail(path));
        TrialHistory.Attach(nodes.Values);
        return [.. nodes.Values];
    }

    public string ConditionOf(in Matrix matrix) => ((MatrixLayout)_current!.Layout!).Conditions[matrix.Condition];

    /// <summary>Calls the box for something other than data.</summary>
    public void Call(Action<Box> action)
    {
        Calls++;
        Guard(action, static (box, action) => action(box));
    }

    public void Tick() => Guard(0, static (box, _) => box.OnTick());

    public void Guard<T>(scoped T argument, Action<Box, T> action) where T : allows ref struct
    {
        if (Failure is null)
            Try(argument, action);
    }

    /// <summary>
    /// Gives the box a layout, or a source its stream. Once data has come that way, one that does not fit only makes it rest until
    /// the next.
    /// </summary>
    public void Fit<T>(Link? link, T layout, Action<Box, T> action)
    {
        var misfit = Failure as MisfitException;
        if (Failure is not null && misfit is null)
            return;

        (Calls, _current, Failure) = (Calls + 1, link, null);
        _mayMisfit = (link?.From.Origin ?? this).Box is SourceBox { Health.Samples: > 0 };
        Try(layout, action);
        _mayMisfit = false;
        if (Failure is not null)
            _misfit = link;
        else if (misfit is not null && link != _misfit)
            Failure = misfit;
        else if (misfit is not null)
            Log.Information("The stream fits again, so this box goes on");
    }

    /// <summary>Ends the box even if it has failed, since it may hold results or open files.</summary>
    public void End()
    {
        Calls++;
        Try(0, static (box, _) => box.OnEnd());
        Flush();
        _hasEnded = true;
    }

    /// <summary>Keeps a sentence for the summary and the ERP set. Of very many, the first and the latest stay.</summary>
    public void Note(string text)
    {
        Calls++;
        if (Notes.Count == Limits.Notes)
            Notes.RemoveAt(Limits.Notes / 2);
        Notes.Add(text);
    }

    /// <summary>Warns, unless the box has said the same before.</summary>
    public void Advise(string text)
    {
        if (_advised.Add(text))
            Log.Warn(text);
    }

    /// <summary>Has every box downstream give out the signal that it holds back.</summary>
    public void Flush()
    {
        foreach (var link in _outputs)
        {
            if (double.IsNaN(link.Newest))
                continue;
            link.Newest = double.NaN;
            link.To.Receive(link, 0, static (box, _) => box.OnFlush());
            link.To.Flush();
        }
    }

    /// <summary>Tells every box downstream, once each, that the averages start again.</summary>
    public void ResetDownstream()
    {
        foreach (var node in Downstream().Distinct().ToList())
            node.Call(box => box.OnReset());
    }

    public void Emit(Layout layout)
    {
        if (layout is SignalLayout)
            Flush();
        if (layout is not MarkerLayout || Plan.Output == StreamKind.Markers)
            Layout = layout with { Advise = null };
        foreach (var link in layout is MarkerLayout ? _markerOutputs : _outputs)
        {
            link.Layout = layout;
            link.To.Fit(link, layout with { Advise = link.To.Advise }, static (box, layout) =>
            {
                switch (layout)
                {
                    case SignalLayout signal: box.OnLayout(signal); break;
                    case MarkerLayout markers: box.OnLayout(markers); break;
                    case MatrixLayout matrices: box.OnLayout(matrices); break;
                }
            });
        }
    }

    public void Emit(in SignalBlock block)
    {
        if (block.Stamps.IsEmpty)
            return;
        if (block.AfterBreak)
            Flush();
        foreach (var link in _outputs)
        {
            link.Oldest = double.IsNaN(link.Newest) ? block.Stamps[0] : link.Oldest;
            (link.Count, link.Newest) = (link.Count + block.Stamps.Length, block.Stamps[^1]);
            link.To.Receive(link, block, static (box, block) => box.OnSignal(block));
        }

        foreach (var tap in Taps)
            tap.Hear(this, block);
    }

    public void Emit(in Marker marker)
    {
        // The markers from before must get their samples first, or they would be given up while those are only held back.
        for (var i = 0; marker.IsAfterRewind && i < _markerOutputs.Count; i++)
            _markerOutputs[i].To.Origin.FlushIfAheadOf(marker.Time);
        foreach (var link in _markerOutputs)
        {
            link.Count++;
            link.To.Receive(link, marker, static (box, marker) => box.OnMarker(marker));
        }

        foreach (var tap in Taps)
            tap.Hear(this, marker);
    }

    public void Emit(in Matrix matrix)
    {
        if (Layout is not MatrixLayout layout || matrix.Values.Length != layout.Length)
            throw new InvalidOperationException("A box must emit a MatrixLayout first, and then matrices of that size.");

        var condition = layout.Conditions[matrix.Condition];
        foreach (var link in _outputs)
        {
            link.Count++;
            link.To.Tally.Add(Outcome.Arrived, condition);
            link.To.Receive(link, matrix, static (box, matrix) => box.OnMatrix(matrix));
            if (link.To.Failure is not null)
                link.To.Tally.Add(Outcome.Dropped, condition, DropReason.BoxFailed);
        }

        foreach (var tap in Taps)
            tap.Hear(this, matrix);
    }

    private void FlushIfAheadOf(double time)
    {
        if (_outputs is [var link, ..] && Rewind.IsBetween(link.Newest, time))
            Flush();
    }

    private IEnumerable<Node> Upstream() => Inputs.SelectMany(link => link.From.Upstream()).Append(this);

    private IEnumerable<Node> Downstream() => _outputs.SelectMany(link => link.To.Downstream().Prepend(link.To));

    private void Receive<T>(Link link, scoped T data, Action<Box, T> action) where T : allows ref struct
    {
        _current = link;
        Guard(data, action);
    }

    private void Try<T>(scoped T argument, Action<Box, T> action) where T : allows ref struct
    {
        try
        {
            action(Box, argument);
        }
        catch (Exception error) when (Failure is null)
        {
            Failure = error switch
            {
                SettingException wrong => new InputException($"{Plan.PlaceOf(wrong.Setting)}: {Name}: {wrong.Message}", wrong),
                InputException => new InputException($"{Name}: {error.Message}", error),
                _ => error,
            };
            if (_mayMisfit && Failure is InputException)
                Failure = new MisfitException(Failure.Message, error);
            Failed?.Invoke(this);
        }
        catch (Exception error)
        {
            Log.Debug(error, "The box failed again while ending");
        }
    }
}
