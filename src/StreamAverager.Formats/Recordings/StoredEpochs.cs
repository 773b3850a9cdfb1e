namespace StreamAverager.Formats;

/// <summary>
/// A file's epochs as the segments of a signal. An epoch is cut at a marker on the signal, so where the stored window does not reach time
/// zero, NaN fills the stretch between.
/// </summary>
internal sealed class StoredEpochs : ISampleStore
{
    private const int MostFilled = 1 << 16;

    private readonly ISampleStore _stored;
    private readonly int _channels, _length, _before, _segment;
    private readonly double _zero;

    /// <param name="stored">The epochs back to back.</param>
    /// <param name="channels">The values in a sample.</param>
    /// <param name="length">The samples in an epoch.</param>
    /// <param name="start">The samples from time zero to an epoch's first.</param>
    public StoredEpochs(ISampleStore stored, int channels, int length, double start)
    {
        var first = Math.Round(start);
        if (!(first <= MostFilled && first + length > -MostFilled))
            throw new InvalidDataException("its epochs lie too far from time zero");
        (_stored, _channels, _length, _before, _zero) = (stored, channels, length, (int)Math.Max(first, 0), Math.Max(-first, 0));
        _segment = (int)Math.Max(_before + length, _zero + 1);
    }

    /// <summary>How many whole epochs there are.</summary>
    public long Count => _stored.Samples / _length;

    public long Samples => Count * _segment;

    /// <summary>A marker at each epoch's time zero, and a seam after each.</summary>
    public Timeline TimelineOf(double rate, Func<int, string> code)
    {
        var timeline = new Timeline(rate);
        for (var epoch = 0; epoch < Count; epoch++)
        {
            timeline.Pause((long)epoch * _segment);
            timeline.Mark(((long)epoch * _segment) + _zero, code(epoch));
        }

        return timeline;
    }

    public void Read(long first, Span<double> rows)
    {
        while (!rows.IsEmpty)
        {
            var (epoch, at) = Math.DivRem(first, _segment);
            var end = at < _before ? _before : at < _before + _length ? _before + _length : _segment;
            var count = (int)Math.Min(end - at, rows.Length / _channels);
            if (at >= _before && at < _before + _length)
                _stored.Read((epoch * _length) + at - _before, rows[..(count * _channels)]);
            else
                rows[..(count * _channels)].Fill(double.NaN);
            rows = rows[(count * _channels)..];
            first += count;
        }
    }

    public void Dispose() => _stored.Dispose();
}
