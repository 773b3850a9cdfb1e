namespace StreamAverager.Formats;

/// <summary>Reads several streams of a recording side by side, in the order in which their chunks end.</summary>
internal static class Playback
{
    /// <summary>Each chunk is valid until the next one is asked for. A stream that resumes another starts when that has ended.</summary>
    /// <param name="recording">The recording.</param>
    /// <param name="streams">The indices of the streams to read.</param>
    /// <param name="chunkSeconds">The length of a regular stream's chunks; null for whatever is efficient.</param>
    /// <param name="duration">How many seconds to read, from the first sample of a signal; null for all.</param>
    public static IEnumerable<(int Stream, Chunk Chunk)> Interleave(
        IRecording recording, IEnumerable<int> streams, double? chunkSeconds = null, double? duration = null)
    {
        var ahead = new PriorityQueue<(int Stream, Chunk Chunk), (double Time, int Stream)>();
        var waiting = streams.Order().ToList();
        var unfinished = waiting.ToList();
        BeginThoseDue();

        var end = duration + ahead.UnorderedItems
            .Select(item => (IsMarkers: recording.Streams[item.Element.Stream].IsMarkers(), Start: TimeOf(item.Element.Chunk, 0)))
            .DefaultIfEmpty()
            .Min().Start;
        while (ahead.TryDequeue(out var next, out _))
        {
            var (stream, chunk) = next;
            var read = chunk.Count;
            while (chunk.Count > 0 && TimeOf(chunk, chunk.Count - 1) >= end)
                chunk.Count--;
            if (chunk.Count > 0)
                yield return next;
            if (chunk.Count == read)
                ReadOn(stream, chunk);
        }

        void Begin(int stream)
        {
            waiting.Remove(stream);
            var info = recording.Streams[stream];
            var most = Chunk.EfficientCapacity(info);
            var capacity = info.Rate == 0 ? 1 : chunkSeconds is { } seconds ? (int)Math.Clamp(seconds * info.Rate, 1, most) : most;
            ReadOn(stream, new Chunk(info, capacity));
        }

        void ReadOn(int stream, Chunk chunk)
        {
            if (recording.Read(stream, chunk))
            {
                ahead.Enqueue((stream, chunk), (TimeOf(chunk, chunk.Count - 1), stream));
                return;
            }

            unfinished.Remove(stream);
            BeginThoseDue();
        }

        void BeginThoseDue()
        {
            while (waiting.FindIndex(stream => !unfinished.Exists(earlier => recording.Resumes(stream, earlier))) is >= 0 and var index)
                Begin(waiting[index]);
        }
    }

    private static double TimeOf(Chunk chunk, int sample) => chunk.Stamps[sample] + chunk.ClockOffset;
}
