using System.Numerics.Tensors;

namespace StreamAverager.Numerics;

/// <summary>The score of the average of all waves so far, with its standardized measurement error (SME). Not thread-safe.</summary>
public sealed class RunningScore
{
    private readonly WaveMeasure _measure;
    private readonly Averager _average;
    private readonly OnlineBootstrap? _bootstrap;
    private readonly double[] _replicate = [], _scores = [];

    /// <summary>Scores waves of a length. The replicates and the seed serve a measure with no analytic SME.</summary>
    public RunningScore(WaveMeasure measure, int length, int replicates, int seed)
    {
        _measure = measure;
        // The mean amplitude of an average is the average of the mean amplitudes, so it needs neither the waves nor a bootstrap.
        if (measure.Kind == MeasureKind.MeanAmplitude)
        {
            _average = Averager.Create(AverageMode.Cumulative, length: 1, count: 1, withSpread: true);
            return;
        }

        _bootstrap = new OnlineBootstrap(length, replicates, seed);
        _average = new WeightedAverager(AverageMode.Cumulative, length, count: 1, _bootstrap);
        (_replicate, _scores) = (new double[length], new double[replicates]);
    }

    /// <summary>The waves so far.</summary>
    public long Count => _average.Count;

    /// <summary>The measure of their mean; NaN without any.</summary>
    public double Score { get; private set; } = double.NaN;

    /// <summary>NaN below two waves, and where the score is undefined.</summary>
    public double Sme { get; private set; } = double.NaN;

    /// <summary>Whether the score is that of a peak on the window's edge.</summary>
    public bool IsOnEdge => Count > 0 && _measure.IsOnEdge(_average.Mean);

    /// <summary>How much the signal varies: between the waves for a mean amplitude, and otherwise along their mean.</summary>
    public double Variation => _bootstrap is null ? Sme : TensorPrimitives.Max(_average.Mean) - TensorPrimitives.Min(_average.Mean);

    /// <summary>Takes one epoch's wave.</summary>
    public void Add(ReadOnlySpan<double> wave)
    {
        _average.Add(_bootstrap is null ? [_measure.Of(wave)] : wave);
        Rescore();
    }

    /// <summary>How many more waves would bring the SME down to a target, if it falls with the root of their number.</summary>
    public double NeededFor(double target) =>
        Sme <= target ? 0 : Math.Max(Math.Ceiling(Count * (Sme / target) * (Sme / target)) - Count, 1);

    /// <summary>Forgets the waves so far.</summary>
    public void Reset()
    {
        _average.Reset();
        Rescore();
    }

    /// <summary>Writes its state.</summary>
    public void Save(BinaryWriter writer) => _average.Save(writer);

    /// <summary>Reads what <see cref="Save"/> wrote.</summary>
    public void Restore(BinaryReader reader)
    {
        _average.Restore(reader);
        Rescore();
    }

    private void Rescore()
    {
        Score = Count == 0 ? double.NaN : _measure.Of(_average.Mean);
        Sme = Count < 2 || double.IsNaN(Score) ? double.NaN
            : _bootstrap is null ? MeanAmplitude.Sme(_average.Spread[0], Count)
            : BootstrapSme(_bootstrap);
    }

    private double BootstrapSme(OnlineBootstrap bootstrap)
    {
        var scored = 0;
        for (var replicate = 0; replicate < bootstrap.Replicates; replicate++)
        {
            if (bootstrap.TryCopy(replicate, _replicate) && _measure.Of(_replicate) is not double.NaN and var score)
                _scores[scored++] = score;
        }

        // The few replicates that have an area may agree by chance.
        return scored <= bootstrap.Replicates / 2
            ? double.NaN
            : TensorPrimitives.StdDev<double>(_scores.AsSpan(0, scored)) * Math.Sqrt(scored / (scored - 1.0));
    }
}
