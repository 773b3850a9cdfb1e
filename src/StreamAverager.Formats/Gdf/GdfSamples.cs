namespace StreamAverager.Formats;

/// <summary>The records of a GDF file. A channel slower than the fastest holds each value until its next.</summary>
internal sealed class GdfSamples(ByteSource file, GdfHeader header, long records) : ISampleStore
{
    private readonly (GdfSignal Signal, int Width)[] _signals = [.. header.Signals.Select(signal => (signal, signal.Width))];
    private byte[] _record = [];

    public long Samples => records * header.RecordSamples;

    public void Read(long first, Span<double> rows)
    {
        while (!rows.IsEmpty)
        {
            var (record, from) = Math.DivRem(first, header.RecordSamples);
            if (_record.Length == 0)
                _record = new byte[header.RecordBytes];
            if (from == 0)
                file.At(header.Length + (record * header.RecordBytes), header.RecordBytes).CopyTo(_record);

            var count = (int)Math.Min(header.RecordSamples - from, rows.Length / _signals.Length);
            for (int channel = 0, start = 0; channel < _signals.Length; channel++)
            {
                var (signal, width) = _signals[channel];
                for (var i = 0; i < count; i++)
                {
                    var own = signal.Samples == header.RecordSamples ? from + i : (from + i) * signal.Samples / header.RecordSamples;
                    rows[(i * _signals.Length) + channel] = (Stored(signal.Type, start + ((int)own * width)) * signal.Gain) + signal.Offset;
                }

                start += signal.Samples * width;
            }

            rows = rows[(count * _signals.Length)..];
            first += count;
        }
    }

    public void Dispose() => file.Dispose();

    private double Stored(int type, int at) => type switch
    {
        1 => (sbyte)_record[at],
        2 => _record[at],
        3 => GdfHeader.Read<short>(_record, at),
        4 => GdfHeader.Read<ushort>(_record, at),
        5 => GdfHeader.Read<int>(_record, at),
        6 => GdfHeader.Read<uint>(_record, at),
        7 => GdfHeader.Read<long>(_record, at),
        8 => GdfHeader.Read<ulong>(_record, at),
        16 => (double)GdfHeader.Read<float>(_record, at),
        GdfSignal.Int24 => GdfHeader.Read<ushort>(_record, at) | ((sbyte)_record[at + 2] << 16),
        GdfSignal.UInt24 => GdfHeader.Read<ushort>(_record, at) | (_record[at + 2] << 16),
        _ => GdfHeader.Read<double>(_record, at),
    };
}
