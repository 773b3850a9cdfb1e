using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

/// <summary>The newest averages of one input of a grand average, and where its channels and conditions go in the result.</summary>
internal sealed class GrandMember(string name)
{
    // Both by the input's own index of the condition.
    private readonly Dictionary<int, (long Epochs, double[] Values)> _latest = [];
    private readonly List<int> _places = [];
    private int[] _channelOrder = [];

    public string Name => name;

    /// <summary>Null until the input has connected.</summary>
    public MatrixLayout? Layout { get; private set; }

    /// <summary>Why it cannot be combined with the others; null if it can.</summary>
    public string? Misfit { get; private set; }

    public bool IsEmpty => _latest.Count == 0;

    public void Begin(MatrixLayout layout)
    {
        Layout = layout;
        Clear();
    }

    public void Clear() => _latest.Clear();

    /// <summary>Lines its channels up with those of another input, and returns <see cref="Misfit"/>.</summary>
    public string? FitTo(GrandMember first)
    {
        List<string> own = [.. Layout!.Labels], wanted = [.. first.Layout!.Labels];
        var difference = ErpMatching.Difference(Layout.Axis, first.Layout.Axis) ?? ErpMatching.Difference(own, wanted);
        _channelOrder = ErpMatching.Order(own, wanted);
        _places.Clear();
        return Misfit = difference is null ? null : $"'{name}' does not fit '{first.Name}': it has {difference}.";
    }

    /// <summary>Finds each of its conditions among those of the result, adding the ones that are new there.</summary>
    public void Place(List<string> conditions)
    {
        _places.Clear();
        _places.AddRange(ErpMatching.Merge(conditions, Layout!.Conditions));
    }

    /// <summary>The result's index of one of its conditions.</summary>
    public int PlaceOf(int condition, List<string> conditions)
    {
        if (condition >= _places.Count)
            Place(conditions);
        return _places[condition];
    }

    public void Put(in Matrix matrix) => matrix.Values.CopyTo(ValuesOf(matrix.Condition, matrix.Count));

    /// <summary>
    /// Copies its average of one of the result's conditions, in the result's channel order, and returns its epochs; null without one.
    /// </summary>
    public long? CopyTo(Span<double> values, int place)
    {
        if (!_latest.TryGetValue(_places.IndexOf(place), out var latest))
            return null;
        ErpMatching.Reorder(latest.Values, _channelOrder, values);
        return latest.Epochs;
    }

    public void Save(BinaryWriter writer) => writer.WriteList(_latest, latest =>
    {
        writer.Write(latest.Key);
        writer.Write(latest.Value.Epochs);
        writer.Write(MemoryMarshal.AsBytes(latest.Value.Values.AsSpan()));
    });

    public void Restore(BinaryReader reader, List<string> conditions)
    {
        for (var left = reader.ReadInt32(); left > 0; left--)
            reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(ValuesOf(reader.ReadInt32(), reader.ReadInt64()).AsSpan()));
        if (Layout is not null && Misfit is null)
            Place(conditions);
    }

    private double[] ValuesOf(int condition, long epochs) =>
        (_latest[condition] = (epochs, _latest.GetValueOrDefault(condition).Values ?? new double[Layout!.Length])).Values;
}
