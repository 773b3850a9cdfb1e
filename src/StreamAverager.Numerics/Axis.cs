namespace StreamAverager.Numerics;

/// <summary>What the rows of a matrix stand for.</summary>
public enum AxisKind
{
    /// <summary>Seconds, as in an epoch.</summary>
    Time,

    /// <summary>Hertz, as in a spectrum.</summary>
    Frequency,

    /// <summary>Named quantities, as in a feature vector.</summary>
    Feature,
}

/// <summary>The rows of a matrix: times, frequencies or named features.</summary>
public sealed class Axis
{
    private Axis(AxisKind kind, IEnumerable<double> points) => (Kind, Points) = (kind, [.. points]);

    /// <summary>What the rows stand for.</summary>
    public AxisKind Kind { get; }

    /// <summary>Each row's time or frequency; for features, its index.</summary>
    public IReadOnlyList<double> Points { get; }

    /// <summary>Each feature's name; empty for the other kinds.</summary>
    public IReadOnlyList<string> Labels { get; private init; } = [];

    /// <summary>Samples per second of a time axis; 0 for the other kinds.</summary>
    public double Rate { get; private init; }

    /// <summary>The number of rows.</summary>
    public int Count => Points.Count;

    /// <summary>The name of the axis as a column or channel.</summary>
    public string Name => Kind.ToString().ToLowerInvariant();

    /// <summary>The unit of the points.</summary>
    public string Unit => Kind switch { AxisKind.Time => "seconds", AxisKind.Frequency => "hertz", _ => "" };

    /// <summary>Evenly spaced times, starting <paramref name="first"/> samples from time zero.</summary>
    public static Axis OfTime(int first, int count, double rate) => OfTime(Enumerable.Range(first, count).Select(i => i / rate), rate);

    /// <summary>Times in seconds, sampled at <paramref name="rate"/>.</summary>
    public static Axis OfTime(IEnumerable<double> seconds, double rate) => new(AxisKind.Time, seconds) { Rate = rate };

    /// <summary>Frequencies in hertz.</summary>
    public static Axis OfFrequency(IEnumerable<double> hertz) => new(AxisKind.Frequency, hertz);

    /// <summary>Named features.</summary>
    public static Axis OfFeatures(IReadOnlyList<string> labels) =>
        new(AxisKind.Feature, labels.Select((_, i) => (double)i)) { Labels = [.. labels] };

    /// <summary>
    /// The rows of a time axis from <paramref name="start"/> to <paramref name="end"/> seconds, both included and rounded to samples.
    /// A limit left out is the axis's own. Null if the stretch is empty or reaches outside.
    /// </summary>
    public Range? RowsBetween(double? start, double? end)
    {
        var origin = Samples.In(Points[0], Rate);
        var first = start is { } from ? Samples.In(from, Rate) - origin : 0;
        var last = end is { } to ? Samples.In(to, Rate) - origin : Count - 1;
        return Kind == AxisKind.Time && first >= 0 && first <= last && last < Count ? first..(last + 1) : null;
    }

    /// <summary>The extent of the axis in words.</summary>
    public override string ToString() => Kind == AxisKind.Feature
        ? Invariant($"{Count} features")
        : Invariant($"{Points[0]:0.####} to {Points[^1]:0.####} {(Kind == AxisKind.Time ? "s" : "Hz")}");
}
