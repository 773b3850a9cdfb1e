using System.ComponentModel;
using System.Reflection;
using StreamAverager.Formats;

namespace StreamAverager.Graph;

/// <summary>A type of box, as its settings record declares it.</summary>
internal sealed class BoxType(Type record, BoxTypeAttribute declared)
{
    public Type Record => record;

    public string Name => declared.Name;

    public StreamKind Output => declared.Output;

    public bool AlsoMarkers => declared.AlsoMarkers;

    public bool Averages => declared.Averages;

    public string Description => record.GetCustomAttribute<DescriptionAttribute>()?.Description ?? "";

    public IReadOnlyList<Setting> Settings => field ??= Setting.AllOf(record);
}

/// <summary>The types of box that a graph may use.</summary>
public sealed class BoxCatalog
{
    private readonly SortedDictionary<string, BoxType> _types = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Finds the boxes of some assemblies.</summary>
    public BoxCatalog(params IEnumerable<Assembly> assemblies)
    {
        foreach (var record in assemblies.SelectMany(assembly => assembly.GetTypes()).Where(type => type.IsSubclassOf(typeof(BoxSettings))))
        {
            if (record.GetCustomAttribute<BoxTypeAttribute>() is { } declared
                && !_types.TryAdd(declared.Name, new BoxType(record, declared)))
                throw new InputException($"{record} and {_types[declared.Name].Record} both call their box '{declared.Name}'. Rename one.");
        }
    }

    internal IEnumerable<BoxType> Types => _types.Values;

    /// <summary>The types that it holds.</summary>
    public IEnumerable<string> Names => _types.Keys;

    /// <summary>The default of a setting as a graph would write it; null if there is none, or it is more than a word or a number.</summary>
    public string? DefaultOf(string type, string setting) => Find(type)?.Settings.FirstOrDefault(each => each.Name == setting) is { } found
        ? BoxReference.DefaultOf(found) ?? (found.Default is IReadOnlyList<string> and [var only] ? only : null)
        : null;

    internal BoxType? Find(string name) => _types.GetValueOrDefault(name.Trim().Replace('_', '-')) ?? _types.GetValueOrDefault(name);

    internal string Unknown(string name) => $"there is no box type '{name}'. {Spelling.Hint(name, _types.Keys)}";
}
