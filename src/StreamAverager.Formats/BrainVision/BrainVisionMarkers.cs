using System.Globalization;

namespace StreamAverager.Formats;

/// <summary>The events of a .vmrk file, and the pauses between its segments.</summary>
internal static class BrainVisionMarkers
{
    // Segments without dates are still not continuous, and an epoch must not span two.
    private const double UnknownPause = 1;

    /// <param name="path">The marker file.</param>
    /// <param name="rate">The sampling rate.</param>
    /// <param name="samples">How many samples the recording has.</param>
    /// <param name="report">Gets warnings.</param>
    public static Timeline Read(string path, double rate, long samples, ReadReport report)
    {
        var (timeline, start, date, late) = (new Timeline(rate) { HasEvents = true }, 0L, (DateTime?)null, 0);

        // A segment begins before the other markers of its first sample.
        var markers = Parse(path, report).OrderBy(marker => (marker.Sample, !marker.IsSegment)).ToList();
        var stimuli = markers.Where(marker => marker.Is("Stimulus")).Select(marker => marker.Number).ToHashSet();
        foreach (var marker in markers)
        {
            if (marker.Sample >= samples)
            {
                late++;
                continue;
            }

            if (marker.IsSegment && marker.Sample > start)
            {
                var pause = (marker.Date - date)?.TotalSeconds - ((marker.Sample - start) / rate) ?? UnknownPause;
                if (Math.Abs(pause) > 1.5 / rate)
                    timeline.PauseFor(marker.Sample, pause > 0 ? pause : UnknownPause);
            }

            if (marker.IsSegment)
                (start, date) = (marker.Sample, marker.Date);
            if (marker is not { IsSegment: true, Sample: 0 })
                timeline.Mark(marker.Sample, CodeOf(marker, stimuli), (marker.Length - 1) / rate);
        }

        if (late > 0)
            report.Warn(Invariant($"{path}: {late} markers lie after the last sample, and are left out. The data file may be cut short."));
        return timeline;
    }

    // PyCorder leaves out the letter by which Recorder tells a stimulus from a response.
    private static string CodeOf(Entry marker, HashSet<int?> stimuli) => marker switch
    {
        { Number: { } number } when marker.Is("Response") =>
            stimuli.Contains(number) ? Invariant($"R{number,3}") : Invariant($"Response/{number}"),
        { Description: "" } => marker.Type,
        _ when marker.Is("Bad Interval") => $"{marker.Type} {marker.Description}",
        _ => marker.Description,
    };

    private static IEnumerable<Entry> Parse(string path, ReadReport report)
    {
        var ini = new BrainVisionIni(path);
        report.DoubtCodePage(path);
        var entries = ini.In("Marker Infos").ToList();
        if (entries.Count == 0)
            report.Warn($"{path} lists no markers.");
        foreach (var entry in entries)
        {
            // Type, description, position from 1, length, channel and, for a segment, its date.
            var fields = BrainVisionIni.Fields(entry, least: 6);
            var isLast = entry == entries[^1];
            var mayBeCut = isLast && entry.Value.Count(',') < 3 && entries[0].Value.Count(',') >= 3;
            if (mayBeCut || !long.TryParse(fields[2], NumberStyles.None, null, out var position))
            {
                var error = ini.Error(entry, $"marker {entry.Key} has no whole position.");
                report.Warn(isLast ? $"{error.Message} It is the last, so the file was probably cut short there." : throw error);
                continue;
            }

            var isDated = DateTime.TryParseExact(fields[5], "yyyyMMddHHmmssffffff", CultureInfo.InvariantCulture, default, out var date);
            var length = long.TryParse(fields[3], NumberStyles.None, null, out var points) ? Math.Max(points, 1) : 1;
            yield return new(Math.Max(position - 1, 0), fields[0], fields[1], length, isDated ? date : null);
        }
    }

    private sealed record Entry(long Sample, string Type, string Description, long Length, DateTime? Date)
    {
        public bool IsSegment => Is("New Segment");

        /// <summary>The description, if it is a bare number.</summary>
        public int? Number => Description.Length <= 5 && int.TryParse(Description, NumberStyles.None, null, out var number) ? number : null;

        public bool Is(string type) => Type.Equals(type, StringComparison.OrdinalIgnoreCase);
    }
}
