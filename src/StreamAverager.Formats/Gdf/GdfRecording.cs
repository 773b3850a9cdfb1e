namespace StreamAverager.Formats;

/// <summary>Opens a file of the General Data Format, which BioSig and OpenViBE write.</summary>
internal static class GdfRecording
{
    private const int NewSegment = 0x7FFE, TableHead = 8;

    public static bool Fits(FileStart file) => file.Bytes is [(byte)'G', (byte)'D', (byte)'F', (byte)' ', _, (byte)'.', ..];

    public static FileRecording Open(string path, ReadReport report)
    {
        using var file = ByteSource.Of(path, report.Warn);
        var header = new GdfHeader(file);
        var held = (file.Reach(long.MaxValue) - header.Length) / header.RecordBytes;
        var timeline = new Timeline(header.Rate);
        if (header.Records > held)
            report.Warn(
                Invariant($"{path} is cut short: it has {held} of {header.Records} records. Its events, which come last, are lost."));
        else if (header.Records > 0)
            ReadEvents(file, header, timeline, message => report.Warn($"{path} {message}"));
        else if (held > 0)
            report.Warn(Invariant($"{path} was not closed by its recorder. Its {held} records are read, but it has no events."));

        report.WarnOfSlower(
            path, header.Signals.Where(signal => signal.Samples < header.RecordSamples).Select(signal => signal.Channel.Label));
        var store = new GdfSamples(ByteSource.Of(path, report.Warn), header, header.Records > 0 ? Math.Min(header.Records, held) : held);
        return new StoredRecording(
            path, RecordedStreams.Signal(path, header.Rate, header.Signals.ConvertAll(signal => signal.Channel)), store, timeline, report);
    }

    // The table has all positions, counted from 1, then all types, and in some modes then all channels and all durations.
    private static void ReadEvents(ByteSource file, GdfHeader header, Timeline timeline, Action<string> warn)
    {
        var start = header.Length + (header.Records * header.RecordBytes);
        if (file.UpTo(start, TableHead) is not { Length: TableHead } head)
            return;

        var (hasDurations, threeBytes) = ((head[0] & 2) != 0, (int)(GdfHeader.Read<uint>(head, 0) >> 8));
        var (count, rate) = header.Version < 1.94
            ? ((int)Math.Min(GdfHeader.Read<uint>(head, 4), 1 << 24), threeBytes)
            : (threeBytes, (double)GdfHeader.Read<float>(head, 4));
        var table = file.UpTo(start + TableHead, count * (hasDurations ? 12 : 6));
        var whole = Math.Clamp((table.Length - (4 * count)) / 2, 0, count);
        if (whole < count)
            warn(Invariant($"is cut short in its table of events. {whole} of {count} are read."));

        // The table has no room for all digits of the signal's rate.
        var step = rate > 0 && (header.Version < 1.94 ? Math.Abs(rate - header.Rate) >= 1 : rate != (float)header.Rate)
            ? header.Rate / rate
            : 1;
        for (var i = 0; i < whole; i++)
        {
            var (position, type) =
                ((GdfHeader.Read<uint>(table, 4 * i) - 1.0) * step, GdfHeader.Read<ushort>(table, (4 * count) + (2 * i)));
            var samples = table.Length == 12 * count ? GdfHeader.Read<uint>(table, (8 * count) + (4 * i)) * step : 0;
            if (type == NewSegment)
                timeline.MarkSeam(position, Numbers.ToText(type));
            else
                timeline.Mark(position, Numbers.ToText(type), samples / header.Rate);
        }
    }
}
