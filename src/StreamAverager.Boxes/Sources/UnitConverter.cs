using System.Numerics.Tensors;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace StreamAverager.Boxes;

/// <summary>Converts voltages to microvolts by what the graph or the stream states, never by a guess.</summary>
internal sealed partial class UnitConverter
{
    // With a unit of voltage, such an element only tells what has been applied already.
    private static readonly string[] Counts = ["count", "counts", "raw", "adc", "bit", "bits", "lsb", "digits"];
    private static readonly string[] Factors =
        ["conversion", "conversion_factor", "scalingfactor", "scaling_factor", "scale", "resolution"];

    private readonly double[] _scales;
    private readonly Scratch _output = new();
    private readonly bool _isScaled;

    public UnitConverter(StreamInfo stream, ChannelInfo[] declared, string? trueUnit)
    {
        var elements = stream.Description.Elements("channels").Elements("channel").ToList();
        var stated = declared.Select((channel, i) => channel.CarriesCodes()
            ? null
            : MicrovoltsIn(channel.Unit) ?? FactorOf(channel, elements.ElementAtOrDefault(i))).ToList();

        // Where some channels state a voltage, those that do not are other things.
        var hasVoltages = stated.Exists(scale => scale is not null);
        var isEeg = ChannelJudge.IsOfEegType(stream);
        var scales = declared.Zip(stated, (channel, scale) =>
            channel.CarriesCodes() || (hasVoltages && scale is null) ? null
            : trueUnit is not null ? MicrovoltsIn(trueUnit)
            : scale ?? (channel.Unit is "" && isEeg ? 1 : null)).ToList();
        Channels = [.. declared.Zip(scales, (channel, scale) => scale is null ? channel : channel with { Unit = Units.Microvolts })];
        _scales = [.. scales.Select(scale => scale ?? 1)];
        _isScaled = Array.Exists(_scales, scale => scale != 1);
    }

    /// <summary>The channels after conversion.</summary>
    public IReadOnlyList<ChannelInfo> Channels { get; }

    /// <summary>What each channel's values are multiplied by.</summary>
    public IReadOnlyList<double> Scales => _scales;

    [GeneratedRegex(@"^\s*([0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?)\s*\*?\s*(\p{L}+)\s*$")]
    private static partial Regex Multiple { get; }

    /// <summary>Microvolts in a unit, or in a multiple of one such as 0.1 uV; null if it is no voltage.</summary>
    public static double? MicrovoltsIn(string unit) => Units.ToMicrovolts(unit)
        ?? (Multiple.Match(unit) is { Success: true, Groups: [_, var factor, var name] }
            ? Positive(factor.Value) * Units.ToMicrovolts(name.Value)
            : null);

    /// <summary>The result lasts until the next call.</summary>
    public ReadOnlySpan<double> Convert(ReadOnlySpan<double> values)
    {
        if (!_isScaled)
            return values;
        var converted = _output.Take(values.Length);
        for (var start = 0; start < converted.Length; start += _scales.Length)
            TensorPrimitives.Multiply(values.Slice(start, _scales.Length), _scales, converted.Slice(start, _scales.Length));
        return converted;
    }

    private static double? FactorOf(ChannelInfo channel, XElement? described) =>
        Counts.Contains(channel.Unit, StringComparer.OrdinalIgnoreCase) && !channel.IsOtherSensor()
        && described?.Elements().FirstOrDefault(each => Factors.Contains(each.Name.LocalName.ToLowerInvariant())) is { } factor
            ? Positive(factor.Value) ?? MicrovoltsIn(factor.Value)
            : null;

    private static double? Positive(string text) =>
        Numbers.TryParse(text.Trim(), text.Contains(','), out var number) && number is > 0 and < double.PositiveInfinity ? number : null;
}
