namespace StreamAverager.Boxes;

/// <summary>A buffer that grows to the largest block that a box has met, and then stays.</summary>
internal sealed class Scratch
{
    private double[] _values = [];

    public Span<double> Take(int length)
    {
        if (length > _values.Length)
            _values = new double[Math.Max(length, 2 * _values.Length)];
        return _values.AsSpan(0, length);
    }
}
