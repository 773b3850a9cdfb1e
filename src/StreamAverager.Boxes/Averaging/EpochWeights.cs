namespace StreamAverager.Boxes;

internal enum WeightSource { Marker, Baseline }

/// <summary>Where an average's weights come from.</summary>
internal sealed record WeightSettings
{
    [Shorthand, Description("marker: a channel of the epoch's marker. baseline: the inverse of the epoch's baseline variance.")]
    public WeightSource From { get; init; }

    [Description("The label, or number from 1, of the marker channel that carries the weight.")]
    public string? Channel { get; init; }

    [Description("Seconds from time zero to the start of the baseline. By default the epoch's first sample.")]
    public double? Start { get; init; }

    [Description("Seconds from time zero to its end. By default 0.")]
    public double? End { get; init; }

    internal IEnumerable<Problem> Problems()
    {
        if ((From == WeightSource.Marker) != (Channel is not null))
            yield return new("weights", "write either 'weights: baseline' or 'weights: { channel: NAME }', for a channel of the markers.");
        else if (From == WeightSource.Marker && (Start ?? End) is not null)
            yield return new("weights", "'start' and 'end' choose a baseline, which weights from a marker do not use. Remove them.");
    }
}

/// <summary>Finds each epoch's weight, and turns away an epoch that has none to use.</summary>
internal sealed class EpochWeights(WeightSettings settings)
{
    private BaselineVariance? _baseline;
    private BaselineWeights? _capped;
    private int _channel;

    public void Fit(MarkerLayout markers)
    {
        if (settings.Channel is null)
            return;
        if (markers.Channels.Count < 2)
            throw new SettingException("weights", "the markers have only the channel of their code. Send each weight in a second channel.");
        _channel = markers.IndexOf(settings.Channel, "weights");
    }

    public void Fit(MatrixLayout layout)
    {
        if (settings.From != WeightSource.Baseline)
            return;

        var end = settings.End ?? 0;
        if (layout.Axis.Kind != AxisKind.Time || layout.Axis.RowsBetween(settings.Start, end) is not { } rows
            || rows.End.Value - rows.Start.Value < 2)
        {
            throw new SettingException("weights", Invariant(
                $"a baseline needs two samples up to {end} s, and the input has {layout.Axis}. Set 'start' and 'end' under 'weights'."));
        }

        _baseline = new BaselineVariance(layout.Channels.Count, rows, layout.AllBut(layout.CodeChannels()));
        _capped = new BaselineWeights();
    }

    public void Save(BinaryWriter writer) => _capped?.Save(writer);

    // State of version 1 ends before this.
    public void Restore(BinaryReader reader)
    {
        if (reader.BaseStream.Position < reader.BaseStream.Length)
            _capped?.Restore(reader);
    }

    /// <summary>A positive, finite weight; otherwise null, and the epoch is counted as rejected.</summary>
    public double? Of(in Matrix epoch, BoxHost host)
    {
        var variance = _baseline?.Of(epoch.Values);
        var weight = (1 / variance) ?? (_channel < epoch.MarkerValues.Length ? epoch.MarkerValues[_channel] : double.NaN);
        if (weight > 0 && double.IsFinite(weight))
            return variance is null ? weight : Capped(variance.Value, host);

        var reason = _baseline is not null ? "flat_baseline" : weight == 0 ? "zero_weight" : "invalid_weight";
        host.Count(Outcome.Rejected, host.ConditionOf(epoch), reason);
        if (_baseline is not null)
            host.Log.Warning("Rejected an epoch whose baseline has no variance to weight it by");
        else if (weight != 0)
            host.Log.Warning("Rejected an epoch with the weight {Weight} in '{Channel:l}'. It must be 0 or more", weight, settings.Channel);
        return null;
    }

    private double Capped(double variance, BoxHost host)
    {
        var (weight, isCapped) = _capped!.Of(variance);
        if (isCapped)
            host.Advise("A baseline was implausibly quiet, as in a dropout. Such an epoch's weight is capped at that of a typical one.");
        return weight;
    }
}
