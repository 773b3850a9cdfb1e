using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Joins boxes to their inputs, checks the kinds, and puts the boxes in running order.</summary>
/// <param name="boxes">By name; null for a box whose mistake has already been noted.</param>
/// <param name="mistakes">Where mistakes go.</param>
internal sealed class Wiring(Dictionary<string, BoxPlan?> boxes, Mistakes mistakes)
{
    private const string SideOutput = ".markers";

    private readonly List<BoxPlan> _ordered = [], _path = [];

    public static string Describe(StreamKind kinds) => kinds == StreamKind.None ? "nothing" : string.Join(
        " or ",
        new[] { StreamKind.Signal, StreamKind.Markers, StreamKind.Matrices }
            .Where(kind => kinds.HasFlag(kind))
            .Select(kind => kind == StreamKind.Signal ? "a signal" : Spelling.Snake(kind)));

    public List<BoxPlan> Connect()
    {
        foreach (var box in boxes.Values.OfType<BoxPlan>())
            Visit(box);
        return _ordered;
    }

    private static InputPlan? MarkersBehind(BoxPlan box) =>
        box.Inputs.FirstOrDefault(input => input.Kind == StreamKind.Markers)
            ?? (box.Inputs is [var first, ..] ? MarkersBehind(first.From) : null);

    private void Visit(BoxPlan box)
    {
        if (_ordered.Contains(box))
            return;

        _path.Add(box);
        foreach (var setting in box.Type.Settings.Where(setting => setting.Accepts is not null))
        {
            var value = setting.Property.GetValue(box.Settings);
            foreach (var name in value as IReadOnlyList<string> ?? (value is string { Length: > 0 } one ? [one] : []))
                Join(box, setting.Name, setting.Accepts!.Value, name);
        }

        if (box.Settings.ImpliesMarkers)
            ImplyMarkers(box);
        if (box.Output == StreamKind.Any && box.Inputs is [var first, ..])
            box.Output = first.Kind;
        _path.RemoveAt(_path.Count - 1);
        _ordered.Add(box);
    }

    private void Join(BoxPlan box, string setting, StreamKind accepts, string name)
    {
        var isSide = name.EndsWith(SideOutput, StringComparison.Ordinal);
        if (!boxes.TryGetValue(isSide ? name[..^SideOutput.Length] : name, out var from))
        {
            var hint = Spelling.Hint(name, boxes.Keys.Where(other => other != box.Name));
            Note($"'{setting}' names '{name}', but there is no such box. {hint}");
        }
        else if (from is not null && _path.Contains(from))
        {
            var cycle = _path.Skip(_path.IndexOf(from)).Append(from).Reverse().Select(step => step.Name);
            Note($"the boxes form a cycle: {string.Join(" -> ", cycle)}. Data must flow one way, from a source.");
        }
        else if (from is not null)
        {
            Visit(from);
            var offered = from.Output | (from.Type.AlsoMarkers ? StreamKind.Markers : StreamKind.None);
            var kind = (isSide ? offered & StreamKind.Markers : from.Output) & accepts;
            if (kind == StreamKind.None)
                Note($"'{setting}' needs {Describe(accepts)}, but '{name}' gives {Describe(from.Output)}.{Advice(from, accepts)}");
            else if (box.Inputs.Any(input => input.Name == name))
                Note($"'{setting}' names '{name}' twice. Remove one.");
            else
                (box.Inputs, from.Readers) = ([.. box.Inputs, new InputPlan(name, from, kind)], [.. from.Readers, box]);
        }

        void Note(string message) => mistakes.Add(box.PlaceOf(setting), $"{box.Name}: {message}");
    }

    private static string Advice(BoxPlan from, StreamKind accepts) => (from.Output, accepts) switch
    {
        (_, StreamKind.Markers) when from.Type.AlsoMarkers => $" Its markers are '{from.Name}{SideOutput}'.",
        (StreamKind.Signal, StreamKind.Matrices) => " Put an epoch or window box between them.",
        (StreamKind.Signal, StreamKind.Markers) => " A trigger box makes markers from a channel.",
        _ => "",
    };

    // The markers that cut a box's epochs are the ones it means, or else the only ones in the graph.
    private void ImplyMarkers(BoxPlan box)
    {
        var sources = boxes.Values.Where(other => other is { Output: StreamKind.Markers }).Select(other => other!.Name).ToList();
        if ((MarkersBehind(box)?.Name ?? (sources is [var only] ? only : null)) is { } name)
            Join(box, "markers", StreamKind.Markers, name);
        else if (box.Inputs.Count > 0)
            mistakes.Add(box.PlaceOf("markers"), $"{box.Name}: 'markers' is missing. Name the box whose markers it should watch.");
    }
}
