namespace StreamAverager.Boxes;

/// <summary>How a channel's values move.</summary>
internal enum Motion { Still, Steps, Counts, Lively }

/// <summary>What the first seconds of a signal show of each channel.</summary>
internal sealed class ChannelSurvey(int channels, double rate, int seconds)
{
    private readonly Track[] _tracks = [.. Enumerable.Range(0, channels).Select(_ => new Track())];
    private readonly long _second = Math.Max(Samples.In(1, rate), 1);
    private long _samples;

    public bool IsComplete => _samples >= seconds * _second;

    public void Add(ReadOnlySpan<double> values)
    {
        for (var start = 0; start < values.Length && !IsComplete; start += channels)
        {
            var endsSecond = ++_samples % _second == 0;
            for (var channel = 0; channel < channels; channel++)
                _tracks[channel].Add(values[start + channel], endsSecond);
        }
    }

    public Motion MotionOf(int channel) => _tracks[channel] switch
    {
        { Changes: 0 } => Motion.Still,
        { Changes: >= 8 } track when track.Rises >= 0.9 * track.Changes => Motion.Counts,
        var track => track.Changes < 0.2 * _samples ? Motion.Steps : Motion.Lively,
    };

    /// <summary>What a channel spans in a typical second, which one wild value does not change.</summary>
    public double SwingOf(int channel) => _tracks[channel] is { Swings: [] } young ? young.Swing : Median(_tracks[channel].Swings);

    /// <summary>The lower of the middle two; NaN of none.</summary>
    public static double Median(IEnumerable<double> values) =>
        values.Order().ToList() is [_, ..] all ? all[(all.Count - 1) / 2] : double.NaN;

    private sealed class Track
    {
        private double _previous = double.NaN, _low = double.PositiveInfinity, _high = double.NegativeInfinity;

        public long Changes { get; private set; }

        public long Rises { get; private set; }

        public List<double> Swings { get; } = [];

        public double Swing => Math.Max(_high - _low, 0);

        public void Add(double value, bool endsSecond)
        {
            if (double.IsFinite(value))
            {
                (Changes, Rises) = (Changes + (value > _previous || value < _previous ? 1 : 0), Rises + (value > _previous ? 1 : 0));
                (_previous, _low, _high) = (value, Math.Min(_low, value), Math.Max(_high, value));
            }

            if (!endsSecond)
                return;
            Swings.Add(Swing);
            (_low, _high) = (double.PositiveInfinity, double.NegativeInfinity);
        }
    }
}
