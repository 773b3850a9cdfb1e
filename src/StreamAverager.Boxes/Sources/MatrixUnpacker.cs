namespace StreamAverager.Boxes;

/// <summary>Puts the samples of a <see cref="MatrixPacker"/> together again, however they were split into chunks.</summary>
internal sealed class MatrixUnpacker
{
    private readonly double[][] _parts;
    private readonly float _firstPoint;
    private readonly int _leading, _stretch;
    private (double Count, double Condition) _current;
    private int _filled;
    private bool _isSkipping;

    public MatrixUnpacker(MatrixLayout layout, OutletLayout form)
    {
        (Layout, _firstPoint) = (layout, (float)layout.Axis.Points[0]);
        (_leading, var parts, _stretch) = MatrixPacker.Shape(layout, form);
        _parts = [.. Enumerable.Range(0, parts).Select(_ => new double[layout.Length])];
    }

    public MatrixLayout Layout { get; }

    public int Width => _leading + (_parts.Length * _stretch);

    /// <summary>How often samples had to be skipped, because a matrix lacked some or made no sense.</summary>
    public long Broken { get; private set; }

    /// <summary>Takes one sample, and tells whether it completes a matrix.</summary>
    public bool Take(ReadOnlySpan<double> sample)
    {
        var header = (Count: sample[_leading - 2], Condition: sample[_leading - 1]);
        if (_stretch == Layout.Length || ((float)sample[0] == _firstPoint && IsAtFirstFrequency(sample)))
        {
            Broken += _filled > 0 ? 1 : 0;
            (_current, _filled, _isSkipping) = (header, 0, false);
            if (!ErpCondition.IsCount(header.Count) || !ErpCondition.IsCount(header.Condition)
                || header.Condition >= Layout.Conditions.Count)
                return Skip();
        }
        else if (_filled == 0 || header != _current)
        {
            return Skip();
        }

        for (var part = 0; part < _parts.Length; part++)
            sample.Slice(_leading + (part * _stretch), _stretch).CopyTo(_parts[part].AsSpan(_filled));
        _filled = (_filled + _stretch) % Layout.Length;
        return _filled == 0;
    }

    /// <summary>The matrix that has just been completed.</summary>
    public Matrix ToMatrix(double time)
    {
        var matrix = new Matrix(_parts[0], (int)_current.Condition, time) { Count = (long)_current.Count };
        return Layout.HasInterval ? matrix with { Error = _parts[1], Low = _parts[2], Up = _parts[3] } : matrix;
    }

    private bool IsAtFirstFrequency(ReadOnlySpan<double> sample) =>
        Layout.Axis.Grid is not { } grid || (float)sample[1] == (float)grid.Frequencies[0];

    private bool Skip()
    {
        Broken += _isSkipping ? 0 : 1;
        (_filled, _isSkipping) = (0, true);
        return false;
    }
}
