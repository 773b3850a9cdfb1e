namespace StreamAverager.Formats;

/// <summary>Reads several streams of a recording side by side, in the order in which their chunks end.</summary>
public static class Playback
{
    /// <summary>Each chunk is valid until the next one is asked for. A stream that resumes another starts when that has ended.</summary>
    /// <param name="recording">The recording.</param>
    /// <param name="streams">The indices of the streams to read.</param>
    /// <param name="chunkSeconds">The length of a regular stream's chunks; null for whatever is efficient.</param>
    /// <param name="duration">How many seconds to read, from the first sample of a signal; null for all.</param>
    public static IEnumerable<(int Stream, RawBlock Block)> Interleave(
        IRecording recording, IEnumerable<int> streams, double? chunkSeconds = null, double? duration = null)
    {
        var ahead = new PriorityQueue<(int Stream, RawBlock Block), (double Time, int Stream)>();
        var waiting = streams.Order().ToList();
        var unfinished = waiting.ToList();
        BeginThoseDue();
        var end = duration + ahead.UnorderedItems
            .Select(item => (IsMarkers: recording.Streams[item.Element.Stream].IsMarkers(), Start: item.Element.Block.TimeOf(0)))
            .DefaultIfEmpty()
            .Min().Start;

        while (ahead.TryDequeue(out var next, out _))
        {
            var count = next.Block.Count;
            while (count > 0 && next.Block.TimeOf(count - 1) >= end)
                count--;
            if (count > 0)
                yield return (next.Stream, next.Block.Take(count));
            if (count == next.Block.Count)
                ReadOn(next.Stream);
        }

        void ReadOn(int stream)
        {
            var (rate, most) = (recording.Streams[stream].Rate, recording.Streams[stream].BlockSamples());
            var wanted = rate == 0 ? 1 : chunkSeconds is { } seconds ? (int)Math.Clamp(seconds * rate, 1, most) : most;
            if (recording.Read(stream, wanted) is { Count: > 0 } block)
            {
                // A block within which the stamps step back must still come after the markers from before the step.
                var (last, due) = (block.TimeOf(block.Count - 1), block.TimeOf(0) + ((block.Count - 1) / rate));
                ahead.Enqueue((stream, block), (due > last + 1 ? due : last, stream));
                return;
            }

            unfinished.Remove(stream);
            BeginThoseDue();
        }

        void BeginThoseDue()
        {
            while (waiting.FindIndex(stream => !unfinished.Exists(earlier => recording.Resumes(stream, earlier))) is >= 0 and var index)
            {
                var stream = waiting[index];
                waiting.RemoveAt(index);
                ReadOn(stream);
            }
        }
    }
}
