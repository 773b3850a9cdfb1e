using StreamAverager.Formats;
using StreamAverager.Numerics;

namespace StreamAverager.Graph;

/// <summary>Watches the electrodes of a source's signal, reports each change of state, and remembers when each was dead or noisy.</summary>
internal sealed class ChannelWatch
{
    // Anything slower is not EEG.
    private const double LeastRate = 50;

    private readonly Node _source;
    private readonly ChannelMeter _meter;
    private readonly Electrode[] _electrodes;
    private readonly double[] _variances;
    private readonly int _channels;
    private readonly double _rate;
    private double _windowStart, _newest = double.NaN;
    private long _samples;

    public ChannelWatch(Node source, SignalLayout layout)
    {
        (_source, _channels, _rate, _meter) = (source, layout.Channels.Count, layout.Rate, new(layout.Channels.Count, layout.Rate));
        _electrodes = [.. layout.Channels.Index()
            .Where(channel => channel.Item.IsElectrode() && layout.Rate >= LeastRate)
            .Select(channel => new Electrode(channel.Index, channel.Item.Label))];
        _variances = new double[_electrodes.Length];
    }

    public IReadOnlyList<Electrode> Electrodes => _electrodes;

    public void Add(in SignalBlock block)
    {
        if (block.AfterBreak)
            _meter.Clear();
        if (Rewind.IsBetween(_newest, block.Stamps[0]))
            Array.ForEach(_electrodes, electrode => electrode.Forget());
        _newest = block.Stamps[^1];

        for (var taken = 0; taken < block.Stamps.Length && _electrodes.Length > 0;)
        {
            var count = Math.Min(block.Stamps.Length - taken, _meter.Room);
            _windowStart = _meter.IsEmpty ? block.Stamps[taken] : _windowStart;
            _meter.Add(block.Values.Slice(taken * _channels, count * _channels));
            (taken, _samples) = (taken + count, _samples + count);
            if (_meter.Room == 0)
                Judge(block.Stamps[taken - 1]);
        }
    }

    private static string Advice(ChannelState state) => state switch
    {
        ChannelState.Flat => "Check the lead and the plug",
        ChannelState.Railed => "The amplifier is at its limit. Check the contact with the skin",
        ChannelState.Mains => "That is hum at 50 or 60 Hz. Check the contact with the skin, and move power cables away",
        _ => "Check the contact with the skin",
    };

    private void Judge(double now)
    {
        var alive = 0;
        foreach (var electrode in _electrodes)
        {
            if (_meter.Read(electrode.Index) is var reading && !ChannelVerdict.IsDead(reading))
                _variances[alive++] = reading.Variance;
        }

        var typical = alive > 0 ? Quantile.Of(_variances.AsSpan(0, alive), 0.5) : 0;
        var hasChanged = false;
        foreach (var electrode in _electrodes)
            hasChanged |= electrode.Add(_meter.Read(electrode.Index), typical, _windowStart, now);
        _meter.Clear();
        if (hasChanged)
            Report();
    }

    private void Report()
    {
        foreach (var group in _electrodes.Where(electrode => electrode.HasChanged).GroupBy(electrode => electrode.State))
        {
            var names = Spelling.List(group.Select(electrode => electrode.Label)) + (group.Count() == 1 ? " is" : " are");
            var state = group.Key switch
            {
                ChannelState.Good => "good again",
                ChannelState.Mains => "mostly mains",
                var fault =>
                Spelling.Snake(fault)
            };
            _source.Note(Invariant($"{names} {state}, {_samples / _rate:0.0} s into the signal."));
            if (group.Key == ChannelState.Good)
                _source.Log.Information("{Electrodes:l} {State:l}", names, state);
            else
                _source.Log.Warning("{Electrodes:l} {State:l}. {Advice:l}", names, state, Advice(group.Key));
        }
    }
}
