namespace StreamAverager.Formats;

/// <summary>Reads several streams of a recording side by side, in the order in which their chunks end.</summary>
internal static class Playback
{
    /// <summary>Each chunk is valid until the next one is asked for.</summary>
    /// <param name="recording">The recording.</param>
    /// <param name="streams">The indices of the streams to read.</param>
    /// <param name="chunkSeconds">The length of a regular stream's chunks; null for whatever is efficient.</param>
    public static IEnumerable<(int Stream, Chunk Chunk)> Interleave(IRecording recording, IEnumerable<int> streams, double? chunkSeconds = null)
    {
        var ahead = new PriorityQueue<(int Stream, Chunk Chunk), (double Time, int Stream)>();
        foreach (var stream in streams)
        {
            var info = recording.Streams[stream];
            var capacity = info.Rate == 0 ? 1 : chunkSeconds is { } seconds ? (int?)Math.Clamp(seconds * info.Rate, 1, 1024) : null;
            ReadOn(stream, new Chunk(info, capacity));
        }

        while (ahead.TryDequeue(out var next, out _))
        {
            yield return next;
            ReadOn(next.Stream, next.Chunk);
        }

        void ReadOn(int stream, Chunk chunk)
        {
            if (recording.Read(stream, chunk))
                ahead.Enqueue((stream, chunk), (chunk.Stamps[chunk.Count - 1] + chunk.ClockOffset, stream));
        }
    }
}
