namespace StreamAverager.Boxes;

/// <summary>
/// The reset markers that have come. A reset takes effect by its stamp and not on arrival, because the epochs of earlier markers may
/// still be waiting for their samples.
/// </summary>
internal sealed class ResetSchedule(IReadOnlyList<string> codes)
{
    private readonly CodePattern _codes = new(codes);
    private readonly Queue<double> _times = new();

    public static IEnumerable<Problem> Problems(IReadOnlyList<string>? codes) =>
        codes is null ? [] : CodePattern.Problems(codes, "reset_on");

    public void Offer(in Marker marker)
    {
        if (_codes.Matches(marker.Code) && double.IsFinite(marker.Time) && _times.Count < Limits.WaitingMarkers)
            _times.Enqueue(marker.Time);
    }

    /// <summary>Starts a box and those after it again, if a reset comes before an epoch at this time.</summary>
    public void Apply(double time, Node node)
    {
        var before = _times.Count;
        while (_times.TryPeek(out var next) && next <= time)
            _times.Dequeue();
        if (_times.Count == before)
            return;

        node.Log.Information("The averages start again at a reset marker");
        node.Box.OnReset();
        node.ResetDownstream();
    }

    public void Save(BinaryWriter writer) => writer.Write(_times.Count > 0);

    // Every epoch after a restart is later than a reset from before it, even if the clock has started again.
    public void Restore(BinaryReader reader)
    {
        if (reader.ReadBoolean())
            _times.Enqueue(double.NegativeInfinity);
    }
}
