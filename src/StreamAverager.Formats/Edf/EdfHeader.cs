using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>One signal of an EDF or BDF file.</summary>
/// <param name="Channel">Its label and unit.</param>
/// <param name="Samples">How many samples it has in each record.</param>
/// <param name="Start">Where they start in a record, in bytes.</param>
/// <param name="Gain">What one digital step is in its unit.</param>
/// <param name="Offset">What a digital 0 is.</param>
internal sealed record EdfSignal(ChannelInfo Channel, int Samples, long Start, double Gain, double Offset)
{
    public bool IsAnnotations => Channel.Label is "EDF Annotations" or "BDF Annotations";

    public bool IsStatus => Channel.Label.Equals("Status", StringComparison.OrdinalIgnoreCase);
}

/// <summary>The header of an EDF, EDF+, BDF or BDF+ file: fixed-width text, in which each field is given for all signals in turn.</summary>
internal sealed class EdfHeader
{
    private const int BlockBytes = 256, MostSignals = 9999, MostAnnotationBytes = 16 << 20;
    private const long MostRecordBytes = 1L << 32;

    private readonly FileWindow _file;
    private readonly int _count;

    public EdfHeader(FileWindow file, ReadReport report)
    {
        _file = file;
        Width = file.At(0, 1)[0] == 0xFF ? 3 : 2;
        _count = (int)Whole(252, 4, "number of signals", 1, MostSignals);
        DataStart = BlockBytes * (_count + 1);
        Whole(184, 8, "header size", DataStart, DataStart);
        Text(DataStart - 1, 1);
        IsDiscontinuous = Text(192, 5) is "EDF+D" or "BDF+D";
        RecordSeconds = Number(244, 8, "record duration");

        for (var i = 0; i < _count; i++)
        {
            Signals.Add(ReadSignal(i, report));
            RecordBytes += (long)Signals[i].Samples * Width;
        }

        var noteBytes = Signals.Max(signal => signal.IsAnnotations ? signal.Samples * Width : 0);
        if (RecordBytes is 0 or > MostRecordBytes || noteBytes > MostAnnotationBytes)
            throw Damaged(Invariant($"it promises records of {RecordBytes:N0} bytes"));
        if (!(RecordSeconds >= 1e-7) && Signals.Exists(signal => !signal.IsAnnotations))
            throw Damaged("its record duration must be above 0");

        var promised = Whole(236, 8, "number of records", -1, long.MaxValue);
        (Records, var rest) = Math.DivRem(file.Length - DataStart, RecordBytes);
        if (promised != Records || rest > 0)
        {
            report.Warn(Invariant($"{file.Path}: the header gives {promised} records{(promised < 0 ? ", as while recording," : "")} ")
                + Invariant($"and the file holds {Records}{(rest > 0 ? " and part of another" : "")}. The whole ones are read."));
        }
    }

    /// <summary>Bytes in one sample: 2 for EDF, 3 for BDF.</summary>
    public int Width { get; }

    public int DataStart { get; }

    /// <summary>Whether there may be time between records.</summary>
    public bool IsDiscontinuous { get; }

    public double RecordSeconds { get; }

    public long RecordBytes { get; }

    /// <summary>How many whole records the file holds, whatever the header promises.</summary>
    public long Records { get; }

    public List<EdfSignal> Signals { get; } = [];

    public long PositionOf(long record, EdfSignal signal) => DataStart + (record * RecordBytes) + signal.Start;

    private EdfSignal ReadSignal(int index, ReadReport report)
    {
        var label = Text(Field(0, 16), 16);
        var samples = (int)Whole(Field(216, 8), 8, $"samples per record of '{label}'", 0, 99_999_999);
        var signal = new EdfSignal(new ChannelInfo(label, Text(Field(96, 8), 8)), samples, RecordBytes, Gain: 1, Offset: 0);
        if (signal.IsStatus)
            signal = signal with { Channel = new ChannelInfo(label, Type: "stim") };

        // A BDF's status channel holds bits, even where its header repeats the calibration of the EEG.
        if (signal.IsAnnotations || (signal.IsStatus && Width == 3))
            return signal;

        var (low, high) = (Limit(104, "physical minimum"), Limit(112, "physical maximum"));
        var (least, most) = (Limit(120, "digital minimum"), Limit(128, "digital maximum"));
        var gain = (high - low) / (most - least);
        if (double.IsNormal(gain))
            return signal with { Gain = gain, Offset = low - (least * gain) };
        report.Warn($"{_file.Path}: channel '{label}' has no range in the header, so its values are not calibrated.");
        return signal with { Channel = signal.Channel with { Unit = "counts" } };

        int Field(int before, int width) => BlockBytes + (before * _count) + (index * width);

        double Limit(int before, string name) => Number(Field(before, 8), 8, $"{name} of '{label}'");
    }

    private string Text(int position, int width) => position + width <= _file.Length
        ? TextFile.Utf8OrWindows1252.GetString(_file.At(position, width, ahead: 64 << 10)).Trim(' ', '\0')
        : throw Damaged("the file ends within it");

    private double Number(int position, int width, string name)
    {
        var text = Text(position, width);
        return Numbers.WithEitherMark(text) is { } value && double.IsFinite(value) ? value : throw Damaged($"the {name} is '{text}'");
    }

    private long Whole(int position, int width, string name, long least, long most) =>
        Number(position, width, name) is var value && double.IsInteger(value) && value >= least && value <= most
            ? (long)value
            : throw Damaged($"the {name} is '{Text(position, width)}'");

    private InputException Damaged(string cause) => new($"{_file.Path} has a damaged header: {cause}. Export the recording again.");
}
