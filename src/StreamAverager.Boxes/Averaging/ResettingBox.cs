namespace StreamAverager.Boxes;

/// <summary>
/// A box that starts again at the markers of its <c>reset_on</c>. A reset takes effect by its stamp and not on arrival, because the
/// epochs of earlier markers may still be waiting for their samples.
/// </summary>
internal abstract class ResettingBox(IReadOnlyList<string>? codes) : Box
{
    private readonly CodePattern _codes = new(codes ?? []);
    private readonly PriorityQueue<double, double> _times = new();

    public static IEnumerable<Problem> Problems(IReadOnlyList<string>? codes) =>
        codes is null ? [] : CodePattern.Problems(codes, "reset_on");

    public sealed override void OnMarker(in Marker marker)
    {
        if (marker.IsAfterRewind)
            OnNextRecording();
        if (_codes.Matches(marker.Code) && double.IsFinite(marker.Time) && _times.Count < Limits.WaitingMarkers)
            _times.Enqueue(marker.Time, marker.Time);
    }

    /// <summary>Time starts again, so a reset that has not taken effect comes before whatever follows.</summary>
    public sealed override void OnNextRecording()
    {
        if (_times.Count > 0)
            MakeDue();
    }

    /// <summary>Starts this box and those after it again, if a reset comes before this epoch.</summary>
    protected void ResetIfDue(in Matrix epoch)
    {
        var before = _times.Count;
        while (_times.TryPeek(out var next, out _) && next <= epoch.Time)
            _times.Dequeue();
        if (_times.Count == before)
            return;
        Log.Information("The averages start again at a reset marker");
        Host.ResetBefore(epoch);
    }

    protected void SaveResets(BinaryWriter writer) => writer.Write(_times.Count > 0);

    protected void RestoreResets(BinaryReader reader)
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
