using StreamAverager.Formats;
using StreamAverager.Lsl;

namespace StreamAverager.Graph;

/// <summary>
/// Stands between a session's feed and its graph. It records all that comes, and passes it on in the same order, so that the
/// recording and the graph always agree. For a successor that is reading the recording, it keeps what comes meanwhile.
/// Any thread may use it.
/// </summary>
internal sealed class Relay : IIntake, IDisposable
{
    // A successor that is this close can be finished while the feed waits.
    private const int CloseEnough = 32;

    private static readonly TimeSpan SendInterval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _order = new();
    private readonly AutoResetEvent _due = new(false);
    private readonly Thread _sender;
    private readonly RunContext _session;
    private readonly SessionFolder _folder;
    private readonly Action _reset;
    private readonly List<SessionRecord.Reset> _resets;
    private readonly List<SessionRecord.Stream> _streams;
    private readonly List<string> _recordings, _failures = [];
    private volatile Recorder? _recorder;
    private volatile bool _isDisposed;
    private int _part;
    private IIntake? _target;
    private List<Action<IIntake>>? _backlog;

    /// <param name="session">The session's context.</param>
    /// <param name="record">Its record so far.</param>
    /// <param name="first">Its first graph, which says what the sources want.</param>
    /// <param name="reset">Makes a reset that the feed asks for.</param>
    public Relay(RunContext session, SessionRecord record, GraphRun first, Action reset)
    {
        (_session, _folder, _reset) = (session, new SessionFolder(session.Folder), reset);
        (_resets, _streams) = ([.. record.Resets], [.. record.Streams]);
        _recordings = [.. _folder.Parts.Select(part => Path.GetFileName(part.Path))];
        _part = _folder.Parts.LastOrDefault().Number + 1;
        Ports = [.. first.Ports.Index().GroupBy(port => port.Item.Source.Search).Select(same => new Port(this, [.. same]))];
        (_sender = new Thread(SendInTime) { IsBackground = true, Name = "Relay" }).Start();
    }

    public IReadOnlyList<SourcePort> Ports { get; }

    /// <summary>The part that is being recorded, if one is.</summary>
    public GrowingFile? File => _recorder?.File;

    /// <summary>Adds what it has seen to a record. The result is the same object if nothing is new.</summary>
    public SessionRecord Complete(SessionRecord record)
    {
        lock (_order)
        {
            ListPart();
            var isComplete = record.Recordings.Count == _recordings.Count && record.Streams.Count == _streams.Count
                && record.Resets.Count == _resets.Count;
            return isComplete ? record : record with { Recordings = [.. _recordings], Streams = [.. _streams], Resets = [.. _resets] };
        }
    }

    /// <summary>Has what has been recorded sent to the disk now, since a trial has come of it. It does not wait.</summary>
    public void Hurry() => _due.Set();

    /// <summary>Resets the graph at a point of the recording that a replay can find.</summary>
    public Task<IReadOnlyList<string>> Reset(GraphRun run)
    {
        lock (_order)
        {
            _recorder?.Send();
            if ((File is null ? _recordings.LastOrDefault() : SessionFolder.NameOfPart(_part)) is { } part)
                _resets.Add(new(Session.Now(_session), part, File?.Length));
            _backlog?.Add(successor => successor.Reset());
            return run.ResetAsync();
        }
    }

    /// <summary>Begins to keep what comes for a successor.</summary>
    /// <returns>How far that must read: the last part, its length if it is still being recorded, and the resets up to there.</returns>
    public (int Part, long? Length, IReadOnlyList<SessionRecord.Reset> Resets) Cut()
    {
        lock (_order)
        {
            _recorder?.Send();
            _backlog = [];
            return (File is null ? _part - 1 : _part, File?.Length, [.. _resets]);
        }
    }

    /// <summary>Gives a successor nearly all that has been kept for it, while the feed goes on.</summary>
    public void CatchUp(GraphRun successor)
    {
        // One that is not gaining never will, unless the feed waits for it.
        for (var (before, count) = (int.MaxValue, int.MaxValue - 1); count > CloseEnough && count < before;)
        {
            before = count;
            successor.StatusAsync().GetAwaiter().GetResult();
            List<Action<IIntake>> steps;
            lock (_order)
                (steps, _backlog, count) = (_backlog!, [], _backlog!.Count);
            steps.ForEach(step => step(successor));
        }
    }

