using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace StreamAverager.Graph;

/// <summary>Reads YAML into values that remember their lines. Unlike YamlDotNet's own model, it reads on past a repeated key.</summary>
internal sealed class YamlReader
{
    private readonly Parser _parser;
    private readonly Func<int, Place> _place;
    private readonly Mistakes _mistakes;
    private readonly Dictionary<AnchorName, (YamlValue Value, int Size)> _anchors = [];
    private int _size, _end, _closedAt;

    private YamlReader(string text, Func<int, Place> place, Mistakes mistakes) =>
        (_parser, _place, _mistakes) = (new Parser(new StringReader(text)), place, mistakes);

    /// <summary>Null, with a mistake noted, if the text is not YAML.</summary>
    public static YamlValue? Read(string text, Func<int, Place> place, Mistakes mistakes)
    {
        var reader = new YamlReader(text, place, mistakes);
        try
        {
            return reader.ReadDocument();
        }
        // The scanner meets some malformed text with exceptions that are not its own.
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentException or FormatException or OverflowException)
        {
            var (line, hint) = Locate(error, text, reader._parser.Current?.End.Line ?? 1);
            var message = error is RefusedException ? error.Message : $"this is not valid YAML: {error.Message.TrimEnd('.')}. {hint}";
            mistakes.Add(place(line), message);
            return null;
        }
    }

    private static (int Line, string Hint) Locate(Exception error, string text, long reached)
    {
        var line = (int)Math.Max((error as YamlException)?.Start.Line ?? reached, 1);
        // For a tab, the parser names the line on which the enclosing map began.
        var tabbed = Array.FindIndex(text.Split('\n'), row => row.TrimStart(' ').StartsWith('\t')) + 1;
        return tabbed > 0 && error.Message.Contains("tab", StringComparison.Ordinal)
            ? (tabbed, "Indent with spaces, not tabs.")
            : (line, "Check the indentation and brackets, and quote text that has : # * or [ in it.");
    }

    private YamlValue ReadDocument()
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
            return new YamlScalar(_place(1), null);

        var value = ReadValue(depth: 0);
        _parser.Consume<DocumentEnd>();
        while (_parser.TryConsume<DocumentStart>(out var next))
        {
            if (ReadValue(depth: 0) is not YamlScalar { Text: null })
                throw new RefusedException(next, "a second YAML document starts here. Keep one graph in a file.");
            _parser.Consume<DocumentEnd>();
        }

        return value;
    }

    private YamlValue ReadValue(int depth)
    {
        var start = _parser.Consume<ParsingEvent>();
        if (depth > Limits.GraphDepth)
            throw new RefusedException(start, Invariant($"lists and maps may nest only {Limits.GraphDepth} deep."));

        var (place, before) = (_place((int)start.Start.Line), _size++);
        YamlValue value = start switch
        {
            Scalar scalar =>
                new YamlScalar(place, scalar is { Style: ScalarStyle.Plain, Value: "" or "~" or "null" } ? null : scalar.Value),
            SequenceStart => ReadList(place, depth),
            MappingStart => ReadMap(place, depth),
            AnchorAlias alias => Recall(alias),
            _ => throw new YamlException(start.Start, start.End, "A value is missing"),
        };

        _end = start switch
        {
            Scalar or AnchorAlias => (int)start.End.Index,
            SequenceStart { Style: SequenceStyle.Flow } or MappingStart { Style: MappingStyle.Flow } => _closedAt + 1,
            _ => _end,
        };
        if (_size > Limits.GraphValues)
            throw new RefusedException(start, Invariant($"a graph may hold only {Limits.GraphValues:N0} values, aliases included."));
        if (start is NodeEvent { Anchor.IsEmpty: false } node)
            _anchors[node.Anchor] = (value, _size - before);
        return value;
    }

    private bool TryClose<T>() where T : ParsingEvent
    {
        if (_parser.TryConsume<T>(out var close))
            _closedAt = (int)close.Start.Index;
        return close is not null;
    }

    private YamlValue Recall(AnchorAlias alias)
    {
        if (!_anchors.TryGetValue(alias.Value, out var anchor))
            throw new RefusedException(alias, $"*{alias.Value} names no earlier anchor. If it is a wildcard, put it in quotes.");
        _size += anchor.Size;
        return anchor.Value;
    }

    private YamlList ReadList(Place place, int depth)
    {
        var list = new YamlList(place, []);
        while (!TryClose<SequenceEnd>())
            list.Items.Add(ReadValue(depth + 1));
        return list;
    }

    private YamlMap ReadMap(Place place, int depth)
    {
        var entries = new OrderedDictionary<string, YamlEntry>();
        while (!TryClose<MappingEnd>())
        {
            var (begin, key, value) = ((int)_parser.Current!.Start.Index, ReadValue(depth + 1), ReadValue(depth + 1));
            if (key is not YamlScalar { Text: { } name })
                _mistakes.Add(key.Place, "a name is expected before the colon.");
            else if (!entries.TryAdd(name, new YamlEntry(name, key.Place, value) { Span = begin.._end }))
                _mistakes.Add(key.Place, Invariant(
                    $"'{name}' is repeated; it first appears on line {entries[name].Place.Line}. Rename or remove one."));
        }

        // The merge key brings in the entries of another map that this one does not have.
        if (entries.GetValueOrDefault("<<")?.Value is YamlMap merged && entries.Remove("<<"))
            merged.Entries.ForEach(entry => entries.TryAdd(entry.Key, entry));
        return new YamlMap(place, [.. entries.Values]);
    }

    private sealed class RefusedException(ParsingEvent at, string message) : YamlException(at.Start, at.End, message);
}
