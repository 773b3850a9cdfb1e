namespace StreamAverager.Formats;

/// <summary>Something that happened during a recording, in seconds from its first sample.</summary>
internal readonly record struct RecordedEvent(double Time, string Code, double Seconds = 0);

/// <summary>Gives out events, which must be in order of time, as the chunks of a marker stream.</summary>
internal sealed class MarkerCursor(IEnumerable<RecordedEvent> events) : IDisposable
{
    private readonly IEnumerator<RecordedEvent> _events = events.GetEnumerator();

    /// <summary>The events in the first channel of a recording's marker stream. A regular stream's 0 is none.</summary>
    public static IEnumerable<RecordedEvent> Of(IRecording recording, int stream)
    {
        while (recording.Read(stream, most: 1) is { Count: > 0 } block)
        {
            if (block.IsText)
                yield return new(block.TimeOf(0), block.Texts.Span[0]);
            else if (recording.Streams[stream].Rate == 0 || block.Values.Span[0] != 0)
                yield return new(block.TimeOf(0), Numbers.ToText(block.Values.Span[0]));
        }
    }

    /// <summary>A code as a source box will spell it, so that 2.0 is 2.</summary>
    public static string Plain(string code) =>
        Numbers.TryParse(code, decimalComma: false, out var number) && Math.Abs(number) < 1e15
            ? Numbers.ToText(number)
            : Spelling.Composed(code.Trim());

    /// <summary>Joins two sequences that are each in order of time. On a tie the first goes first.</summary>
    public static IEnumerable<RecordedEvent> Merge(IEnumerable<RecordedEvent> listed, IEnumerable<RecordedEvent> others)
    {
        var waiting = new Queue<RecordedEvent>(listed);
        foreach (var other in others)
        {
            while (waiting.TryPeek(out var next) && next.Time <= other.Time)
                yield return waiting.Dequeue();
            yield return other;
        }

        foreach (var rest in waiting)
            yield return rest;
    }

    public bool Read(Chunk chunk)
    {
        for (chunk.Count = 0; chunk.Count < chunk.Capacity && _events.MoveNext(); chunk.Count++)
            (chunk.Stamps[chunk.Count], chunk.Texts[chunk.Count], _) = _events.Current;
        return chunk.Count > 0;
    }

    public void Dispose() => _events.Dispose();
}
