namespace StreamAverager.Boxes;

/// <summary>
/// The reset markers that have come. A reset takes effect by its stamp and not on arrival, because the epochs of earlier markers may
/// still be waiting for their samples.
/// </summary>
internal sealed class ResetSchedule(IReadOnlyList<string> codes)
{
    private readonly CodePattern _codes = new(codes);
    private readonly PriorityQueue<double, double> _times = new();

    public static IEnumerable<Problem> Problems(IReadOnlyList<string>? codes) =>
        codes is null ? [] : CodePattern.Problems(codes, "reset_on");

    public void Offer(in Marker marker)
    {
        if (marker.IsAfterRewind)
            NoteBreak();
        if (_codes.Matches(marker.Code) && double.IsFinite(marker.Time) && _times.Count < Limits.WaitingMarkers)
            _times.Enqueue(marker.Time, marker.Time);
    }

    /// <summary>Time starts again, so a reset that has not taken effect comes before whatever follows.</summary>
    public void NoteBreak()
    {
        if (_times.Count > 0)
            MakeDue();
    }

    /// <summary>Starts a box and those after it again, if a reset comes before this epoch.</summary>
    public void Apply(in Matrix epoch, BoxHost host)
    {
        var before = _times.Count;
        while (_times.TryPeek(out var next, out _) && next <= epoch.Time)
            _times.Dequeue();
        if (_times.Count == before)
            return;

        host.Log.Information("The averages start again at a reset marker");
        host.ResetBefore(epoch);
    }

    public void Save(BinaryWriter writer) => writer.Write(_times.Count > 0);

    public void Restore(BinaryReader reader)
    {
        if (reader.ReadBoolean())
            MakeDue();
    }

    // Every epoch after a restart is later than a reset from before it, even if the clock has started again.
    private void MakeDue()
    {
        _times.Clear();
        _times.Enqueue(double.NegativeInfinity, double.NegativeInfinity);
    }
}
