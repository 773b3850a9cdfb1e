namespace StreamAverager.Boxes;

/// <summary>The first stretch of a signal's electrodes, filtered from 1 to 30 Hz and thinned, for finding blinks in.</summary>
internal sealed class Calibration
{
    private const double ThinnedRate = 100, LowEdge = 1, HighEdge = 30;

    // No blink is this large, and one such swing would outweigh them all.
    private const double WildMicrovolts = 1500;

    // A channel that was unfit for more of the time is left out. For the others, the samples are.
    private const double MostUnfit = 0.1;

    private readonly SectionFilter _filter;
    private readonly double[] _row, _sums, _kept;
    private readonly long[] _counts;
    private readonly long _wanted;
    private readonly int _stride;
    private readonly double _rate;
    private long _seen;

    public Calibration(int channels, double rate, double seconds)
    {
        (_rate, _stride, _wanted) = (rate, Math.Max((int)(rate / ThinnedRate), 1), (long)Math.Ceiling(seconds * rate));
        (_filter, _row, _sums, _counts) = (new(BandAt(rate), channels), new double[channels], new double[channels], new long[channels]);
        _kept = new double[((_wanted / _stride) + 1) * channels];
    }

    public bool IsComplete => _seen == _wanted;

    public double Seconds => _seen / _rate;

    /// <summary>An empty one of the same kind.</summary>
    public Calibration Fresh() => new(_row.Length, _rate, _wanted / _rate);

    public void Restart() => _filter.Restart();

    /// <summary>Whether enough electrodes were working, one of them near the eyes. If not, the cap may still have been going on.</summary>
    public bool HadSignal(int[] nearEyes) =>
        _counts.Count(Worked) >= BlinkFit.FewestChannels && nearEyes.Any(channel => Worked(_counts[channel]));

    public void Add(ReadOnlySpan<double> sample, ReadOnlySpan<bool> usable)
    {
        for (var i = 0; i < _row.Length; i++)
            (_row[i], _sums[i], _counts[i]) = usable[i]
                ? (sample[i], _sums[i] + sample[i], _counts[i] + 1)
                : (double.NaN, _sums[i], _counts[i]);
        _filter.Apply(_row, _row);
        if (_seen++ % _stride == 0)
            _row.CopyTo(_kept, (_seen - 1) / _stride * _row.Length);
    }

    /// <summary>A search of what has come so far, which may run on another thread while more is added.</summary>
    public Func<BlinkFit> Search(int[] nearEyes)
    {
        var (seconds, length) = (Seconds, (int)((_seen + _stride - 1) / _stride) * _row.Length);
        double[] levels = [.. _sums.Zip(_counts, (sum, count) => sum / Math.Max(count, 1))];
        return () =>
        {
            var (channels, waves) = Prepare(_kept[..length]);
            return BlinkFit.Of(channels, waves, _rate / _stride, nearEyes, levels) with { Seconds = seconds };
        };
    }

    private static Biquad[] BandAt(double rate) =>
        [.. Biquad.HighPass(LowEdge / rate, order: 2), .. rate > 2.5 * HighEdge ? Biquad.LowPass(HighEdge / rate, order: 2) : []];

    private bool Worked(long usableSamples) => usableSamples >= (1 - MostUnfit) * _seen;

    /// <summary>The channels that are fit to use, each as a wave of the samples in which all of them are.</summary>
    private (int[] Channels, double[][] Waves) Prepare(double[] samples)
    {
        // Forwards alone, the filter would give each blink a long trough, which is less unlike EEG.
        new SectionFilter(BandAt(_rate / _stride), _row.Length).Apply(samples, samples, backwards: true);

        var rows = samples.Chunk(_row.Length).ToList();
        int[] channels = [.. Enumerable.Range(0, _row.Length).Where(channel =>
            rows.Count(row => !IsFit(row[channel])) <= MostUnfit * rows.Count && rows.Exists(row => Math.Abs(row[channel]) > 1e-6))];
        rows.RemoveAll(row => !Array.TrueForAll(channels, channel => IsFit(row[channel])));
        return (channels, Array.ConvertAll(channels, channel => rows.Select(row => row[channel]).ToArray()));

        static bool IsFit(double value) => Math.Abs(value) < WildMicrovolts;
    }
}
