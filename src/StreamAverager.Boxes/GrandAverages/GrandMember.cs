namespace StreamAverager.Boxes;

/// <summary>The newest averages of one input of a grand average, and where its channels and conditions go in the result.</summary>
internal sealed class GrandMember(string name)
{
    // By the input's own index of the condition.
    private readonly List<int> _places = [];
    private LatestResults? _latest;
    private int[] _channelOrder = [];

    public string Name => name;

    /// <summary>Null until the input has connected.</summary>
    public MatrixLayout? Layout { get; private set; }

    /// <summary>Why it cannot be combined with the others; null if it can.</summary>
    public string? Misfit { get; private set; }

    public bool IsEmpty => _latest?.IsEmpty ?? true;

    public void Begin(MatrixLayout layout) => (Layout, _latest) = (layout, new(layout with { Averaging = null }));

    public void Clear() => _latest?.Clear();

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

    public void Put(in Matrix matrix) => _latest!.Put(matrix);

    /// <summary>
    /// Copies its average of one of the result's conditions, in the result's channel order, and returns its epochs; null without one.
    /// </summary>
    public long? CopyTo(Span<double> values, int place)
    {
        if (_latest is null || _latest[_places.IndexOf(place)] is not { Values.IsEmpty: false } latest)
            return null;
        ErpMatching.Reorder(latest.Values, _channelOrder, values);
        return latest.Count;
    }

    public void Save(BinaryWriter writer)
    {
        if (_latest is null)
            writer.Write(0);
        _latest?.Save(writer);
    }

    public void Restore(BinaryReader reader, List<string> conditions)
    {
        if (_latest is null)
            reader.ReadInt32();
        _latest?.Restore(reader);
        if (Layout is not null && Misfit is null)
            Place(conditions);
    }
}
