using System.Xml.Linq;

namespace StreamAverager.Lsl;

/// <summary>One channel of a stream's description. What is not described is empty.</summary>
/// <param name="Label">Its name, such as Cz.</param>
/// <param name="Unit">Its unit, such as microvolts.</param>
/// <param name="Type">Its kind, such as EEG.</param>
public sealed record ChannelInfo(string Label, string Unit = "", string Type = "")
{
    /// <summary>Reads a description's <c>channel</c> element.</summary>
    public static ChannelInfo From(XElement channel)
    {
        return new(Text("label") is { Length: > 0 } label ? label : Text("name"), Text("unit"), Text("type"));

        string Text(string name) => channel.Element(name)?.Value.Trim() ?? "";
    }

    internal XElement ToXml() => new(
        "channel",
        new XElement("label", Label),
        Unit is "" ? null : new XElement("unit", Unit),
        Type is "" ? null : new XElement("type", Type));
}
