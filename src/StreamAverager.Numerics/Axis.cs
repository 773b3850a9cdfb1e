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

    /// <summary>Power and coherence at each frequency and time, as a <see cref="MapGrid"/> lays them out.</summary>
    TimeFrequency,
}

/// <summary>The rows of a matrix: times, frequencies, named features or the points of time-frequency maps.</summary>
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

    /// <summary>The frequencies and times of maps; null for the other kinds.</summary>
    public MapGrid? Grid { get; private init; }

    /// <summary>The number of rows.</summary>
    public int Count => Points.Count;

    /// <summary>The name of the axis as a column or channel.</summary>
    public string Name => Kind == AxisKind.TimeFrequency ? "time-frequency" : Kind.ToString().ToLowerInvariant();

    /// <summary>The unit of the points.</summary>
    public string Unit => Kind switch { AxisKind.Feature => "", AxisKind.Frequency => "hertz", _ => "seconds" };

    /// <summary>Evenly spaced times, starting <paramref name="first"/> samples from time zero.</summary>
    public static Axis OfTime(int first, int count, double rate) => OfTime(Enumerable.Range(first, count).Select(i => i / rate), rate);

    /// <summary>Times in seconds, sampled at <paramref name="rate"/>.</summary>
    public static Axis OfTime(IEnumerable<double> seconds, double rate) => new(AxisKind.Time, seconds) { Rate = rate };

    /// <summary>Frequencies in hertz.</summary>
    public static Axis OfFrequency(IEnumerable<double> hertz) => new(AxisKind.Frequency, hertz);

    /// <summary>Named features.</summary>
    public static Axis OfFeatures(IReadOnlyList<string> labels) =>
        new(AxisKind.Feature, labels.Select((_, i) => (double)i)) { Labels = [.. labels] };

    /// <summary>Time-frequency maps. The point of each row is its time.</summary>
    public static Axis OfMaps(MapGrid grid) => new(
        AxisKind.TimeFrequency,
        grid.Frequencies.SelectMany(_ => grid.Times.Points).SelectMany(time => Enumerable.Repeat(time, MapGrid.Measures)))
    { Grid = grid };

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
    public override string ToString() => Kind switch
    {
        AxisKind.Feature => Invariant($"{Count} features"),
        AxisKind.TimeFrequency => Grid!.ToString(),
        _ => Invariant($"{Points[0]:0.####} to {Points[^1]:0.####} {(Kind == AxisKind.Time ? "s" : "Hz")}"),
    };
}
