using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>Collects a graph's mistakes, so that they are reported together.</summary>
internal sealed class Mistakes
{
    private const int MostShown = 100;

    private readonly List<(Place Place, string Message)> _found = [];

    public int Count => _found.Count;

    public void Add(Place place, string message) => _found.Add((place, message));

    public void ThrowIfAny()
    {
        if (Count > 0)
            throw ToException();
    }

    public InputException ToException()
    {
        var lines = _found.Distinct()
            .OrderBy(mistake => mistake.Place.Line)
            .Select(mistake => $"{mistake.Place}: {mistake.Message}")
            .ToList();
        return new InputException(lines.Count == 1
            ? lines[0]
            : Invariant($"The graph has {lines.Count} mistakes:\n") + string.Join('\n', lines.Take(MostShown).Select(line => "  " + line)));
    }
}
