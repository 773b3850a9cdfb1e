using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>Writes the tags and blocks of a FIF file.</summary>
internal sealed class FifWriter(Stream stream)
{
    private const int Version = (1 << 16) | 4;

    private byte[] _bytes = [];

    /// <summary>Replaces a file atomically, and gzips it if its name says so.</summary>
    public static void Replace(string path, Action<FifWriter> write) => Files.Replace(path, file =>
    {
        using var packed = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase)
            ? new GZipStream(file, CompressionLevel.Fastest, leaveOpen: true)
            : null;
        write(new FifWriter(packed ?? file));
    });

    /// <summary>What one of a channel's unit is in the file, which holds volts.</summary>
    public static double ScaleOf(ChannelInfo channel) => IsVoltage(channel) ? 1e-6 : 1;

    /// <summary>Writes all that comes before the samples.</summary>
    /// <param name="channels">The channels, with voltages in microvolts.</param>
    /// <param name="rate">Their rate.</param>
    /// <param name="bad">The labels of those that are bad.</param>
    public void Begin(IReadOnlyList<ChannelInfo> channels, double rate, params IReadOnlyList<string> bad)
    {
        // An identifier ends in a date, and this one is MNE's way to say that there is none.
        Tag(FifKind.FileId, FifType.Id, [Version, 0, 0, 0, int.MaxValue]);
        Whole(FifKind.DirectoryPointer, -1);
        Open(FifBlockKind.Measurement);
        Open(FifBlockKind.Info);
        Whole(FifKind.ChannelCount, channels.Count);
        Real(FifKind.Rate, rate);
        Real(FifKind.LowPass, rate / 2);
        Real(FifKind.HighPass, 0);
        foreach (var (index, channel) in channels.Index())
            Tag<byte>(FifKind.Channel, FifType.Channel, RecordOf(index, channel));
        foreach (var channel in channels.All(channel => FitsRecord(channel.Label)) ? [] : channels)
            Block(FifBlockKind.Channel, () => Text(FifKind.LongName, FifText.Encode(channel.Label)));
        if (bad.Count > 0)
            Block(FifBlockKind.BadChannels, () => Text(FifKind.ChannelNames, FifText.EncodeList(bad)));
        Close(FifBlockKind.Info);
    }

    /// <summary>Writes what comes after the samples.</summary>
    public void End()
    {
        Close(FifBlockKind.Measurement);
        Numbers([(int)FifKind.Nothing, (int)FifType.Void, 0, -1]);
    }

    public void Open(FifBlockKind kind) => Whole(FifKind.BlockStart, (int)kind);

    public void Close(FifBlockKind kind) => Whole(FifKind.BlockEnd, (int)kind);

    public void Block(FifBlockKind kind, Action write)
    {
        Open(kind);
        write();
        Close(kind);
    }

    public void Whole(FifKind kind, int value) => Tag(kind, FifType.Int, [value]);

    public void Real(FifKind kind, double value) => Tag(kind, FifType.Float, [(float)value]);

    public void Text(FifKind kind, ReadOnlySpan<byte> encoded) => Tag(kind, FifType.Text, encoded);

    public void Tag<T>(FifKind kind, FifType type, ReadOnlySpan<T> values) where T : struct
    {
        Header(kind, type, MemoryMarshal.AsBytes(values).Length);
        Numbers(values);
    }

    /// <summary>Begins a tag, whose data must follow.</summary>
    public void Header(FifKind kind, FifType type, int size) => Numbers([(int)kind, (int)type, size, 0]);

    public void Numbers<T>(ReadOnlySpan<T> values) where T : struct
    {
        var native = MemoryMarshal.AsBytes(values);
        if (_bytes.Length < native.Length)
            _bytes = new byte[Math.Max(native.Length, 2 * _bytes.Length)];
        native.CopyTo(_bytes);
        StoredNumbers.Reverse(_bytes.AsSpan(0, native.Length), native.Length / Math.Max(values.Length, 1));
        stream.Write(_bytes, 0, native.Length);
    }

    /// <summary>Writes a time-major matrix as FIF has an epoch: in volts, and one channel after the other.</summary>
    public void ByChannel(ReadOnlySpan<double> matrix, ReadOnlySpan<double> scales, Span<float> row)
    {
        for (var channel = 0; channel < scales.Length; channel++)
        {
            for (var i = 0; i < row.Length; i++)
                row[i] = (float)(matrix[(i * scales.Length) + channel] * scales[channel]);
            Numbers<float>(row);
        }
    }

    private static bool IsVoltage(ChannelInfo channel) => channel.Unit == Units.Microvolts && !channel.CarriesCodes();

    private static bool FitsRecord(string label) => label.Length < FifChannel.NameLength && Ascii.IsValid(label);

    private static string TypeOf(ChannelInfo channel) =>
        channel.CarriesCodes() ? "stim"
        : !IsVoltage(channel) ? "misc"
        : channel.Type.Contains("EOG", StringComparison.OrdinalIgnoreCase) ? "EOG"
        : FifChannel.Kinds.ContainsKey(channel.Type) && !channel.Type.StartsWith("MEG", StringComparison.OrdinalIgnoreCase) ? channel.Type
        : "EEG";

    private static byte[] RecordOf(int index, ChannelInfo channel)
    {
        var (record, kind) = (new byte[FifChannel.Length], FifChannel.Kinds[TypeOf(channel)]);
        (int At, int Value)[] wholes =
        [
            (0, index + 1), (4, index + 1), (FifChannel.KindAt, kind), (FifChannel.CoilAt, kind == FifChannel.Kinds["EEG"] ? 1 : 0),
            (FifChannel.UnitAt, IsVoltage(channel) ? FifChannel.Volts : FifChannel.NoUnit),
        ];
        foreach (var (at, value) in wholes)
            BinaryPrimitives.WriteInt32BigEndian(record.AsSpan(at), value);
        BinaryPrimitives.WriteSingleBigEndian(record.AsSpan(FifChannel.RangeAt), 1);
        BinaryPrimitives.WriteSingleBigEndian(record.AsSpan(FifChannel.ScaleAt), 1);
        for (var at = FifChannel.LocationAt; at < FifChannel.UnitAt; at += sizeof(float))
            BinaryPrimitives.WriteSingleBigEndian(record.AsSpan(at), float.NaN);
        Encoding.ASCII.GetBytes(
            FitsRecord(channel.Label) ? channel.Label : Invariant($"long name {index + 1}"), record.AsSpan(FifChannel.NameAt));
        return record;
    }
}