    /// <summary>Gives a successor the rest, and all that comes from now on.</summary>
    /// <param name="successor">The graph.</param>
    /// <param name="change">Runs while the feed waits, when both graphs have been given the same. It may throw to call this off.</param>
    public void Switch(GraphRun successor, Action change)
    {
        lock (_order)
        {
            _backlog?.ForEach(step => step(successor));
            change();
            (_target, _backlog) = (successor, null);
        }
    }

    /// <summary>There will be no successor after all.</summary>
    public void CallOff()
    {
        lock (_order)
            _backlog = null;
    }

    public void NextRecording()
    {
        lock (_order)
        {
            Finish();
            _target?.NextRecording();
        }
    }

    void IIntake.Reset() => _reset();

    /// <summary>Finishes the part.</summary>
    /// <returns>What has gone wrong with the recording.</returns>
    public IReadOnlyList<string> Finish()
    {
        lock (_order)
        {
            foreach (var port in Ports.Cast<Port>())
                port.EndTrack();
            try
            {
                _recorder?.Finish();
            }
            catch (IOException error)
            {
                _failures.Add(error.Message);
            }

            ListPart();
            (_part, _recorder) = (_recorder is null ? _part : _part + 1, null);
            return _failures;
        }
    }

    public void Dispose()
    {
        _isDisposed = true;
        _due.Set();
        _sender.Join();
        _due.Dispose();
        _recorder?.Dispose();
    }

    private void SendInTime()
    {
        for (; !_isDisposed; _due.WaitOne(SendInterval))
        {
            lock (_order)
                _recorder?.Send();
        }
    }

    private void ListPart()
    {
        if (File is { Written: > 0 } && SessionFolder.NameOfPart(_part) is var name && !_recordings.Contains(name))
            _recordings.Add(name);
    }

    /// <summary>One connection for all the source boxes that have the same search.</summary>
    /// <param name="relay">Its owner.</param>
    /// <param name="boxes">Their ports in the first graph. Every later one has them at the same indices.</param>
    private sealed class Port(Relay relay, (int Index, SourcePort Item)[] boxes)
        : SourcePort(boxes[0].Item.Source.Node, relay._session.Log.ForContext(nameof(Box), boxes[0].Item.Plan.Name))
    {
        private readonly int[] _indices = Array.ConvertAll(boxes, box => box.Index);
        private readonly bool _keepsArrival = boxes.Any(box => box.Item.Source.UsesArrivalTimes);
        private XdfTrack? _track;

        public override void Close()
        {
            lock (relay._order)
            {
                EndTrack();
                Pass(port => port.Close());
            }
        }

        public override void Tell(Action<IHeedsRecording> news)
        {
            lock (relay._order)
                Pass(port => port.Tell(news));
        }

        public void EndTrack()
        {
            if (_track is not null)
                relay._recorder!.End(_track);
            _track = null;
        }

        protected override void OnOpen(StreamInfo stream)
        {
            lock (relay._order)
            {
                relay._recorder ??= new Recorder(relay._session, relay._folder[SessionFolder.NameOfPart(relay._part)], relay._session.Log);
                _track = relay._recorder.Begin(stream, Source);
                var entry = new SessionRecord.Stream(
                    stream.Name, stream.Type, stream.Hostname, stream.SourceId, stream.ChannelCount, stream.Rate);
                if (!relay._streams.Contains(entry))
                    relay._streams.Add(entry);
                Pass(port => port.Open(stream));
            }
        }

        protected override void OnSend(Parcel parcel)
        {
            lock (relay._order)
            {
                relay._recorder!.Add(_track!, parcel.Block, _keepsArrival);
                foreach (var index in _indices)
                    relay._target?.Ports[index].Send(parcel.Block);
                if (relay._backlog is not null)
                    Keep(parcel.Block);
            }

            Return(parcel);
        }

        private void Keep(in RawBlock block)
        {
            var copy = block with { Stamps = block.Stamps.ToArray(), Values = block.Values.ToArray(), Texts = block.Texts.ToArray() };
            relay._backlog!.Add(successor => Give(successor, port => port.Send(copy)));
        }

        private void Pass(Action<SourcePort> step)
        {
            if (relay._target is { } target)
                Give(target, step);
            relay._backlog?.Add(successor => Give(successor, step));
        }

        private void Give(IIntake graph, Action<SourcePort> step) => Array.ForEach(_indices, index => step(graph.Ports[index]));
    }
}
