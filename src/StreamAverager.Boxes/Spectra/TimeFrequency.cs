namespace StreamAverager.Boxes;

internal sealed class TimeFrequencyBox(TimeFrequencySettings settings) : ResettingBox(settings.ResetOn), IHoldsResults
{
    private readonly Morlet[] _wavelets = settings.Wavelets();
    private readonly PerCondition<WaveletMean> _means = new();
    private double[] _maps = [];
    private bool _hasNoted;

    public override void OnLayout(MatrixLayout layout)
    {
        var (times, channels) = (layout.Axis, layout.Channels.Count);
        CheckInput(layout);
        CheckSize(times.Count, channels);
        var fit = new WaveletFit(_wavelets, times.Points[0], times.Points[^1]);
        if (_wavelets.Any(wavelet => 2 * wavelet.ReachIn(times.Rate) >= times.Count) && fit.TooLong() is { } refusal)
            throw new SettingException("frequencies", refusal);
        Range? baseline = settings.Baseline?.Seconds is var (start, end) ? RowsOf(times, start, end) : null;
        if (fit.Spoilt(settings.Baseline) is { } doubt)
            NoteOnce(doubt);

        Host.CheckPassBand(times.Rate, _wavelets.Max(wavelet => wavelet.Frequency), "the 'frequencies'");
        var bank = new WaveletBank(_wavelets, times.Rate, times.Count, channels);
        _means.Begin(layout, WaveletMean.BytesFor(_wavelets.Length, times.Count, channels), "frequencies", () => new(bank, baseline));
        var grid = new MapGrid([.. _wavelets.Select(wavelet => wavelet.Frequency)], times)
        {
            Edges = [.. _wavelets.Select(wavelet => wavelet.ReachIn(times.Rate))],
        };
        var output = layout.Derive(Axis.OfMaps(grid), unit => baseline is null ? SpectralUnits.SquareOf(unit) : "dB");
        _maps = new double[output.Length];
        Emit(output with { Averaging = new Averaging(Spelling.Snake(AverageMode.Cumulative)) });
    }

    public override void OnMatrix(in Matrix matrix)
    {
        ResetIfDue(matrix);
        if (!_means.Admits(matrix, Host))
            return;
        _means[matrix.Condition].Add(matrix.Values, _maps);
        Emit(ResultOf(matrix.Condition, matrix.Time));
    }

    public override void OnReset() => _means.ForEach(mean => mean.Reset());

    public void CopyResults(LatestResults results)
    {
        foreach (var (condition, mean) in _means.Index().Where(each => each.Item.Count > 0))
        {
            mean.CopyTo(_maps);
            results.Put(ResultOf(condition, time: double.NaN));
        }
    }

    public override void Save(BinaryWriter writer)
    {
        writer.WriteList(_means, mean => mean.Save(writer));
        SaveResets(writer);
    }

    public override void Restore(BinaryReader reader)
    {
        _means.Restore(reader, mean => mean.Restore(reader));
        RestoreResets(reader);
    }

    private static Range RowsOf(Axis times, double start, double end) => times.RowsBetween(start, end)
        ?? throw new SettingException("baseline", Invariant($"{start} to {end} s is not within the epoch, which runs from {times}."));

    private void CheckInput(MatrixLayout layout)
    {
        if (layout.Axis.Kind != AxisKind.Time || layout.Axis.Count < 2)
            throw new SettingException("input", $"this box needs epochs in time, but its input has {layout.Axis}.");
        if (layout.Averaging is not null)
            throw new SettingException("input", "this box needs single epochs, which it averages itself. Give it the average's input.");
        if (_wavelets[^1].Frequency is var highest && highest > layout.Axis.Rate / 2)
        {
            throw new SettingException("frequencies", Invariant(
                $"{highest} Hz is above half the rate of {layout.Axis.Rate} Hz. Keep 'frequencies' below {layout.Axis.Rate / 2} Hz."));
        }
    }

    private void CheckSize(int samples, int channels)
    {
        var values = (double)MapGrid.Measures * _wavelets.Length * samples * channels;
        if (values / Limits.MatrixValues is not (> 1 and var excess))
            return;
        (int Now, string What)[] sizes = [(_wavelets.Length, "frequencies"), (channels, "channels"), (samples, "samples")];
        var fits = from size in sizes where size.Now >= excess select Invariant($"; {(int)(size.Now / excess)} {size.What} would fit");
        throw new SettingException(
            "frequencies",
            Invariant($"the maps of {_wavelets.Length} frequencies, {channels} channels and {samples} samples are {values:N0} values, ")
            + Invariant($"and a result may hold {Limits.MatrixValues:N0}. Select channels or decimate first, or choose fewer frequencies")
            + string.Concat(fits) + ".");
    }

    private void NoteOnce(string doubt)
    {
        if (_hasNoted)
            return;
        _hasNoted = true;
        Host.Note(char.ToUpperInvariant(doubt[0]) + doubt[1..]);
        // Otherwise it was among the graph's warnings.
        if (!Host.Plan.HasWarnings())
            Log.Warning("{Doubt:l}", doubt);
    }

    private Matrix ResultOf(int condition, double time) => new(_maps, condition, time) { Count = _means[condition].Count };
}
