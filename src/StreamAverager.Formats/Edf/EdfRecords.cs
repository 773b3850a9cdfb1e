using System.Globalization;
using System.Runtime.InteropServices;

namespace StreamAverager.Formats;

/// <summary>Reads what the records of an EDF or BDF file hold. A record may be of any size, so it is taken a piece at a time.</summary>
internal sealed class EdfRecords(EdfHeader header, string path, ReadReport report) : IDisposable
{
    private const int LargestHeldRecord = 1 << 20, TriggerBits = 0xFFFF;
    private const byte BeforeDuration = 21, AfterText = 20;

    private readonly FileWindow _file = new(path);
    private readonly EdfSignal? _clock = header.Signals.Find(signal => signal.IsAnnotations);
    private double? _origin;

    // Annotations count from the header's start time, which is a whole second and so may be before the first sample.
    private double Origin => _origin ??= OnsetOf(record: 0) ?? 0;

    /// <summary>When a record starts, in seconds from the first sample.</summary>
    public double TimeOf(long record) => !header.IsDiscontinuous ? record * header.RecordSeconds : OnsetOf(record) - Origin
        ?? throw new InputException(Invariant($"{path} is discontinuous, but its record {record + 1} does not say when it starts."));

    /// <summary>Reads a whole record at once if it is small, for when all its signals are wanted.</summary>
    public void Load(long record)
    {
        if (header.RecordBytes <= LargestHeldRecord)
            _file.At(header.PositionOf(record, header.Signals[0]), (int)header.RecordBytes, ahead: 64 << 10);
    }

    /// <summary>Reads a signal's samples from <paramref name="first"/> on, in its unit.</summary>
    public void Read(long record, EdfSignal signal, int first, Span<double> values)
    {
        ReadOnlySpan<byte> bytes = _file.At(header.PositionOf(record, signal) + ((long)first * header.Width), values.Length * header.Width);
        var (gain, offset) = (signal.Gain, signal.Offset);
        if (header.Width == 2)
        {
            var digits = MemoryMarshal.Cast<byte, short>(bytes);
            for (var i = 0; i < values.Length; i++)
                values[i] = (digits[i] * gain) + offset;
        }
        else
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = ((bytes[3 * i] | (bytes[(3 * i) + 1] << 8) | ((sbyte)bytes[(3 * i) + 2] << 16)) * gain) + offset;
        }

        // The bits above the sixteen trigger inputs are the amplifier's own flags.
        if (signal.IsStatus)
        {
            foreach (ref var value in values)
                value = (long)Math.Round(value) & TriggerBits;
        }
    }

    /// <summary>Adds a record's annotations. Each list is an onset, perhaps a duration, texts and a zero byte.</summary>
    public void AddAnnotations(long record, EdfSignal signal, List<RecordedEvent> events)
    {
        var origin = Origin;
        ReadOnlySpan<byte> bytes = BytesOf(record, signal).TrimEnd((byte)0);
        foreach (var range in bytes.Split((byte)0))
        {
            var list = bytes[range];
            if (list.IsEmpty)
                continue;
            if (OnsetIn(list) is not { } onset || !list.Contains(AfterText))
            {
                report.Warn(Invariant($"{path}: record {record + 1} has an annotation without a readable time, which is left out."));
                continue;
            }

            var texts = list[(list.IndexOf(AfterText) + 1)..];
            foreach (var text in texts.Split(AfterText))
            {
                if (!texts[text].IsEmpty)
                    events.Add(new(onset - origin, TextFile.Utf8OrWindows1252.GetString(texts[text]), DurationIn(list)));
            }
        }
    }

    public void Dispose() => _file.Dispose();

    private static double? OnsetIn(ReadOnlySpan<byte> list) =>
        list.IndexOfAny(AfterText, BeforeDuration) is > 0 and var end
        && double.TryParse(list[..end], NumberStyles.Float, CultureInfo.InvariantCulture, out var onset) && double.IsFinite(onset)
            ? onset
            : null;

    private static double DurationIn(ReadOnlySpan<byte> list) =>
        list[..list.IndexOf(AfterText)] is var times && times.IndexOf(BeforeDuration) is > 0 and var start
        && double.TryParse(times[(start + 1)..], NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds > 0
            ? seconds
            : 0;

    private double? OnsetOf(long record) => _clock is null ? null : OnsetIn(BytesOf(record, _clock));

    private Span<byte> BytesOf(long record, EdfSignal signal) => _file.At(header.PositionOf(record, signal), signal.Samples * header.Width);
}
