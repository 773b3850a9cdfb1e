namespace StreamAverager.Boxes;

/// <summary>
/// The data quality of the averages that a writer stores. The analytic SME needs single epochs, and so does the pointwise SEM of an
/// average without an interval. Those come from the average that the writer reads.
/// </summary>
internal sealed class QualityGatherer
{
    // The SEM was not asked for, so it must not be what runs a machine out of memory.
    private const double MostSemBytes = 256 << 20;

    private readonly MatrixLayout _layout;
    private readonly QualityWindow? _baseline;
    private readonly QualityWindow[] _windows;
    private readonly Range[] _rows;
    private readonly double[] _amplitudes;
    private readonly bool _corrected;
    private readonly bool _hasEpochs;
    private readonly EpochSpread? _ofWindows, _ofPoints;

    /// <param name="writer">The writer.</param>
    /// <param name="layout">Its input.</param>
    /// <param name="settings">What to measure.</param>
    /// <param name="storesError">Whether it has a place for a pointwise SEM that does not come with the averages.</param>
    public QualityGatherer(BoxHost writer, MatrixLayout layout, QualitySettings settings, bool storesError)
    {
        (_layout, _corrected, _baseline) = (layout, settings.Corrected, settings.Baseline?.Within(layout.Axis));
        _windows = settings.Sme is null
            ? QualityWindow.Tiling(layout.Axis)
            : [.. settings.Sme.Select(window => window.Within(layout.Axis))];
        _rows = Array.ConvertAll(_windows, window => window.RowsIn(layout.Axis)!.Value);
        _amplitudes = new double[_windows.Length * layout.Channels.Count];
        if (writer.BoxOf(writer.Plan.Inputs[0].Name) is not IKnowsSpread average)
        {
            if (settings.Sme is [_, ..])
                throw new SettingException("quality", "the SME needs single epochs, so 'input' must name the average box itself.");
            return;
        }

        if (_windows.Length > 0)
            _ofWindows = average.Follow(_amplitudes.Length, AmplitudesOf, Limits.BoxBytes);
        if (storesError && !layout.HasInterval)
            _ofPoints = average.Follow(layout.Length, epoch => epoch, MostSemBytes);
        _hasEpochs = true;
    }

    public void Reset()
    {
        _ofWindows?.Reset();
        _ofPoints?.Reset();
    }

    /// <summary>Adds the measures to the writer's newest averages.</summary>
    public ErpSet Describe(ErpSet set) => _layout.Averaging is null ? set : set with { Conditions = [.. set.Conditions.Select(Describe)] };

    public void Save(BinaryWriter writer)
    {
        _ofWindows?.Save(writer);
        _ofPoints?.Save(writer);
    }

    public void Restore(BinaryReader reader)
    {
        _ofWindows?.Restore(reader);
        _ofPoints?.Restore(reader);
    }

    private ReadOnlySpan<double> AmplitudesOf(ReadOnlySpan<double> epoch)
    {
        var channels = _layout.Channels.Count;
        for (var window = 0; window < _rows.Length; window++)
            MeanAmplitude.Of(epoch, _rows[window], _amplitudes.AsSpan(window * channels, channels));
        return _amplitudes;
    }

    // A channel that never varies has no error to measure, and must not pass for the best.
    private double[] WithoutFlat(double[] sme, double[] mean)
    {
        const double Dead = 1e-7;
        var channels = _layout.Channels.Count;
        return [.. sme.Select((error, at) => error < Dead && IsFlat(at % channels) ? double.NaN : error)];

        bool IsFlat(int channel) => _layout.Channels[channel].Unit == Units.Microvolts
            && Enumerable.Range(0, mean.Length / channels).All(row => Math.Abs(mean[(row * channels) + channel] - mean[channel]) < Dead);
    }

    private ErpCondition Describe(ErpCondition average, int condition)
    {
        if (average.IsNull)
            return average;

        var error = _ofPoints?.ErrorOf(condition) ?? average.Error;
        List<QualityMeasure> measures = [.. BaselineNoise.Of(average.Mean, _layout.Axis, _baseline, _corrected)];
        if (_corrected && _hasEpochs && error.Length > 0)
            measures.Add(Measure(QualityMeasure.Sem, [], error));
        if (_ofWindows?.ErrorOf(condition) is { } sme)
            measures.Add(Measure(QualityMeasure.Sme, _windows, WithoutFlat(sme, average.Mean)));
        return average with { Error = error, Quality = measures };

        QualityMeasure Measure(string name, QualityWindow[] windows, double[] values) => _corrected
            ? new(
                name + QualityMeasure.Corrected,
                windows,
                Array.ConvertAll(values, value => value * DataQuality.BiasCorrection(average.Count)))
            : new(name, windows, values);
    }
}
