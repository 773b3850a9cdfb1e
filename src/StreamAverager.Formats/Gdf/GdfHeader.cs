using System.Globalization;
using System.Runtime.InteropServices;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A channel of a GDF file.</summary>
/// <param name="Channel">What it is.</param>
/// <param name="Samples">How many it has in a record.</param>
/// <param name="Type">GDF's number for the way they are stored.</param>
/// <param name="Gain">What a stored step is in its unit.</param>
/// <param name="Offset">What a stored 0 is.</param>
internal sealed record GdfSignal(ChannelInfo Channel, int Samples, int Type, double Gain, double Offset)
{
    public const int Int24 = 279, UInt24 = 535;

    public int Width => Type switch
    {
        1 or 2 => 1,
        3 or 4 => 2,
        Int24 or UInt24 => 3,
        5 or 6 or 16 => 4,
        7 or 8 or 17 => 8,
        _ => throw new InvalidDataException(Invariant($"channel '{Channel.Label}' is stored as type {Type}, which is not read")),
    };
}

/// <summary>The header of a GDF file of version 1 or 2. Whatever does not fit throws <see cref="InvalidDataException"/>.</summary>
internal sealed class GdfHeader
{
    private const int Block = 256, MostRecordBytes = 256 << 20;

    // Version 2 numbers its units as ISO 11073 does: the last five bits are the prefix.
    private static readonly Dictionary<int, string> UnitCodes = new() { [4256] = "V", [4274] = "mV", [4275] = "uV", [4276] = "nV" };

    public GdfHeader(ByteSource file)
    {
        var head = file.At(0, Block).ToArray();
        Version = double.TryParse(head.AsSpan(4, 4), CultureInfo.InvariantCulture, out var version) && version is >= 0 and < 3
            ? version
            : throw new InvalidDataException("it is not GDF of version 1 or 2");
        var count = IsOld ? Read<uint>(head, 252) : Read<ushort>(head, 252);
        (Length, Records) = (IsOld ? Read<long>(head, 184) : Block * Read<ushort>(head, 184), Read<long>(head, 236));
        if (count is 0 or > RecordedStreams.MostChannels || Length < Block * (count + 1) || file.Reach(Length) < Length)
            throw new InvalidDataException("its header is cut short, or does not fit its number of channels");

        var fields = file.At(Block, Block * (int)count).ToArray();
        Signals = [.. Enumerable.Range(0, (int)count).Select(i => SignalOf(fields, (int)count, i)).Where(signal => signal.Samples != 0)];
        RecordBytes = Signals.Sum(signal => (long)(uint)signal.Samples * signal.Width) is > 0 and <= MostRecordBytes and var bytes
            ? (int)bytes
            : throw new InvalidDataException(Invariant($"its records are empty, or larger than {MostRecordBytes >> 20} MB"));
        RecordSamples = Signals.Max(signal => signal.Samples);

        // Some writers keep to the fraction of earlier versions, which read as one number is next to 0.
        Rate = RecordedStreams.CheckRate(Version >= 2.21 && Read<double>(head, 244) is > 1e-12 and var seconds
            ? Math.Round(RecordSamples / seconds, 9)
            : RecordSamples * (double)Read<uint>(head, 248) / Read<uint>(head, 244));
    }

    public double Version { get; }

    /// <summary>Where the first record starts.</summary>
    public long Length { get; }

    /// <summary>How many records the header promises; negative if the recorder never said.</summary>
    public long Records { get; }

    /// <summary>The channels that have samples.</summary>
    public List<GdfSignal> Signals { get; }

    public int RecordBytes { get; }

    /// <summary>The samples that the fastest channel has in a record.</summary>
    public int RecordSamples { get; }

    public double Rate { get; }

    private bool IsOld => Version < 1.9;

    public static T Read<T>(ReadOnlySpan<byte> bytes, int at) where T : struct => MemoryMarshal.Read<T>(bytes[at..]);

    // Each field comes for all channels before the next does.
    private GdfSignal SignalOf(byte[] fields, int count, int i)
    {
        var (low, high) = (Read<double>(Field(104, 8), 0), Read<double>(Field(112, 8), 0));
        var (least, most) = (Stored(Field(120, 8)), Stored(Field(128, 8)));
        var unit = IsOld ? Text(96, 8) : UnitCodes.GetValueOrDefault(Read<ushort>(Field(102, 2), 0)) ?? Text(96, 6);
        var gain = (high - low) / (most - least);

        // Writers of floating-point samples leave the ranges empty, or make them all that a number can be.
        var isScaled = double.IsFinite(gain) && gain != 0 && (low, high) != (least, most);
        return new(new ChannelInfo(Text(0, 16), unit), Read<int>(Field(216, 4), 0), Read<int>(Field(220, 4), 0),
            isScaled ? gain : 1, isScaled ? low - (gain * least) : 0);

        ReadOnlySpan<byte> Field(int start, int width) => fields.AsSpan((start * count) + (i * width), width);

        string Text(int start, int width) => TextFile.Utf8OrWindows1252.GetString(Field(start, width)).Split('\0')[0].Trim();

        double Stored(ReadOnlySpan<byte> limit) => IsOld ? Read<long>(limit, 0) : Read<double>(limit, 0);
    }
}
