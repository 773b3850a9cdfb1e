namespace StreamAverager.Formats;

/// <summary>Something that happened during a recording, in seconds from its first sample.</summary>
internal readonly record struct RecordedEvent(double Time, string Code);

/// <summary>Gives out events, which must be in order of time, as the chunks of a marker stream.</summary>
internal sealed class MarkerCursor(IEnumerable<RecordedEvent> events) : IDisposable
{
    private readonly IEnumerator<RecordedEvent> _events = events.GetEnumerator();

    public bool Read(Chunk chunk)
    {
        for (chunk.Count = 0; chunk.Count < chunk.Capacity && _events.MoveNext(); chunk.Count++)
            (chunk.Stamps[chunk.Count], chunk.Texts[chunk.Count]) = _events.Current;
        return chunk.Count > 0;
    }

    public void Dispose() => _events.Dispose();
}
