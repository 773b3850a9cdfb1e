namespace StreamAverager.Graph;

/// <summary>
/// The way of one <see cref="Account"/>, from the box that cuts epochs at markers to the one at which they end. It tells listeners the
/// fate of each trial. The fates are read off the tallies, so they agree with the account. Use it on the pipeline's thread.
/// </summary>
internal sealed class Trail(IReadOnlyList<Node> path)
{
    private Action<Trial>? _listeners;

    /// <summary>Raised once for each marker, and once more for each further condition.</summary>
    public event Action<Trial> Settled
    {
        add
        {
            Forget();
            _listeners += value;
        }

        remove => _listeners -= value;
    }

    /// <summary>The boxes along it, from the one that cuts.</summary>
    public IReadOnlyList<Node> Path => path;

    /// <summary>Tells of a marker whose fate has just been counted.</summary>
    public static void Settle(List<Trail> trails, in Marker marker, string condition)
    {
        var isHeard = false;
        foreach (var trail in trails)
        {
            isHeard |= trail._listeners is not null;
            trail._listeners?.Invoke(trail.FateOf(marker, condition));
        }

        // Trails share their first boxes, so none may forget before all have looked.
        for (var i = 0; isHeard && i < trails.Count; i++)
            trails[i].Forget();
    }

    private Trial FateOf(in Marker marker, string condition)
    {
        for (var i = 0; i < path.Count; i++)
        {
            if (path[i].Tally.Latest is var (fate, reason, channel) && (fate != Outcome.Arrived || i == path.Count - 1))
                return new(marker.Time, marker.Code, condition, fate, reason, channel);
        }

        return new(marker.Time, marker.Code, condition, Outcome.Waiting, "", "");
    }

    private void Forget()
    {
        for (var i = 0; i < path.Count; i++)
            path[i].Tally.Latest = null;
    }
}
