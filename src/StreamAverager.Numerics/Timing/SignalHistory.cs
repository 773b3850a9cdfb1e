namespace StreamAverager.Numerics;

/// <summary>
/// A ring of the newest samples with their rising stamps. Samples are numbered from the first ever added. Not thread-safe.
/// </summary>
public sealed class SignalHistory(int channels, int capacity)
{
    private readonly double[] _values = new double[channels * capacity];
    private readonly double[] _stamps = new double[capacity];
    private readonly int[] _segments = new int[capacity];
    private int _segment;

    /// <summary>The oldest sample still held.</summary>
    public long Start { get; private set; }

    /// <summary>The number that the next sample will get.</summary>
    public long End { get; private set; }

    /// <summary>Whether it holds no sample.</summary>
    public bool IsEmpty => Start == End;

    /// <summary>The stamp of a sample that it holds.</summary>
    public double StampOf(long sample) => _stamps[sample % capacity];

    /// <summary>Whether no break lies between two held samples.</summary>
    public bool IsUnbroken(long first, long last) => _segments[first % capacity] == _segments[last % capacity];

    /// <summary>Notes that the next sample, stamped <paramref name="resumesAt"/>, does not follow on from the last.</summary>
    public void Break(double resumesAt)
    {
        _segment++;
        // If time went back, a marker must not find the samples that had its stamp the first time round.
        End = FirstAtOrAfter(resumesAt);
    }

    /// <summary>Takes time-major samples, in place of the oldest if it is full.</summary>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> stamps)
    {
        while (!stamps.IsEmpty)
        {
            var at = (int)(End % capacity);
            var count = Math.Min(stamps.Length, capacity - at);
            values[..(count * channels)].CopyTo(_values.AsSpan(at * channels));
            stamps[..count].CopyTo(_stamps.AsSpan(at));
            _segments.AsSpan(at, count).Fill(_segment);
            End += count;
            values = values[(count * channels)..];
            stamps = stamps[count..];
        }

        Start = Math.Max(Start, End - capacity);
    }

    /// <summary>The first held sample stamped at or after a time, or <see cref="End"/> if there is none yet.</summary>
    public long FirstAtOrAfter(double time)
    {
        var (low, high) = (Start, End);
        while (low < high)
        {
            var middle = low + ((high - low) / 2);
            (low, high) = StampOf(middle) < time ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>Fills <paramref name="destination"/> with the samples from <paramref name="first"/> on.</summary>
    public void CopyTo(long first, Span<double> destination)
    {
        var source = _values.AsSpan((int)(first % capacity) * channels);
        var beforeWrap = Math.Min(source.Length, destination.Length);
        source[..beforeWrap].CopyTo(destination);
        _values.AsSpan(0, destination.Length - beforeWrap).CopyTo(destination[beforeWrap..]);
    }
}
