using System.Xml.Linq;
using StreamAverager.OpenVibe;

namespace StreamAverager.Tests;

/// <summary>Writes a scenario of version 2. Box 0 is an acquisition client, with a signal and stimulations.</summary>
internal sealed class ScenarioBuilder
{
    private static readonly ScenarioStream[] Both = [ScenarioStream.Signal, ScenarioStream.Stimulations];

    private readonly XElement _boxes = new("Boxes"), _links = new("Links");

    public ScenarioBuilder()
    {
        Root = new XElement("OpenViBE-Scenario", new XElement("FormatVersion", 2), _boxes, _links);
        Add(BoxClass.AcquisitionClient, [], Both, []);
    }

    public XElement Root { get; }

    public XElement Last => _boxes.Elements().Last();

    public static string Id(ulong id) => Invariant($"(0x{id >> 32:x8}, 0x{(uint)id:x8})");

    /// <summary>Adds a box that reads the signal of the one before and, if it is a kind that can, the stimulations.</summary>
    public ScenarioBuilder Then(BoxClass type, params string[] settings)
    {
        var isSink = type is BoxClass.CsvWriter or BoxClass.LslExport;
        var hasMarkers = isSink || type == BoxClass.StimulationEpoching;
        var box = Add(type, hasMarkers ? Both : Both[..1], isSink ? [] : Both[..1], settings);
        Link(box - 1, 0, box, 0);
        return hasMarkers ? Link(0, 1, box, 1) : this;
    }

    public int Add(BoxClass type, ScenarioStream[] inputs, ScenarioStream[] outputs, string[] settings)
    {
        var box = _boxes.Elements().Count();
        _boxes.Add(new XElement(
            "Box",
            new XElement("Identifier", Id((ulong)box)),
            new XElement("Name", type),
            new XElement("AlgorithmClassIdentifier", Id((ulong)type)),
            Ports("Input", inputs),
            Ports("Output", outputs),
            new XElement("Settings", settings.Select(value => new XElement("Setting", new XElement("Value", value))))));
        return box;
    }

    /// <summary>Links by the ports' identifiers, which the reference scenarios never do.</summary>
    public ScenarioBuilder Link(int from, int output, int to, int input)
    {
        _links.Add(new XElement("Link", End("Source", from, "Output", output), End("Target", to, "Input", input)));
        return this;
    }

    public ScenarioBuilder WithAttribute(ulong id, string value)
    {
        Last.Add(new XElement("Attributes", new XElement("Attribute", new XElement("Identifier", Id(id)), new XElement("Value", value))));
        return this;
    }

    private static XElement Ports(string port, ScenarioStream[] types) => new(port + "s", types.Select((type, index) =>
        new XElement(port, new XElement("Identifier", Id(100 - (ulong)index)), new XElement("TypeIdentifier", Id((ulong)type)))));

    private static XElement End(string side, int box, string port, int index) =>
        new(side, new XElement("BoxIdentifier", Id((ulong)box)), new XElement($"Box{port}Identifier", Id(100 - (ulong)index)));
}
