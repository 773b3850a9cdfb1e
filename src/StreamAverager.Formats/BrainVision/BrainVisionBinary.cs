using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A binary BrainVision data file, read in blocks.</summary>
internal sealed class BrainVisionBinary : ISampleStore
{
    private const string Section = "Binary Infos";

    private readonly FileWindow _file;
    private readonly SampleFormat _format;
    private readonly bool _isUnsigned, _isBigEndian, _isVectorized;
    private readonly int _channels, _extra;
    private readonly long _start, _channelLength;
    private double[] _column = [];

    public BrainVisionBinary(BrainVisionHeader header, string path, ReadReport report)
    {
        var ini = header.Ini;
        var format = ini.Choice(Section, "BinaryFormat", "INT_16", "UINT_16", "INT_32", "IEEE_FLOAT_32");
        _format = format switch { "IEEE_FLOAT_32" => SampleFormat.Float32, "INT_32" => SampleFormat.Int32, _ => SampleFormat.Int16 };
        (_isUnsigned, _isVectorized, _channels) = (format is "UINT_16", header.IsVectorized, header.Channels.Length);
        _extra = header.HasExtraValue ? 1 : 0;

        // The specification gives the byte order a say over integers only.
        _isBigEndian = ini.Choice(Section, "UseBigEndianOrder", "NO", "YES") is "YES" && _format != SampleFormat.Float32;
        ini.Choice(Section, "ChannelOffset", "0");
        ini.Choice(Section, "SegmentHeaderSize", "0");
        _start = ini.Whole(Section, "DataOffset", 0, int.MaxValue) ?? 0;

        var bytes = Math.Max(new FileInfo(path).Length - _start - (ini.Whole(Section, "TrailerSize", 0, int.MaxValue) ?? 0), 0);
        var (held, rest) = Math.DivRem(bytes, (_channels + _extra) * _format.Width());
        _channelLength = header.Samples ?? held;
        Samples = Math.Min(_channelLength, _isVectorized ? (bytes / _format.Width()) - ((_channels - 1) * _channelLength) : held);
        if (_isVectorized && (Samples <= 0 || (header.Samples is null && rest > 0)))
            throw new InputException($"{path} is cut short or misdescribed. Its channels are stored in turn, so no sample is whole.");
        if (header.Samples is null && rest > 0)
            report.Warn(Invariant($"{path} is cut short within a sample. The {held} whole samples are read."));
        if (held > header.Samples)
            report.Warn(Invariant($"{path} holds {held} samples, but its header gives {header.Samples}. Only those are read."));
        _file = new FileWindow(path);
    }

    public long Samples { get; }

    public void Read(long first, Span<double> rows)
    {
        var count = rows.Length / _channels;
        if (_isVectorized)
            ReadByChannel(first, count, rows);
        else if (_extra > 0)
            ReadWithoutExtra(first, count, rows);
        else
            Decode(first * _channels, rows);
    }

    public void Dispose() => _file.Dispose();

    private void ReadWithoutExtra(long first, int count, Span<double> rows)
    {
        var width = _channels + _extra;
        if (_column.Length < count * width)
            _column = new double[count * width];
        Decode(first * width, _column.AsSpan(0, count * width));
        for (var i = 0; i < count; i++)
            _column.AsSpan(i * width, _channels).CopyTo(rows[(i * _channels)..]);
    }

    private void ReadByChannel(long first, int count, Span<double> rows)
    {
        if (_column.Length < count)
            _column = new double[count];
        for (var channel = 0; channel < _channels; channel++)
        {
            Decode((channel * _channelLength) + first, _column.AsSpan(0, count));
            for (var i = 0; i < count; i++)
                rows[(i * _channels) + channel] = _column[i];
        }
    }

    private void Decode(long firstValue, Span<double> values)
    {
        var bytes = _file.At(_start + (firstValue * _format.Width()), values.Length * _format.Width());
        StoredNumbers.Decode(bytes, _format, _isBigEndian, values);
        for (var i = 0; _isUnsigned && i < values.Length; i++)
            values[i] = (ushort)(short)values[i];
    }
}
