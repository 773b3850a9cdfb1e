using StreamAverager.Lsl;

namespace StreamAverager.Formats;

/// <summary>A stretch of samples in a FIF file.</summary>
/// <param name="File">The file, or its part.</param>
/// <param name="Position">Where its values start.</param>
/// <param name="Samples">How many samples it has.</param>
/// <param name="Format">How they are stored.</param>
/// <param name="IsByChannel">Whether all of a channel's samples come before the next channel's, as in an epoch.</param>
internal readonly record struct FifStretch(FifFile File, long Position, int Samples, SampleFormat Format, bool IsByChannel);

/// <summary>Some channels of a FIF file's stretches, one after the other, as stored.</summary>
/// <param name="stretches">Where the samples are.</param>
/// <param name="stored">How many channels the file holds.</param>
/// <param name="channels">Those to give.</param>
internal sealed class FifSamples(IReadOnlyList<FifStretch> stretches, int stored, IReadOnlyList<FifChannel> channels) : ISampleStore
{
    private const int MostEpochValues = 1 << 26;

    private readonly int[] _indices = [.. channels.Select(channel => channel.Index)];
    private (FifFile File, ByteSource Bytes)? _open;
    private double[] _values = [];
    private int _stretch, _done;

    public long Samples { get; } = stretches.Sum(stretch => (long)stretch.Samples);

    public void Read(long first, Span<double> rows)
    {
        while (!rows.IsEmpty)
        {
            var stretch = stretches[_stretch];
            var count = Math.Min(stretch.Samples - _done, rows.Length / _indices.Length);
            Fill(stretch, rows[..(count * _indices.Length)], count);
            rows = rows[(count * _indices.Length)..];
            (_stretch, _done) = _done + count == stretch.Samples ? (_stretch + 1, 0) : (_stretch, _done + count);
        }
    }

    public void Dispose() => _open?.Bytes.Dispose();

    private void Fill(FifStretch stretch, Span<double> rows, int count)
    {
        if (stretch.IsByChannel)
        {
            if (_done == 0)
                Decode(stretch, 0, Room((long)stretch.Samples * stored));
            Pick(_values.AsSpan(_done), sampleStep: 1, channelStep: stretch.Samples, rows);
        }
        else if (_indices.Length == stored)
        {
            Decode(stretch, (long)_done * stored, rows);
        }
        else
        {
            Decode(stretch, (long)_done * stored, Room((long)count * stored));
            Pick(_values, sampleStep: stored, channelStep: 1, rows);
        }
    }

    private void Pick(ReadOnlySpan<double> values, int sampleStep, int channelStep, Span<double> rows)
    {
        for (int i = 0, sample = 0; i < rows.Length; sample += sampleStep)
        {
            foreach (var index in _indices)
                rows[i++] = values[sample + (index * channelStep)];
        }
    }

    private Span<double> Room(long values)
    {
        if (values > MostEpochValues)
            throw new InvalidDataException(Invariant($"an epoch has more than {MostEpochValues:N0} values"));
        if (_values.Length < values)
            _values = new double[values];
        return _values.AsSpan(0, (int)values);
    }

    private void Decode(FifStretch stretch, long firstValue, Span<double> values)
    {
        if (_open?.File != stretch.File)
        {
            Dispose();
            _open = (stretch.File, stretch.File.Open());
        }

        var width = stretch.Format.Width();
        var bytes = _open!.Value.Bytes.At(stretch.Position + (firstValue * width), values.Length * width);
        StoredNumbers.Decode(bytes, stretch.Format, isBigEndian: true, values);
    }
}
