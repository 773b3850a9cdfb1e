namespace StreamAverager.Graph;

/// <summary>Makes a <see cref="BoxSettings"/> record a type of box that graphs can name.</summary>
/// <param name="name">The graph's <c>type</c>.</param>
/// <param name="output">What the box gives out; <see cref="StreamKind.Any"/> for whatever its first input is.</param>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class BoxTypeAttribute(string name, StreamKind output) : Attribute
{
    /// <summary>The graph's <c>type</c>.</summary>
    public string Name => name;

    /// <summary>What the box gives out.</summary>
    public StreamKind Output => output;

    /// <summary>Whether it gives out markers too, which other boxes read as <c>name.markers</c>.</summary>
    public bool AlsoMarkers { get; init; }

    /// <summary>Whether an epoch that reaches this box counts as averaged.</summary>
    public bool Averages { get; init; }
}

/// <summary>Marks a setting that names the box, or the list of boxes, that this one reads.</summary>
/// <param name="accepts">The kinds that it can read.</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class InputAttribute(StreamKind accepts) : Attribute
{
    /// <summary>The kinds that it can read.</summary>
    public StreamKind Accepts => accepts;
}

/// <summary>Marks the setting of a nested record that a bare value or list stands for.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class ShorthandAttribute : Attribute;

/// <summary>Marks a setting that names a file, so that the monitor cannot change it.</summary>
[AttributeUsage(AttributeTargets.Property)]
public sealed class NamesFileAttribute : Attribute;

/// <summary>Marks a list of channels to which the monitor may add a bad electrode with one click.</summary>
/// <param name="action">What the button says, such as "Repair".</param>
[AttributeUsage(AttributeTargets.Property)]
public sealed class RemedyAttribute(string action) : Attribute
{
    /// <summary>What the button says.</summary>
    public string Action => action;
}
