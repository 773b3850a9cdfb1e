namespace StreamAverager.Formats;

/// <summary>The events and seams of a file that stores its samples back to back. A position counts samples from 0.</summary>
internal sealed class Timeline(double rate)
{
    private readonly List<(double Position, string Code, double Seconds)> _events = [];
    private readonly SortedDictionary<long, double> _pauses = [];

    public double Rate => rate;

    /// <summary>Whether the recording gets a stream of markers. An empty list in a file of its own may be reason enough.</summary>
    public bool HasEvents { get => field || _events.Count > 0; init; }

    /// <summary>The first sample after each seam, and the seconds that all pauses so far add up to. Ask only once all are noted.</summary>
    public List<(long Sample, double Delay)> Seams => field ??= AddUpPauses();

    /// <summary>Notes an event.</summary>
    public void Mark(double position, string code, double seconds = 0) => _events.Add((position, code, seconds > 0 ? seconds : 0));

    /// <summary>Notes an event that marks a seam. It lies on the first sample after it, or half a sample earlier.</summary>
    public void MarkSeam(double position, string code, double missing = double.NaN)
    {
        Mark(Math.Max(position, 0), code);
        Pause(Math.Ceiling(position - 0.25), missing);
    }

    /// <summary>Notes that a sample does not follow on from the one before it.</summary>
    /// <param name="sample">The first after the seam.</param>
    /// <param name="missing">How many are missing there. A second's worth, if the file does not say.</param>
    public void Pause(double sample, double missing = double.NaN)
    {
        if (sample is > 0 and < long.MaxValue)
            PauseFor((long)sample, (missing is >= 1 and <= int.MaxValue ? Math.Round(missing) : Math.Ceiling(rate)) / rate);
    }

    /// <summary>The same for a pause that a clock has measured, which need not be whole samples.</summary>
    public void PauseFor(long sample, double seconds) => _pauses[sample] = seconds;

    /// <summary>The seconds from the first sample to a position, which lies on the side of a seam that it is nearer to.</summary>
    public double TimeOf(double position)
    {
        var after = ~Seams.BinarySearch(((long)Math.Floor(position + 0.5), double.PositiveInfinity));
        return (position / rate) + (after > 0 ? Seams[after - 1].Delay : 0);
    }

    /// <summary>The events in order of time, without those that lie outside the samples.</summary>
    public List<RecordedEvent> Events(long samples, string path, ReadReport report)
    {
        var inside = _events.FindAll(noted => noted.Position + (noted.Seconds * rate) >= -1 && noted.Position <= samples);
        if (_events.Count - inside.Count is > 0 and var outside)
            report.Warn(Invariant($"{path}: {outside} events lie outside the samples, and are left out. The file may be cut short."));
        return [.. inside.OrderBy(noted => noted.Position).Select(noted =>
            new RecordedEvent(TimeOf(noted.Position), noted.Code, noted.Seconds))];
    }

    private List<(long, double)> AddUpPauses()
    {
        var delay = 0.0;
        return [.. _pauses.Select(pause => (pause.Key, delay += pause.Value))];
    }
}
