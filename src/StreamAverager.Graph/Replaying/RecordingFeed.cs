using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>One of the recordings that a run reads in turn.</summary>
internal sealed record ReplayPart(IRecording Recording)
{
    /// <summary>The place of a reset that came while the next part had not begun.</summary>
    public const long AfterEnd = long.MaxValue;

    public string Path { get; init; } = "";

    /// <summary>Whether it is a session's, which may have ended before every stream had come.</summary>
    public bool IsOfSession { get; init; }

    /// <summary>The bytes of the file ahead of which the operator had the averages start again, in order.</summary>
    public IReadOnlyList<long> Resets { get; init; } = [];

    /// <summary>For a file that is still being recorded, how much of it to read. Its streams are then left open.</summary>
    public long? Length { get; init; }
}

/// <summary>Feeds the source boxes from recordings, as fast as the graph takes them.</summary>
/// <param name="parts">The recordings.</param>
/// <param name="seconds">How much of them to read; null for all.</param>
internal sealed class RecordingFeed(IReadOnlyList<ReplayPart> parts, double? seconds = null) : IFeed
{
    // How long after the signal a marker may have arrived.
    private const double Straggle = 10;

    private double? _left = seconds;

    /// <summary>Whether the run is a session's own, which goes on live. Its sources read just what they read before.</summary>
    public bool IsCatchingUp { get; init; }

    public Task RunAsync(IIntake intake, CancellationToken stop) =>
        Task.Factory.StartNew(() => Run(intake, stop), stop, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    public void Run(IIntake intake, CancellationToken stop)
    {
        // A recording that does not fit is refused before any is read.
        var plan = parts.Select(part => (part, intake.Ports.Select(port => new Source(port, StreamsFor(port, part))).ToList())).ToList();
        foreach (var (index, (part, sources)) in plan.Index().TakeWhile(_ => !(_left <= 0)))
        {
            if (index > 0)
                intake.NextRecording();
            Read(part, sources, intake, stop);
            if (part.Length is null && (IsCatchingUp || index < plan.Count - 1))
                sources.ForEach(source => source.Close());
            if (part.Length is null && IsCatchingUp && index == plan.Count - 1)
                intake.NextRecording();
            _left -= sources.Select(source => source.Seconds).DefaultIfEmpty().Max();
        }
    }

    private List<int> StreamsFor(SourcePort port, ReplayPart part)
    {
        if (IsCatchingUp || (part.IsOfSession && parts.Any(other => FoundBy(other).Count > 0)))
            return FoundBy(part);
        try
        {
            var isOwn = part.Recording.Arrivals is not null;
            return new StreamMatch(part.Recording).StreamsFor(port, mayBeNone: isOwn && parts.Count > 1 && parts.Any(Holds));
        }
        catch (InputException error) when (parts.Count > 1)
        {
            throw new InputException($"{part.Path}: {error.Message}", error);
        }

        bool Holds(ReplayPart other) => new StreamMatch(other.Recording).StreamsFor(port, mayBeNone: true).Count > 0;

        List<int> FoundBy(ReplayPart other) =>
            [.. Enumerable.Range(0, other.Recording.Streams.Count).Where(stream => other.Recording.WasFoundBy(stream, port.Source.Search))];
    }

    private void Read(ReplayPart part, List<Source> sources, IIntake intake, CancellationToken stop)
    {
        var (recording, resets) = (part.Recording, new Queue<long>(part.Resets));
        var wanted = sources.SelectMany(source => source.Streams).ToHashSet();
        var arrivals = recording.Arrivals is { } kept ? Within(_left, kept, recording, wanted) : ByStamp(recording, sources, wanted);
        if (recording.Arrivals is null && wanted.Count > 1)
            arrivals = ReadAhead.Of(arrivals, recording, (stream, from, to) => Tell(stream, box => box.OnStepBackAhead(from, to)));
        var remarks = recording.Remarks;
        sources.ForEach(source => source.Port.Tell(box => box.OnRemarks(remarks)));
        foreach (var arrival in arrivals.TakeWhile(arrival => !(arrival.Position >= part.Length)))
        {
            stop.ThrowIfCancellationRequested();
            for (; resets.TryPeek(out var position) && position <= arrival.Position; resets.Dequeue())
                intake.Reset();
            foreach (var source in sources)
                source.Take(arrival, recording);
        }

        while (_left is null && resets.TryDequeue(out var position))
        {
            if (position == ReplayPart.AfterEnd)
                sources.ForEach(source => source.Close());
            intake.Reset();
        }

        void Tell(int stream, Action<IHeedsRecording> news) =>
            sources.FindAll(source => source.Streams.Contains(stream)).ForEach(source => source.Port.Tell(news));
    }

    private IEnumerable<Arrival> ByStamp(IRecording recording, List<Source> sources, HashSet<int> wanted) => sources
        .Where(source => source.Streams.Count > 0)
        .Select(source => new Arrival(ArrivalKind.Opened, source.Streams.Min(), position: 0))
        .Concat(Playback.Interleave(recording, wanted, duration: _left)
            .Select(next => new Arrival(ArrivalKind.Samples, next.Stream, 0, next.Block)));

    /// <summary>What is stamped within some seconds of the first sample of a signal.</summary>
    private static IEnumerable<Arrival> Within(double? seconds, IEnumerable<Arrival> arrivals, IRecording recording, HashSet<int> wanted)
    {
        double? end = null;
        var hasSignal = wanted.Any(stream => !recording.Streams[stream].IsMarkers());
        foreach (var arrival in arrivals.Where(arrival => wanted.Contains(arrival.Stream)))
        {
            if (seconds is null || arrival is not { Kind: ArrivalKind.Samples, Block: var block })
            {
                yield return arrival;
                continue;
            }

            var (isClock, count) = (!hasSignal || !recording.Streams[arrival.Stream].IsMarkers(), block.Count);
            end ??= isClock && double.IsFinite(block.TimeOf(0)) ? block.TimeOf(0) + seconds : null;
            if (isClock && block.TimeOf(0) > end + Straggle)
                yield break;
            while (count > 0 && block.TimeOf(count - 1) >= end)
                count--;
            if (count > 0)
                yield return new(arrival.Kind, arrival.Stream, arrival.Position, block.Take(count));
        }
    }

    private sealed class Source(SourcePort port, List<int> streams)
    {
        private int? _open;

        public SourcePort Port => port;

        public HashSet<int> Streams { get; } = [.. streams];

        /// <summary>How much signal it has been given.</summary>
        public double Seconds { get; private set; }

        public void Take(in Arrival arrival, IRecording recording)
        {
            if (!Streams.Contains(arrival.Stream))
                return;
            if (arrival.Kind == ArrivalKind.Closed || _open != arrival.Stream)
                Close();
            if (arrival.Kind != ArrivalKind.Closed && _open is null)
                port.Open(recording.Streams[(_open = arrival.Stream).Value]);
            if (arrival.Kind != ArrivalKind.Samples)
                return;
            port.Send(arrival.Block);
            Seconds += recording.Streams[arrival.Stream].Rate is > 0 and var rate ? arrival.Block.Count / rate : 0;
        }

        public void Close()
        {
            if (_open is not null)
                port.Close();
            _open = null;
        }
    }
}
