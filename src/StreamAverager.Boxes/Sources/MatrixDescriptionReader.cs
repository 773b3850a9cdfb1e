using System.Xml.Linq;

namespace StreamAverager.Boxes;

/// <summary>Reads a <see cref="MatrixDescription"/>, which comes from the network and may say anything.</summary>
internal static class MatrixDescriptionReader
{
    /// <exception cref="SettingException">The stream has none, or one that cannot be used.</exception>
    public static (MatrixLayout Layout, OutletLayout Form) Read(StreamInfo stream)
    {
        try
        {
            var root = stream.Description.Element(MatrixDescription.Name)
                ?? throw new InvalidDataException("does not hold the averages of an lsl-outlet. For a signal, use lsl-inlet");
            if (Number(root, "version") is var version && version > MatrixDescription.Version)
            {
                throw new InvalidDataException(Invariant(
                    $"has averages of version {version}, and this StreamAverager reads up to {MatrixDescription.Version}. Update it"));
            }

            return (LayoutOf(root), Text(root, "layout") switch
            {
                "rows" => OutletLayout.Rows,
                "flat" => OutletLayout.Flat,
                _ => throw new InvalidDataException("carries no counts or conditions. Give its outlet 'layout: rows'"),
            });
        }
        catch (InvalidDataException error)
        {
            throw new SettingException("stream", $"'{stream.Name}' {error.Message}.");
        }
    }

    private static MatrixLayout LayoutOf(XElement root)
    {
        // Each node would number them by its own first markers, and a grand average would mix them up.
        if (root.Elements("conditions").Elements("open").Any())
        {
            throw new InvalidDataException(
                "does not name its conditions. List them under 'conditions' in the epoch box of the node that sends it");
        }

        string[] conditions = [.. root.Elements("conditions").Elements("condition").Select(condition => Text(condition, "name"))];
        ChannelInfo[] channels =
            [.. root.Elements("sensors").Elements("sensor").Select(sensor => new ChannelInfo(Text(sensor, "label"), Text(sensor, "unit")))];
        if (conditions.Length is 0 or > Limits.Conditions || conditions.Distinct().Count() < conditions.Length)
            throw Wrong("conditions");
        if (channels.Length is 0 or > Limits.Channels || channels.DistinctBy(channel => channel.Label).Count() < channels.Length)
            throw Wrong("sensors");

        var axis = root.Element("maps") is { } maps ? MapsOf(maps, channels.Length) : AxisOf(root, channels.Length);
        return new MatrixLayout(channels, axis)
        {
            Conditions = conditions,
            Averaging = root.Element("mode") is null ? null : new Averaging(Text(root, "mode"), Text(root, "interval"), Confidence(root)),
        };
    }

    private static Axis MapsOf(XElement maps, int channels)
    {
        double[] hertz = [.. maps.Elements("wavelet").Select(wavelet => Number(wavelet, "frequency"))];
        double[] edges = [.. maps.Elements("wavelet").Select(wavelet => Number(wavelet, "edge"))];
        var times = AxisOf(maps, (double)channels * hertz.Length * MapGrid.Measures is > 0 and var width ? width : throw Wrong("wavelet"));
        var isSound = times.Kind == AxisKind.Time && hertz.Distinct().Order().SequenceEqual(hertz)
            && maps.Parent!.Element("mode") is not null && edges.All(edge => edge >= 0 && 2 * edge < times.Count);
        return isSound ? Axis.OfMaps(new MapGrid(hertz, times) { Edges = [.. edges.Select(edge => (int)edge)] }) : throw Wrong("maps");
    }

    private static Axis AxisOf(XElement parent, double channels)
    {
        var axis = parent.Element("axis") ?? throw Wrong("axis");
        var count = Number(axis, "count") is >= 1 and var rows && rows * channels <= Limits.MatrixValues ? (int)rows : throw Wrong("count");
        if (Text(axis, "name") == "feature")
        {
            return axis.Elements("label").Count() == count
                ? Axis.OfFeatures([.. axis.Elements("label").Select(label => label.Value)])
                : throw Wrong("label");
        }

        var (first, last) = (Number(axis, "first"), Number(axis, "last"));
        var points = Enumerable.Range(0, count).Select(row => first + ((last - first) * row / Math.Max(count - 1, 1)));
        if (count > 1 && last <= first)
            throw Wrong("last");
        if (Text(axis, "name") == "frequency")
            return Axis.OfFrequency(points);

        // Counting whole samples gives the sender's times to the last digit.
        var rate = Number(axis, "rate") is > 0 and var stated ? stated : throw Wrong("rate");
        var exact = Axis.OfTime(Samples.In(first, rate), count, rate);
        return exact.Points[0] == first && exact.Points[^1] == last ? exact : Axis.OfTime(points, rate);
    }

    private static double Confidence(XElement root) =>
        Number(root, "confidence") is > 0 and < 1 and var confidence ? confidence : throw Wrong("confidence");

    private static string Text(XElement parent, string name) => parent.Element(name)?.Value ?? "";

    private static double Number(XElement parent, string name) =>
        Numbers.TryParse(Text(parent, name), decimalComma: false, out var value) && double.IsFinite(value) ? value : throw Wrong(name);

    private static InvalidDataException Wrong(string name) => new($"has a description whose '{name}' is missing or makes no sense");
}
