namespace StreamAverager.Formats;

/// <summary>The annotations of an EDF or BDF file and the onsets of the codes in its status channel, in order of time.</summary>
internal static class EdfEvents
{
    public static IEnumerable<RecordedEvent> Of(EdfHeader header, Lazy<List<RecordedEvent>> listed, string path, ReadReport report)
    {
        using var records = new EdfRecords(header, path, report);
        var annotations = listed.Value.OrderBy(annotation => annotation.Time);
        var onsets = header.Signals.Find(signal => signal.IsStatus) is { } status
            ? TriggerEvents.Of(Levels(header, records, status), status.Samples / header.RecordSeconds, path, report)
            : [];
        foreach (var each in MarkerCursor.Merge(annotations, onsets))
            yield return each;
    }

    // An annotation may be stored in any record, so all are gathered before the first is given out.
    public static List<RecordedEvent> Annotations(EdfHeader header, string path, ReadReport report)
    {
        using var records = new EdfRecords(header, path, report);
        var (signals, events) = (header.Signals.FindAll(signal => signal.IsAnnotations), new List<RecordedEvent>());
        for (long record = 0; signals.Count > 0 && record < header.Records; record++)
        {
            foreach (var signal in signals)
                records.AddAnnotations(record, signal, events);
            report.Scanned((double)record / header.Records);
        }

        return events;
    }

    private static IEnumerable<(double, double)> Levels(EdfHeader header, EdfRecords records, EdfSignal status)
    {
        var (codes, period) = (new double[4096], header.RecordSeconds / status.Samples);
        for (long record = 0; record < header.Records; record++)
        {
            for (var first = 0; first < status.Samples; first += codes.Length)
            {
                var count = Math.Min(codes.Length, status.Samples - first);
                records.Read(record, status, first, codes.AsSpan(0, count));
                var start = records.TimeOf(record);
                for (var i = 0; i < count; i++)
                    yield return (codes[i], start + ((first + i) * period));
            }
        }
    }
}
