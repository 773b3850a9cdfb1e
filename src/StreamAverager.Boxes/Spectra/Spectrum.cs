namespace StreamAverager.Boxes;

[BoxType("spectrum", StreamKind.Matrices)]
[Description("Turns each epoch or average into its one-sided spectrum, with a bin every 1 / duration hertz.")]
internal sealed record SpectrumSettings : BoxSettings
{
    [Input(StreamKind.Matrices), Description("The epochs, windows or averages.")]
    public required string Input { get; init; }

    [Description("The weights that fade each epoch in and out, against leakage between bins.")]
    public Taper Taper { get; init; }

    [Description("density: power per hertz, as band-power needs. amplitude: the peak of a sine at the bin's frequency.")]
    public SpectrumScale Scale { get; init; }

    [Description("Subtract each channel's mean first.")]
    public bool RemoveMean { get; init; } = true;

    [Range(0, double.MaxValue), Description("Hertz of the first bin to keep, rounded to the nearest.")]
    public double Low { get; init; }

    [Range(0, double.MaxValue), Description("Hertz of the last. By default half the rate.")]
    public double? High { get; init; }

    public override Box Create() => new SpectrumBox(this);

    public override IEnumerable<Problem> Problems()
    {
        if (High < Low)
            yield return new("high", Invariant($"high ({High} Hz) must not be below low ({Low} Hz)."));
    }
}

internal sealed class SpectrumBox(SpectrumSettings settings) : Box
{
    // The most that the transform's buffers and tables take.
    private const double BytesPerSample = 400;

    private Periodogram _periodogram = null!;
    private double[] _spectrum = [];

    public override void OnLayout(MatrixLayout layout)
    {
        var (length, rate) = (layout.Axis.Count, layout.Axis.Rate);
        if (layout.Axis.Kind != AxisKind.Time || length < 2)
            throw new SettingException("input", $"a spectrum needs epochs of two or more samples, but its input has {layout.Axis}.");
        Limits.CheckMemory(length * BytesPerSample, "input");

        var (first, last) = (BinOf(settings.Low, "low"), BinOf(settings.High ?? rate / 2, "high"));
        _periodogram = new Periodogram(length, rate, settings.Taper, settings.Scale)
        {
            RemovesMean = settings.RemoveMean,
            FirstBin = first,
        };
        var output = layout.Derive(
            Axis.OfFrequency(Enumerable.Range(first, last - first + 1).Select(bin => bin * rate / length)),
            unit => settings.Scale == SpectrumScale.Density ? SpectralUnits.DensityOf(unit) : unit);
        _spectrum = new double[output.Length];
        Host.CheckPassBand(rate, Math.Min(settings.High ?? rate, last * rate / length), "set 'high'");
        Emit(output);

        int BinOf(double hertz, string setting) => hertz <= rate / 2
            ? Math.Min((int)Math.Round(hertz * length / rate), length / 2)
            : throw new SettingException(setting, Invariant($"{hertz} Hz is above half the rate of {rate} Hz. Lower it, or leave it out."));
    }

    public override void OnMatrix(in Matrix matrix)
    {
        _periodogram.Compute(matrix.Values, _spectrum);
        Emit(matrix.Derive(_spectrum));
    }
}
