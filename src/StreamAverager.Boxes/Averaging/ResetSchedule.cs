namespace StreamAverager.Boxes;

/// <summary>
/// The reset markers that have come. A reset takes effect by its stamp and not on arrival, because the epochs of earlier markers may
/// still be waiting for their samples.
/// </summary>
internal sealed class ResetSchedule(IReadOnlyList<string> codes)
{
    private readonly CodePattern _codes = new(codes);
    private readonly Queue<double> _times = new();

    public void Offer(in Marker marker)
    {
        if (_codes.Matches(marker.Code) && double.IsFinite(marker.Time) && _times.Count < Limits.WaitingMarkers)
            _times.Enqueue(marker.Time);
    }

    /// <summary>Whether a reset comes before an epoch at this time.</summary>
    public bool TakeDue(double time)
    {
        var before = _times.Count;
        while (_times.TryPeek(out var next) && next <= time)
            _times.Dequeue();
        return _times.Count < before;
    }

    public void Save(BinaryWriter writer) => writer.Write(_times.Count > 0);

    // Every epoch after a restart is later than a reset from before it, even if the clock has started again.
    public void Restore(BinaryReader reader)
    {
        if (reader.ReadBoolean())
            _times.Enqueue(double.NegativeInfinity);
    }
}
