using System.Numerics.Tensors;

namespace StreamAverager.Boxes;

[BoxType("band-power", StreamKind.Matrices)]
[Description("Turns each spectrum into a feature vector: the power of each channel in each band.")]
internal sealed record BandPowerSettings : BoxSettings
{
    private const int MostBands = 1000;

    [Input(StreamKind.Matrices), Description("The spectra, as power densities.")]
    public required string Input { get; init; }

    [Description("The bands by name, in hertz, such as alpha: [8, 13]. By default delta 1-4, theta 4-8, alpha 8-13 and beta 13-30.")]
    public IReadOnlyDictionary<string, IReadOnlyList<double>>? Bands { get; init; }

    [Description("Divide by the power in this band, such as [1, 40].")]
    public IReadOnlyList<double>? RelativeTo { get; init; }

    public override Box Create() => new BandPowerBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (Bands is { Count: 0 or > MostBands })
            yield return new("bands", Invariant($"'bands' must hold from 1 to {MostBands}. Leave it out for the usual four."));
        var edges = (Bands ?? BandPowerBox.UsualBands).Select(band => ($"bands.{band.Key}", band.Value));
        foreach (var (setting, band) in RelativeTo is null ? edges : edges.Append(("relative_to", RelativeTo)))
        {
            if (band is not [>= 0 and var low, var high] || high <= low)
                yield return new(setting, $"'{setting}' must be two rising frequencies in hertz, such as [8, 13].");
        }
    }
}

internal sealed class BandPowerBox(BandPowerSettings settings) : Box
{
    private FrequencyBand[] _bands = [];
    private FrequencyBand? _whole;
    private double[] _powers = [], _totals = [];

    public static IReadOnlyDictionary<string, IReadOnlyList<double>> UsualBands { get; } =
        new OrderedDictionary<string, IReadOnlyList<double>>
        {
            ["delta"] = [1, 4],
            ["theta"] = [4, 8],
            ["alpha"] = [8, 13],
            ["beta"] = [13, 30],
        };

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.Axis.Kind != AxisKind.Frequency)
            throw new SettingException("input", $"this box needs spectra, but its input has {layout.Axis}. Put a spectrum box before it.");
        if (!layout.Channels.All(channel => SpectralUnits.IsDensity(channel.Unit)))
            throw new SettingException("input", "this box needs power densities. Set 'scale: density' on the spectrum box.");

        var bands = settings.Bands ?? UsualBands;
        _bands = [.. bands.Select(band => Fit(band.Value, $"bands.{band.Key}"))];
        _whole = settings.RelativeTo is { } whole ? Fit(whole, "relative_to") : null;
        var output = layout.Derive(Axis.OfFeatures([.. bands.Keys]), unit => _whole is null ? SpectralUnits.PowerOf(unit) : "ratio");
        (_powers, _totals) = (new double[output.Length], new double[layout.Channels.Count]);
        Emit(output);

        FrequencyBand Fit(IReadOnlyList<double> edges, string setting) =>
            FrequencyBand.Within(layout.Axis.Points, edges[0], edges[1]) ?? throw new SettingException(setting, Invariant(
                $"{edges[0]} to {edges[1]} Hz is not within the spectrum, which runs from {layout.Axis}. Change '{setting}'."));
    }

    public override void OnMatrix(in Matrix matrix)
    {
        _whole?.Integrate(matrix.Values, _totals);
        for (var band = 0; band < _bands.Length; band++)
        {
            var power = _powers.AsSpan(band * _totals.Length, _totals.Length);
            _bands[band].Integrate(matrix.Values, power);
            if (_whole is not null)
                TensorPrimitives.Divide(power, _totals, power);
        }

        Emit(matrix.Derive(_powers));
    }
}
