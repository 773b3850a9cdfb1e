using System.Runtime.InteropServices;

namespace StreamAverager.Boxes;

internal sealed class RepairBox(RepairSettings settings, LocsFile? positions) : Box
{
    // Fewer cannot tell what lay between them.
    private const int FewestGood = 4;

    // Below any EEG, and above most of what a filter gives out after the signal has stopped.
    private const double SilentMicrovolts = 2;

    private readonly List<int> _bad = [], _weighted = [];
    private MatrixLayout _layout = null!;
    private Extremes _extremes = null!;
    private Electrode?[] _electrodes = [];
    private SphericalSpline? _spline;

    // The channels that have a position. The lists of bad and named ones index this.
    private int[] _placed = [], _unplaced = [], _named = [];
    private double[][] _weights = [];
    private double[] _repaired = [];
    private SignalDelay _delay;
    private int _most;

    public override void OnLayout(MatrixLayout layout)
    {
        if (layout.HasInterval || layout.Axis.Kind != AxisKind.Time)
            throw new SettingException("input", "only epochs can be repaired. Put this box before the average or the spectrum.");

        var montage = Montage.Of([.. layout.Labels], positions, Host.Stream);
        _placed = [.. layout.AllBut(layout.CodeChannels()).Where(i => montage.Positions[i] is not null && !layout.Channels[i].IsEog())];
        _unplaced = layout.AllBut(_placed);
        _named = Array.ConvertAll(layout.IndicesOf(settings.Channels ?? [], "channels"), channel => _placed.Contains(channel)
            ? Array.IndexOf(_placed, channel)
            : throw new SettingException(
                "channels", $"'{layout.Channels[channel].Label}' has no position on the scalp in {montage.Source}. "
                + "Give a file under 'positions', or leave the channel out with a select box."));

        _most = Math.Min(settings.MaxChannels ?? Math.Max(_placed.Length / 5, 1), _placed.Length - _named.Length - FewestGood);
        var tooFew = Invariant($"{_placed.Length} channels have a position in {montage.Source}, and a repair needs {FewestGood} good ones");
        if (_most < 0 && _named is not [])
            throw new SettingException("channels", $"{tooFew}. Give a file under 'positions', or name fewer.");
        if (_placed.Length <= FewestGood)
            Log.Information("Nothing will be repaired: {Cause:l}. Positions can be given in a file", tooFew);

        Limits.CheckMemory(24.0 * _placed.Length * _placed.Length, "channels");
        _spline = _placed.Length > FewestGood ? new([.. _placed.Select(channel => montage.Positions[channel]!.Value)]) : null;
        _electrodes = [.. layout.Labels.Select(Host.ElectrodeOf)];
        (_extremes, _repaired, _delay) = (new Extremes(layout.Channels.Count), new double[layout.Length], Host.Plan.Delay);
        _weighted.Clear();
        Emit(_layout = layout);
    }

    public override void OnMatrix(in Matrix matrix)
    {
        _extremes.Clear();
        _extremes.Add(matrix.Values);
        if (IsSilent(matrix.Time))
        {
            Reject(matrix, "no_signal");
            return;
        }

        FindBad(matrix);
        if (_spline is null || _bad.Count == 0)
        {
            Emit(matrix);
            return;
        }

        if (!CollectionsMarshal.AsSpan(_bad).SequenceEqual(CollectionsMarshal.AsSpan(_weighted)))
        {
            _weights = _spline.WeightsFor(_bad);
            _weighted.Clear();
            _weighted.AddRange(_bad);
        }

        Rebuild(matrix.Values);
        foreach (var site in _bad)
            Host.Count(Outcome.Repaired, reason: _layout.Channels[_placed[site]].Label);
        Emit(matrix with { Values = _repaired });
    }

    /// <summary>With every electrode dead the epoch passes any upper limit, and its zeros would shrink the average.</summary>
    private bool IsSilent(double time)
    {
        foreach (var channel in _placed)
        {
            if (!(_extremes.Highest[channel] - _extremes.Lowest[channel] < SilentMicrovolts && WasDead(channel, time)))
                return false;
        }

        return _placed is not [];
    }

    private void FindBad(in Matrix epoch)
    {
        _bad.Clear();
        _bad.AddRange(_named);
        for (var site = 0; site < _placed.Length; site++)
        {
            var span = _extremes.Highest[_placed[site]] - _extremes.Lowest[_placed[site]];
            if (!_named.Contains(site) && (!(span <= settings.PeakToPeak) || WasDead(_placed[site], epoch.Time)))
                _bad.Add(site);
        }

        foreach (var channel in _unplaced)
        {
            if (WasDead(channel, epoch.Time))
                Log.Warning("{Channel:l} is dead, and has no position to rebuild it at. Give one under 'positions'",
                    _layout.Channels[channel].Label);
        }

        // A bad channel among those that the named ones are rebuilt from would spoil them too, but then reject has the epoch anyway.
        if (_bad.Count - _named.Length is > 0 and var found && found > _most)
        {
            Log.Warning("An epoch is not repaired: {Count} channels are bad in it, and {Most} may be", found, Math.Max(_most, 0));
            _bad.RemoveRange(_named.Length, found);
        }
    }

    private bool WasDead(int channel, double time) =>
        _electrodes[channel]?.WasDead(time + _layout.Axis.Points[0], time + _layout.Axis.Points[^1], _delay) == true;

    private void Rebuild(ReadOnlySpan<double> epoch)
    {
        epoch.CopyTo(_repaired);
        for (var start = 0; start < epoch.Length; start += _layout.Channels.Count)
        {
            var row = _repaired.AsSpan(start, _layout.Channels.Count);

            // A weight of 0 would not silence a NaN.
            foreach (var site in _bad)
                row[_placed[site]] = 0;
            for (var i = 0; i < _bad.Count; i++)
            {
                double sum = 0;
                for (var site = 0; site < _placed.Length; site++)
                    sum += _weights[i][site] * row[_placed[site]];
                row[_placed[_bad[i]]] = sum;
            }
        }
    }
}
