namespace StreamAverager.Formats;

/// <summary>The annotations of an EDF or BDF file and the onsets of the codes in its status channel, in order of time.</summary>
internal static class EdfEvents
{
    public static IEnumerable<RecordedEvent> Of(EdfHeader header, string path, ReadReport report)
    {
        using var records = new EdfRecords(header, path, report);
        var annotations = new Queue<RecordedEvent>(Annotations(header, records, report).OrderBy(annotation => annotation.Time));
        foreach (var onset in header.Signals.Find(signal => signal.IsStatus) is { } status ? Onsets(header, records, status) : [])
        {
            while (annotations.TryPeek(out var annotation) && annotation.Time <= onset.Time)
                yield return annotations.Dequeue();
            yield return onset;
        }

        foreach (var annotation in annotations)
            yield return annotation;
    }

    // An annotation may be stored in any record, so all are gathered before the first is given out.
    private static List<RecordedEvent> Annotations(EdfHeader header, EdfRecords records, ReadReport report)
    {
        var (signals, events) = (header.Signals.FindAll(signal => signal.IsAnnotations), new List<RecordedEvent>());
        for (long record = 0; signals.Count > 0 && record < header.Records; record++)
        {
            foreach (var signal in signals)
                records.AddAnnotations(record, signal, events);
            report.Scanned((double)record / header.Records);
        }

        return events;
    }

    private static IEnumerable<RecordedEvent> Onsets(EdfHeader header, EdfRecords records, EdfSignal status)
    {
        var (codes, period) = (new double[4096], header.RecordSeconds / status.Samples);
        double? level = null;
        for (long record = 0; record < header.Records; record++)
        {
            for (var first = 0; first < status.Samples; first += codes.Length)
            {
                var count = Math.Min(codes.Length, status.Samples - first);
                records.Read(record, status, first, codes.AsSpan(0, count));
                for (var i = 0; i < count; level = codes[i++])
                {
                    if (codes[i] != (level ?? codes[i]) && codes[i] != 0)
                        yield return new(records.TimeOf(record) + ((first + i) * period), Numbers.ToText(codes[i]));
                }
            }
        }
    }
}
