namespace StreamAverager.Numerics;

/// <summary>A least-squares line through an unbroken run of stamps against sample number, in which old stamps fade.</summary>
internal sealed class StampLine(double rate)
{
    // Long enough to average out transport jitter, short enough to follow a crystal as it warms up.
    private const double MemorySeconds = 30;

    private readonly double _keep = Math.Exp(-1 / Math.Max(MemorySeconds * rate, 30));

    // The expected period counts for as much as a second of samples, or the first burst alone would set the slope.
    private readonly double _priorWeight = Math.Pow(Math.Max(rate, 10), 3) / 12;

    private double _expectedPeriod = 1 / rate;
    private double _origin, _weight, _meanIndex, _meanTime, _indexSpread, _covariance;

    public long Count { get; private set; }

    /// <summary>Whether every stamp so far lay on the line.</summary>
    public bool IsExact { get; private set; } = true;

    public double Period { get; private set; } = 1 / rate;

    /// <summary>The stamp expected of the next sample but <paramref name="skip"/>.</summary>
    public double Predict(int skip = 0) => _origin + (_meanTime + ((Count + skip - _meanIndex) * Period));

    public void Restart()
    {
        // A gap does not change the crystal, and a declared rate may be off by some percent.
        if (Count > rate && Math.Abs((Period * rate) - 1) < 0.1)
            _expectedPeriod = Period;
        (Count, IsExact, Period) = (0, true, _expectedPeriod);
        _weight = _meanIndex = _meanTime = _indexSpread = _covariance = 0;
    }

    public void MarkInexact() => IsExact = false;

    public void Add(double stamp)
    {
        if (Count == 0)
            _origin = stamp;
        else if (Count > 1 && Math.Abs(stamp - Predict()) > (1e-3 / rate) + (1e-15 * Math.Abs(stamp)))
            IsExact = false;

        var time = stamp - _origin;
        var fromMean = Count++ - _meanIndex;
        _weight = (_keep * _weight) + 1;
        _meanIndex += fromMean / _weight;
        _meanTime += (time - _meanTime) / _weight;
        _indexSpread = (_keep * _indexSpread) + (fromMean * (Count - 1 - _meanIndex));
        _covariance = (_keep * _covariance) + (fromMean * (time - _meanTime));

        var prior = IsExact && Count > 1 ? 0 : _priorWeight;
        Period = (_covariance + (prior * _expectedPeriod)) / (_indexSpread + prior);
    }
}
