namespace StreamAverager.Formats;

/// <summary>The markers of a file's own trigger channel, which are those that a <c>trigger</c> box on it would give.</summary>
internal static class TriggerEvents
{
    /// <summary>Takes each level with its time, and gives the onsets. A leap in the times is a break.</summary>
    public static IEnumerable<RecordedEvent> Of(
        IEnumerable<(double Level, double Time)> samples, double rate, string path, ReadReport report)
    {
        var (onsets, previous) = (new Queue<RecordedEvent>(), double.NaN);
        var decoder = new TriggerDecoder(
            (code, time) => onsets.Enqueue(new(time, Numbers.ToText(code))),
            advice => report.Warn($"{path}: its trigger channel may need a trigger box. {advice}."));
        foreach (var (level, time) in samples)
        {
            if (time - previous > 1.75 / rate || time < previous)
                decoder.Break();
            decoder.Add(level, previous = time);
            while (onsets.TryDequeue(out var onset))
                yield return onset;
        }

        decoder.Flush();
        foreach (var onset in onsets)
            yield return onset;
    }
}
