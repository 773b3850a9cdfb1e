namespace StreamAverager.Boxes;

/// <summary>Takes the electrodes out of each sample, knows which of them are fit to use, and puts them back cleaned.</summary>
/// <param name="layout">The signal.</param>
/// <param name="electrodes">The channels to clean.</param>
/// <param name="host">Tells what the source knows of them.</param>
internal sealed class BlinkCleaner(SignalLayout layout, int[] electrodes, BoxHost host)
{
    // Faults are looked up once in this many samples, counted apart for calibrating and cleaning so that chunks change nothing.
    private const int Period = 16;

    private readonly Electrode?[] _health = Array.ConvertAll(electrodes, channel => host.ElectrodeOf(layout.Channels[channel].Label));
    private readonly double[] _sample = new double[electrodes.Length];
    private readonly Lookup _calibrating = new(electrodes.Length), _cleaning = new(electrodes.Length);
    private readonly bool[] _usable = new bool[electrodes.Length];
    private readonly SignalDelay _delay = host.Plan.Delay;
    private readonly Scratch _output = new();
    private readonly int _width = layout.Channels.Count;

    public IReadOnlyList<string> Labels { get; } = Array.ConvertAll(electrodes, channel => layout.Channels[channel].Label);

    /// <summary>Adds what the calibration still lacks, and tells how many samples that took.</summary>
    public int Calibrate(in SignalBlock block, Calibration calibration)
    {
        if (block.AfterBreak)
            calibration.Restart();
        var taken = 0;
        for (; taken < block.Stamps.Length && !calibration.IsComplete; taken++)
        {
            Take(block.Values.Slice(taken * _width, _width), block.Stamps[taken], _calibrating, among: null);
            calibration.Add(_sample, _usable);
        }

        return taken;
    }

    /// <summary>The result lasts until the next call.</summary>
    public SignalBlock Clean(SignalBlock block, BlinkFit fit)
    {
        if (fit.Remover is not { } remover)
            return block;

        var output = _output.Take(block.Values.Length);
        block.Values.CopyTo(output);
        for (var i = 0; i < block.Stamps.Length; i++)
        {
            var row = output.Slice(i * _width, _width);
            Take(row, block.Stamps[i], _cleaning, fit.Channels);
            remover.Apply(_sample, _usable);
            for (var k = 0; k < electrodes.Length; k++)
                row[electrodes[k]] = _sample[k];
        }

        return block with { Values = output };
    }

    private void Take(ReadOnlySpan<double> row, double stamp, Lookup lookup, bool[]? among)
    {
        var healthy = lookup.Healthy;
        if (lookup.Samples++ % Period == 0)
        {
            for (var k = 0; k < electrodes.Length; k++)
                healthy[k] = _health[k] is not { } health
                    || !(health.WasDead(stamp, stamp, _delay) || health.WasNoisy(stamp, stamp, _delay));
        }

        for (var k = 0; k < electrodes.Length; k++)
            _usable[k] = double.IsFinite(_sample[k] = row[electrodes[k]]) && healthy[k] && (among is null || among[k]);
    }

    private sealed class Lookup(int count)
    {
        public bool[] Healthy { get; } = new bool[count];

        public long Samples { get; set; }
    }
}
