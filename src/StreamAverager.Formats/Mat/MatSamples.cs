namespace StreamAverager.Formats;

/// <summary>A matrix of channels by samples as MATLAB lays it out, which is one sample after the other.</summary>
internal sealed class MatSamples(ByteSource bytes, long position, MatType type, int channels, long samples) : ISampleStore
{
    private readonly int _width = MatElement.WidthOf(type);

    public long Samples => samples;

    public void Read(long first, Span<double> rows) =>
        MatElement.Widen(type, bytes.At(position + (first * channels * _width), rows.Length * _width), rows);

    public void Dispose() => bytes.Dispose();
}
