using System.Xml.Linq;

namespace StreamAverager.Boxes;

/// <summary>The part of an outlet's description that says what its matrices are.</summary>
internal static class MatrixDescription
{
    public const string Name = "streamaverager";
    public const int Version = 1;

    public static XElement ToXml(MatrixLayout layout, OutletLayout form) => new(
        Name,
        new XElement("version", Version),
        new XElement("layout", Spelling.Snake(form)),
        new XElement(
            "conditions",
            layout.HasOpenConditions ? new XElement("open", true) : null,
            layout.Conditions.Select((name, index) => new XElement("condition", new XElement("index", index), new XElement("name", name)))),
        new XElement("sensors", layout.Channels.Select(ToXml)),
        layout.Axis.Grid is { } grid ? ToXml(grid) : ToXml(layout.Axis),
        layout.Averaging is not { } averaging
            ? null
            : new XElement[] { new("mode", averaging.Mode), new("interval", averaging.Interval), new("confidence", averaging.Confidence) });

    private static XElement ToXml(ChannelInfo channel) =>
        new("sensor", new XElement("label", channel.Label), new XElement("unit", channel.Unit));

    private static XElement ToXml(MapGrid grid) => new(
        "maps",
        ToXml(grid.Times),
        grid.Frequencies.Zip(grid.Edges, (hertz, edge) =>
            new XElement("wavelet", new XElement("frequency", hertz), new XElement("edge", edge))));

    private static XElement ToXml(Axis axis) => new(
        "axis",
        new XElement("name", axis.Name),
        new XElement("unit", axis.Unit),
        new XElement("count", axis.Count),
        axis.Kind == AxisKind.Feature
            ? axis.Labels.Select(label => new XElement("label", label))
            : [new XElement("first", axis.Points[0]), new XElement("last", axis.Points[^1])],
        axis.Rate > 0 ? new XElement("rate", axis.Rate) : null);
}
