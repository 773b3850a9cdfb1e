using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.Formats;

/// <summary>Brain Products' .bvef file. Theta is from the vertex, and negative on the left. Phi is from the axis of the ears.</summary>
internal static class BvefPositions
{
    public static bool Fits(PositionText text) => text.Extension is ".bvef" || text.Text.AsSpan().TrimStart() is ['<', ..];

    public static IEnumerable<Site> Read(PositionText text) => Parse(text).Descendants("Electrode").SelectMany(electrode =>
    {
        var line = ((IXmlLineInfo)electrode).LineNumber;
        var (theta, phi) = (Number("Theta") / 180, Number("Phi") / 180);

        // A radius of 0 stands for no position.
        var radius = electrode.Element("Radius") is null ? 1 : Math.Abs(Number("Radius"));
        var label = electrode.Element("Name")?.Value.Trim() ?? throw text.Mistake(line, "an electrode has no Name.");
        var across = radius * double.SinPi(theta);
        return Site.At(label, across * double.CosPi(phi), across * double.SinPi(phi), radius * double.CosPi(theta), line);

        double Number(string name) => (electrode.Element(name) is { } element ? Numbers.WithEitherMark(element.Value.Trim()) : null)
            ?? throw text.Mistake(line, $"an electrode's {name} is missing, or is not a number.");
    });

    private static XDocument Parse(PositionText text)
    {
        try
        {
            using var reader = XmlReader.Create(new StringReader(text.Text.Trim()), new() { DtdProcessing = DtdProcessing.Ignore });
            return XDocument.Load(reader, LoadOptions.SetLineInfo);
        }
        catch (XmlException error)
        {
            throw new InputException($"{text.Path} is not whole XML, as a .bvef file is: {error.Message}", error);
        }
    }
}
