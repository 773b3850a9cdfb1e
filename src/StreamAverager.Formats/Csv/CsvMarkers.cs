namespace StreamAverager.Formats;

/// <summary>The markers of a CSV recording, each at the time that a source box will give the sample of its row.</summary>
internal sealed class CsvMarkers(CsvLayout layout, CsvTiming timing, ReadReport report)
{
    /// <param name="isTriggerWordy">Whether the trigger column holds words, which no decoder of levels can read.</param>
    public IEnumerable<RecordedEvent> All(bool isTriggerWordy)
    {
        var columns = layout.Columns;
        List<IEnumerable<RecordedEvent>> sources = [.. columns.Markers.Select(column => Marks(column, isHeld: false))];
        if (columns.Trigger is { } trigger)
            sources.Add(isTriggerWordy ? Marks(trigger, isHeld: true) : Onsets(trigger));
        if (columns.EventRows is { } events)
            sources.Add(OwnRows(events).Where(marker => marker.Code is not ""));
        return sources.Count > 0 ? sources.Aggregate(Join) : [];
    }

    private static string CodeOf(TableReader row, int column) =>
        row.TryNumber(column, out var number) && number is 0 or double.NaN ? "" : row.Code(column);

    // Two columns may tell of one event.
    private static IEnumerable<RecordedEvent> Join(IEnumerable<RecordedEvent> one, IEnumerable<RecordedEvent> other)
    {
        var listed = one.ToList();
        var known = listed.Select(Key).ToHashSet();
        foreach (var marker in MarkerCursor.Merge(listed, other.Where(marker => !known.Contains(Key(marker)))))
            yield return marker;

        static (double, string) Key(RecordedEvent marker) => (marker.Time, MarkerCursor.Plain(marker.Code));
    }

    private IEnumerable<(T Cell, double Time)> Timed<T>(Func<TableReader, double, T> read, Action<TableReader, double>? onEvent = null)
    {
        var even = timing.Start();
        var rows = RecordedRows.Samples(layout, report, (row, stamp) => (read(row, stamp), even(stamp)), onEvent);
        foreach (var row in EvenRows.Of(rows, timing.Rate))
            yield return row;
    }

    private IEnumerable<RecordedEvent> Onsets(int column) => TriggerEvents.Of(
        Timed((row, _) => !row.Span(column).IsEmpty && row.TryNumber(column, out var level) ? level : 0), timing.Rate, layout.Path, report);

    private IEnumerable<RecordedEvent> Marks(int column, bool isHeld)
    {
        string? previous = null;
        foreach (var (code, time) in Timed((row, _) => CodeOf(row, column)))
        {
            var (isRepeated, isOpening) = (code == previous, previous is null);
            previous = code;
            if (code is "" || (isHeld && (isRepeated || isOpening)))
                continue;
            if (isRepeated)
            {
                report.Warn($"{layout.Path}: a code repeats in adjacent rows of '{layout.Headings[column]}', and each is a marker. "
                    + "If codes are held, call the column 'trigger', so that only their onsets count.");
            }

            yield return new(time, code);
        }
    }

    // Such a marker keeps its distance from the stamp of the sample before it.
    private IEnumerable<RecordedEvent> OwnRows(int column)
    {
        var (waiting, samples) = (new Queue<(long After, double Stamp, string Code)>(), 0L);
        var timed = Timed((_, stamp) => (Number: ++samples, Stamp: stamp), (row, stamp) =>
            waiting.Enqueue((samples, stamp, row.Text(column))));
        var lag = 0.0;
        foreach (var (sample, time) in timed)
        {
            while (sample.Number > 1 && waiting.TryPeek(out var next) && next.After < sample.Number)
                yield return new(waiting.Dequeue().Stamp - lag, next.Code);
            lag = sample.Stamp - time;
        }

        foreach (var (_, stamp, code) in waiting)
            yield return new(stamp - lag, code);
    }
}
