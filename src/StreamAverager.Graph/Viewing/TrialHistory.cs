using System.Numerics.Tensors;
using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>
/// The newest trials of one account. Their fates are always noted, which is a few words each. Their samples are copied only while
/// someone looks, as they were at the box that rejected or averaged them.
/// </summary>
internal sealed class TrialHistory : Tap
{
    private const int Kept = 200, MostValues = 16 << 20, MostPoints = 600;

    private readonly Trail _trail;
    private readonly Ring<Entry> _trials = new(Kept), _unmatched = new(Kept);
    private readonly Queue<Wave> _waves = [];
    private Wave? _pending;
    private long _settled;

    private TrialHistory(Trail trail)
    {
        _trail = trail;
        trail.Settled += Note;
        foreach (var node in trail.Path.SkipLast(1))
            node.Taps.Add(this);
    }

    /// <summary>The box at which the account ends.</summary>
    public Node End => _trail.Path[^1];

    private Node Cutter => _trail.Path[0];

    private Axis? Axis => (Cutter.Layout as MatrixLayout)?.Axis;

    private TimeProvider Clock => Cutter.Context.Clock;

    /// <summary>Begins one for each account of a graph that has markers.</summary>
    public static void Attach(IEnumerable<Node> nodes)
    {
        foreach (var trail in nodes.SelectMany(node => node.Trails))
            _ = new TrialHistory(trail);
    }

    /// <summary>Those that begin at a box.</summary>
    public static IEnumerable<TrialHistory> From(Node cutter) =>
        cutter.Taps.OfType<TrialHistory>().Where(history => history.Cutter == cutter);

    // Boxes call each other depth first, so the last box that the epoch passed is the first to be heard.
    public override void Hear(Node node, in Matrix matrix)
    {
        if (_pending is not null || !node.Context.TrialInterest.IsAlive(Clock))
            return;
        if (node.Layout is not MatrixLayout layout || !ReferenceEquals(layout.Axis, Axis))
            return;

        Wave? spare = null;
        while (_waves.Count >= Math.Clamp(MostValues / layout.Length, 1, Kept))
            spare = _waves.Dequeue();
        _waves.Enqueue(_pending = spare ?? new Wave());
        _pending.Take(_settled, layout, matrix.Values);
    }

    /// <summary>The recent markers, also those that still wait.</summary>
    public IEnumerable<TrialLook> Markers(long settledAfter) => _trials.Concat(_unmatched)
        .Where(entry => entry.Settled >= settledAfter)
        .Select(entry => entry.Trial)
        .Concat(((Cutter.Box as ICutsEpochs)?.Waiting ?? [])
            .Select(each => new Trial(each.Marker.Time, each.Marker.Code, each.Condition, Outcome.Waiting, "", "")))
        .Select(Describe);

    /// <param name="channel">The label to show. If there is none such, a channel near the vertex.</param>
    /// <param name="reset">Trials count from here.</param>
    public TrialsLook Look(string? channel, ResetRecord reset)
    {
        var layouts = _trail.Path.SkipLast(1).Select(node => node.Layout).OfType<MatrixLayout>()
            .Where(layout => ReferenceEquals(layout.Axis, Axis));
        var channels = layouts.Reverse().SelectMany(layout => layout.Channels).DistinctBy(each => each.Label).ToList();
        var chosen = channels.Find(each => each.Label == channel) ?? new[] { channel, "Pz", "Cz" }
            .Select(label => channels.Find(each => each.Label.Equals(label, StringComparison.OrdinalIgnoreCase)))
            .FirstOrDefault(found => found is not null) ?? channels.FirstOrDefault();

        var account = reset.CountedSince(End.Host.Account);
        var count = account.Count(Outcome.Arrived) + account.Count(Outcome.Rejected) + account.Count(Outcome.Dropped);
        var entries = _trials.TakeLast((int)Math.Min(count, Kept)).ToList();
        var stride = ((Axis?.Count ?? 1) + MostPoints - 1) / MostPoints;
        var waves = _waves.Where(wave => ReferenceEquals(wave.Layout.Axis, Axis)).ToDictionary(wave => wave.Trial);
        return new TrialsLook(
            End.Name,
            [.. channels.Select(each => each.Label)],
            chosen,
            [.. Axis?.Points.Where((_, row) => row % stride == 0) ?? []],
            [.. entries.Select((entry, i) => Describe(entry.Trial) with
            {
                Number = count - entries.Count + i + 1,
                Values = waves.GetValueOrDefault(entry.Serial)?.Column(chosen?.Label, stride),
            })],
            [.. _trail.Path.SelectMany(node => (node.Box as IHasLimits)?.Limits ?? [], (node, limit) => (node.Name, limit))],
            entries is [.., var last] ? Clock.GetElapsedTime(last.Settled).TotalSeconds : null);
    }

    private static string? OrNull(string text) => text is "" ? null : text;

    private TrialLook Describe(Trial trial) => new(trial.Time, trial.Code, trial.FateWord)
    {
        Condition = OrNull(trial.Condition),
        Reason = OrNull(trial.Reason),
        Channel = OrNull(trial.Channel),
        Start = trial.Condition is "" ? null : trial.Time + Axis?.Points[0],
        End = trial.Condition is "" ? null : trial.Time + Axis?.Points[^1],
    };

    private void Note(Trial trial)
    {
        if (trial.Fate != Outcome.Waiting)
            (trial.Fate == Outcome.Unmatched ? _unmatched : _trials).Add(new Entry(_settled, trial, Clock.GetTimestamp()));
        (_settled, _pending) = (_settled + 1, null);
    }

    private readonly record struct Entry(long Serial, Trial Trial, long Settled);

    /// <summary>The samples of one trial, in memory that a later one takes over.</summary>
    private sealed class Wave
    {
        private float[] _values = [];

        public long Trial { get; private set; }

        public MatrixLayout Layout { get; private set; } = null!;

        public void Take(long trial, MatrixLayout layout, ReadOnlySpan<double> values)
        {
            (Trial, Layout) = (trial, layout);
            _values = _values.Length < values.Length ? new float[values.Length] : _values;
            TensorPrimitives.ConvertTruncating<double, float>(values, _values);
        }

        /// <summary>Of each few rows, the value furthest from zero, so that a spike stays visible. Null without that channel.</summary>
        public float[]? Column(string? label, int stride)
        {
            var (channel, width) = (Layout.Labels.TakeWhile(other => other != label).Count(), Layout.Channels.Count);
            if (channel == width)
                return null;
            var column = new float[(Layout.Axis.Count + stride - 1) / stride];
            for (var row = 0; row < Layout.Axis.Count; row++)
                column[row / stride] = MathF.MaxMagnitude(column[row / stride], _values[(row * width) + channel]);
            return column;
        }
    }
}
