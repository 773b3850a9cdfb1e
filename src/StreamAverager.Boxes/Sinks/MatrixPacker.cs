using System.Numerics.Tensors;
using System.Xml.Linq;

namespace StreamAverager.Boxes;

/// <summary>Lays matrices out as LSL samples, in one of the three ways of an outlet.</summary>
internal sealed class MatrixPacker
{
    // A description of more channels than this would take consumers seconds to fetch and parse.
    private const int MostLabels = 50_000;

    private static readonly string[] PartSuffixes = ["", ".se", ".ci_low", ".ci_up"];

    private readonly OutletLayout _form;
    private readonly float[] _values;
    private readonly double[] _stamps, _points;
    private readonly int _leading, _parts, _stretch;

    public MatrixPacker(MatrixLayout layout, OutletLayout form)
    {
        (Layout, _form, _points) = (layout, form, [.. layout.Axis.Points]);
        (_leading, _parts, _stretch) = Shape(layout, form);
        if (Width > LslLimits.Channels)
        {
            throw new SettingException(
                "layout", Invariant($"a flat sample would have {Width:N0} channels, more than {LslLimits.Channels:N0}. Use rows."));
        }

        _stamps = new double[layout.Length / _stretch];
        _values = new float[_stamps.Length * Width];
    }

    public MatrixLayout Layout { get; }

    private int Width => _leading + (_parts * _stretch);

    private bool IsRegular => _form == OutletLayout.Signal && Layout.Axis.Kind == AxisKind.Time;

    /// <summary>A sample is a few leading values, then a stretch of the matrix and of each part of its interval.</summary>
    public static (int Leading, int Parts, int Stretch) Shape(MatrixLayout layout, OutletLayout form) => (
        form switch { OutletLayout.Rows => layout.Axis.Grid is null ? 3 : 4, OutletLayout.Flat => 2, _ => 0 },
        layout.HasInterval && form != OutletLayout.Signal ? PartSuffixes.Length : 1,
        form == OutletLayout.Flat ? layout.Length : layout.Channels.Count * (layout.Axis.Grid is null ? 1 : MapGrid.Measures));

    public StreamInfo Describe(string name)
    {
        var stream = new StreamInfo(name, "ERP", Width, IsRegular ? Layout.Axis.Rate : 0, SampleFormat.Float32)
        {
            Description = new XElement("desc", MatrixDescription.ToXml(Layout, _form)),
        };
        return Width > MostLabels ? stream : stream.WithChannels(Channels());
    }

    public void Push(in Matrix matrix, IOutlet outlet) => outlet.Push(Pack(matrix, out var stamps), stamps);

    /// <summary>The matrix as samples, valid until the next call.</summary>
    public ReadOnlySpan<float> Pack(in Matrix matrix, out ReadOnlySpan<double> stamps)
    {
        for (var row = 0; row < _stamps.Length; row++)
        {
            var sample = _values.AsSpan(row * Width, Width);
            _stamps[row] = IsRegular ? matrix.Time + _points[row] : matrix.Time;
            if (_leading == 3)
                sample[0] = (float)_points[row];
            if (_leading == 4 && row * MapGrid.Measures is var first)
                (sample[0], sample[1]) = ((float)_points[first], (float)Layout.Axis.Grid!.FrequencyAt(first));
            if (_leading >= 2)
                (sample[_leading - 2], sample[_leading - 1]) = (matrix.Count, matrix.Condition);

            for (var part = 0; part < _parts; part++)
            {
                var source = part switch { 0 => matrix.Values, 1 => matrix.Error, 2 => matrix.Low, _ => matrix.Up };
                TensorPrimitives.ConvertTruncating(
                    source.Slice(row * _stretch, _stretch), sample.Slice(_leading + (part * _stretch), _stretch));
            }
        }

        stamps = _stamps;
        return _values;
    }

    private IEnumerable<ChannelInfo> Channels()
    {
        var axis = Layout.Axis;
        ChannelInfo[] point = axis.Grid is null ? [new(axis.Name, axis.Unit)] : [new("time", "seconds"), new("frequency", "hertz")];
        ChannelInfo[] leading = [.. point, new("n"), new("condition")];
        var stretch =
            from row in Enumerable.Range(0, _stretch / Layout.Channels.Count)
            from sensor in Layout.Channels
            let channel = axis.Grid is not null && row % MapGrid.Measures == 1 ? new ChannelInfo(sensor.Label + ".itc") : sensor
            select _form == OutletLayout.Flat ? channel with { Label = $"{channel.Label}@{NameOf(row)}" } : channel;
        return leading[^_leading..].Concat(
            PartSuffixes[.._parts].SelectMany(suffix => stretch.Select(channel => channel with { Label = channel.Label + suffix })));

        string NameOf(int row) => axis.Kind == AxisKind.Feature
            ? axis.Labels[row]
            : Invariant($"{axis.Points[row]:0.######}{axis.Grid?.FrequencyAt(row):@0.######}");
    }
}
