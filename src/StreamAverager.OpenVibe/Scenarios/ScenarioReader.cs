using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace StreamAverager.OpenVibe;

/// <summary>Reads the boxes and links of an OpenViBE scenario: the legacy format, and versions 1 and 2.</summary>
internal sealed partial class ScenarioReader
{
    private const int NewestVersion = 2, MostCharacters = 4 << 20, MostBoxes = 500, MostPorts = 256;
    private const ulong DisabledAttribute = 0x341d3912_1478de86, SettingsFileAttribute = 0x8d21ff41_df6afe7e;

    private readonly string _path;
    private readonly OrderedDictionary<ulong, (ScenarioBox Box, XElement Xml)> _boxes = [];
    private readonly Dictionary<string, string> _variables = [];
    private long _substituted;

    private ScenarioReader(string path) => _path = path;

    [GeneratedRegex(@"^\(\s*0x([0-9a-f]{1,8})\s*,\s*0x([0-9a-f]{1,8})\s*\)$", RegexOptions.IgnoreCase)]
    private static partial Regex Identifier { get; }

    [GeneratedRegex(@"\$var\{([^{}]*)\}", RegexOptions.IgnoreCase)]
    private static partial Regex Variable { get; }

    /// <exception cref="InputException">The file is not a whole scenario.</exception>
    public static IReadOnlyList<ScenarioBox> Read(string path) =>
        new ScenarioReader(path).ReadBoxes(ScenarioXml.Load(path, "OpenViBE-Scenario", MostCharacters));

    /// <summary>The values in a box's <see cref="ScenarioBox.SettingsFile"/>.</summary>
    public static IReadOnlyList<string> ReadSettings(string path) =>
        [.. ScenarioXml.Load(path, "OpenViBE-SettingsOverride", 1 << 20).Elements("SettingValue").Select(value => value.Value.Trim())];

    private static ulong? ParseId(string text) => Identifier.Match(text) is { Success: true, Groups: [_, var high, var low] }
        ? ulong.Parse(high.Value + low.Value.PadLeft(8, '0'), NumberStyles.HexNumber, CultureInfo.InvariantCulture)
        : null;

    private List<ScenarioBox> ReadBoxes(XElement root)
    {
        if (root.Element("FormatVersion") is { } version && !(uint.TryParse(version.Value, out var number) && number <= NewestVersion))
            throw Mistake(version, Invariant($"scenarios up to format version {NewestVersion} can be read, not '{version.Value}'."));

        foreach (var setting in root.Items("Settings", "Setting"))
            _variables[setting.Text("Name")] = setting.Text("Value");
        foreach (var box in root.Items("Boxes", "Box"))
        {
            if (!_boxes.TryAdd(IdOf(box, "Identifier"), (ReadBox(box), box)))
                throw Mistake(box, "this box has the same Identifier as an earlier one.");
            if (_boxes.Count > MostBoxes)
                throw Mistake(box, Invariant($"a scenario may have {MostBoxes} boxes. Split it."));
        }

        foreach (var link in root.Items("Links", "Link"))
        {
            var (source, output) = EndOf(link, "Source", "Output");
            var (target, input) = EndOf(link, "Target", "Input");
            var from = new ScenarioOutput(source, output);
            if (!target.Links.TryAdd(input, from) && target.Links[input] != from)
                throw Mistake(link, "this link ends at an input that already has one.");
        }

        return [.. _boxes.Values.Select(entry => entry.Box)];
    }

    private ScenarioBox ReadBox(XElement box)
    {
        var attributes = box.Items("Attributes", "Attribute").ToLookup(attribute => ParseId(attribute.Text("Identifier")));
        return new ScenarioBox
        {
            Name = box.Text("Name"),
            ClassId = IdOf(box, "AlgorithmClassIdentifier"),
            Settings = [.. box.Items("Settings", "Setting").Select(ValueOf)],
            Inputs = PortsOf(box, "Input"),
            Outputs = PortsOf(box, "Output"),
            IsDisabled = attributes.Contains(DisabledAttribute),
            SettingsFile = attributes[SettingsFileAttribute].Select(ValueOf).FirstOrDefault(file => file != ""),
        };
    }

    private List<ScenarioStream> PortsOf(XElement box, string port)
    {
        List<ScenarioStream> ports = [.. box.Items(port + "s", port).Select(each => (ScenarioStream)IdOf(each, "TypeIdentifier"))];
        return ports.Count <= MostPorts ? ports : throw Mistake(box, Invariant($"a box may have {MostPorts} of <{port}>."));
    }

    private string ValueOf(XElement setting) => Variable.Replace(setting.Text("Value"), use =>
    {
        var value = _variables.GetValueOrDefault(use.Groups[1].Value, use.Value);
        _substituted += value.Length;
        return _substituted <= MostCharacters ? value : throw Mistake(setting, "the scenario's variables expand to too much text.");
    });

    // Version 2 may name a port by its identifier instead of its index.
    private (ScenarioBox Box, int Port) EndOf(XElement link, string side, string port)
    {
        var end = link.Element(side) ?? throw Mistake(link, $"this link has no {side}.");
        if (!_boxes.TryGetValue(IdOf(end, "BoxIdentifier"), out var entry))
            throw Mistake(end, "this link names a box that is not in the scenario.");

        var ports = entry.Xml.Items(port + "s", port).Select(each => ParseId(each.Text("Identifier"))).ToList();
        var index = ParseId(end.Text($"Box{port}Identifier")) is { } id and not ulong.MaxValue ? ports.IndexOf(id) : -1;
        return index >= 0 || (int.TryParse(end.Text($"Box{port}Index"), out index) && index >= 0 && index < ports.Count)
            ? (entry.Box, index)
            : throw Mistake(end, $"this link names an {port} that its box does not have.");
    }

    private ulong IdOf(XElement parent, string child) => ParseId(parent.Text(child))
        ?? throw Mistake(parent.Element(child) ?? parent, $"<{parent.Name}> needs a <{child}> such as (0x21283d9f, 0xe76ff640).");

    private InputException Mistake(IXmlLineInfo at, string message) => new(Invariant($"{_path}:{at.LineNumber}: {message}"));
}
