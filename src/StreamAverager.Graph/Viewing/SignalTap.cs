using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>Keeps the last seconds of one box's signal, from when someone asks for them until nobody does any more.</summary>
internal sealed class SignalTap : Tap
{
    private const int MarkersKept = 500;

    private readonly Node _node;
    private readonly IReadOnlyList<Node> _pipeline;
    private readonly Interest _interest = new();
    private readonly Ring<Marker> _markers = new(MarkersKept);
    private Envelope? _envelope;
    private long _rewound = long.MinValue;

    public SignalTap(Node node, IReadOnlyList<Node> pipeline)
    {
        (_node, _pipeline) = (node, pipeline);
        node.Taps.Add(this);

        // Where a box cuts epochs, it knows the markers better.
        foreach (var source in Histories().Any() ? [] : pipeline.Where(other => other != node && other.Box is ISeesCodes))
            source.Taps.Add(this);
    }

    public Node Node => _node;

    public override void Hear(Node node, in SignalBlock block)
    {
        if (node != _node || _envelope is null)
            return;
        if (Rewind.IsBetween(_envelope.Newest, block.Stamps[0]))
            _rewound = node.Context.Clock.GetTimestamp();
        if (!_interest.IsAlive(node.Context.Clock))
            _envelope = null;
        else if (!ReferenceEquals(_envelope.Layout, node.Layout))
            _envelope = new Envelope((SignalLayout)node.Layout!);
        _envelope?.Add(block);
    }

    public override void Hear(Node node, in Marker marker)
    {
        if (_envelope is not null)
            _markers.Add(marker);
    }

    /// <summary>Null while the box has no layout.</summary>
    public SignalLook? Look(double seconds, int columns)
    {
        if (_node.Layout is not SignalLayout layout)
            return null;
        _interest.Renew(_node.Context.Clock);
        if (!ReferenceEquals(_envelope?.Layout, layout))
            _envelope = Recall(layout);

        var (from, to) = (_envelope!.Newest - seconds, _envelope.Newest);
        var markers = Histories().SelectMany(history => history.Markers(settledAfter: _rewound))
            .Concat(_markers.Select(marker => new TrialLook(marker.Time, marker.Code, Fate: null)))
            .Where(marker => Math.Max(marker.Time, marker.End ?? marker.Time) >= from && marker.Time <= to)
            .OrderBy(marker => marker.Time)
            .GroupBy(marker => (marker.Time, marker.Code))
            .SelectMany(same => same.Any(marker => marker.Condition is not null) ? same.Where(m => m.Condition is not null) : same.Take(1));
        return _envelope.Look(_node.Name, seconds, columns) with { Markers = [.. markers.TakeLast(MarkersKept)] };
    }

    private IEnumerable<TrialHistory> Histories() =>
        _pipeline.Where(cutter => cutter.Origin == _node.Origin).SelectMany(cutter => TrialHistory.From(cutter).Take(1));

    // A box that cuts this signal has its recent past anyway, so the first look need not be empty.
    private Envelope Recall(SignalLayout layout)
    {
        var envelope = new Envelope(layout);
        var cutters = _pipeline.Where(reader => reader is { Failure: null, Inputs: [var input, ..] } && input.From == _node);
        if (cutters.Select(reader => (reader.Box as ICutsEpochs)?.History).OfType<SignalHistory>().FirstOrDefault() is not { } history)
            return envelope;

        var row = new double[layout.Channels.Count];
        var first = Math.Max(history.Start, history.End - (long)(SignalLook.MostSeconds * layout.Rate));
        for (var sample = first; sample < history.End; sample++)
        {
            history.CopyTo(sample, row);
            envelope.Add(new SignalBlock(row, [history.StampOf(sample)], sample > first && !history.IsUnbroken(sample - 1, sample)));
        }

        return envelope;
    }
}
