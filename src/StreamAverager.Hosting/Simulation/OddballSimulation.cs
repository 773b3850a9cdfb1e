using MathNet.Numerics.Distributions;

namespace StreamAverager.Hosting;

/// <summary>A seeded oddball experiment, as a recording that is made up as it is read.</summary>
/// <remarks>
/// Marker 1 is a standard and 2 a target. Both evoke an N100, and a target adds a P300 that peaks at Pz 0.3 s after its marker. Under them
/// lie 1/f noise, alpha that waxes and wanes over the back of the head, and blinks at the front.
/// </remarks>
public sealed class OddballSimulation : IRecording
{
    /// <summary>Seconds from a target to its peak.</summary>
    public const double P300Latency = 0.3;

    private const double FirstTrial = 1, N100 = -3, NoisePerOctave = 2, Alpha = 6, Blink = 150, BlinkInterval = 8;
    private const double AlphaDrop = 0.6, Burst = 8, BurstHertz = 20;

    // Each site's place from the nose (0) to the back of the head (1), and from the midline (0) to the ear (1).
    private static readonly (string Label, double Back, double Side)[] Sites =
    [
        ("Fp1", 0.1, 0.2), ("Fp2", 0.1, 0.2), ("Fz", 0.3, 0), ("C3", 0.5, 0.4),
        ("Cz", 0.5, 0), ("C4", 0.5, 0.4), ("Pz", 0.7, 0), ("Oz", 0.9, 0),
        ("F3", 0.3, 0.35), ("F4", 0.3, 0.35), ("P3", 0.7, 0.35), ("P4", 0.7, 0.35),
        ("O1", 0.9, 0.2), ("O2", 0.9, 0.2), ("T7", 0.5, 0.8), ("T8", 0.5, 0.8),
    ];

    private readonly SimulationSettings _settings;
    private readonly Random _noise, _blinks, _phases;
    private readonly IEnumerator<(double Time, bool IsTarget)> _markers, _responses;
    private readonly double[] _octaves, _decay;
    private readonly (double N100, double P300, double Alpha, double Blink)[] _gains;
    private double[] _stamps = [], _values = [];
    private long _sample;
    private double _nextBlink, _alphaPhase, _burstPhase, _seconds;
    private volatile bool _isEnding;

    /// <summary>Draws nothing until it is read.</summary>
    public OddballSimulation(SimulationSettings settings)
    {
        (_settings, _noise, _blinks) = (settings, new Random(settings.Seed), new Random(settings.Seed ^ 0x5EED));
        (_seconds, _phases) = (settings.Seconds, new Random(settings.Seed ^ 0xB0057));
        (_markers, _responses) = (Trials().GetEnumerator(), Trials().GetEnumerator());
        _responses.MoveNext();
        _nextBlink = NextBlinkAfter(0);

        // Low-passed noises of equal power, an octave apart, add up to 1/f.
        _decay = [.. Enumerable.Range(0, 8).Select(octave => Math.Exp(-Math.Tau * 0.5 * (1 << octave) / settings.Rate))];
        _octaves = new double[settings.Channels * _decay.Length];
        var sites = Enumerable.Range(0, settings.Channels).Select(i => Sites[i % Sites.Length]).ToList();
        _gains = [.. sites.Select(site =>
            (Near(site, 0.45, 0.4), Near(site, 0.7, 0.4), Near(site, 0.9, 0.3), Bump(site.Back - 0.1, 0.15)))];
        Streams =
        [
            new StreamInfo($"{settings.Name}EEG", "EEG", settings.Channels, settings.Rate, SampleFormat.Float32)
                .WithChannels(sites.Select((site, i) =>
                    new ChannelInfo(i < Sites.Length ? site.Label : Invariant($"E{i + 1}"), Units.Microvolts, "EEG"))),
            new StreamInfo($"{settings.Name}Markers", "Markers", 1, 0, SampleFormat.String),
        ];

        static double Near((string, double Back, double Side) site, double back, double width) =>
            Bump(double.Hypot(site.Back - back, site.Side), width);
    }

    /// <inheritdoc/>
    public IReadOnlyList<StreamInfo> Streams { get; }

    /// <summary>The seconds that each trial gains, for the epochs that wavelets need.</summary>
    private double Pause => _settings.Induced ? 2.2 : 0;

    /// <summary>Lets the trials that are under way finish, and then ends. Any thread may call it.</summary>
    internal void EndBlock() => _isEnding = true;

    /// <inheritdoc/>
    public RawBlock Read(int stream, int most)
    {
        if (_isEnding)
            _seconds = Math.Min(_seconds, Math.Max(_markers.Current.Time, _responses.Current.Time) + 1.1 + Pause);
        if (stream == 1)
            return _markers.MoveNext() ? new(new[] { _markers.Current.Time }, default, new[] { _markers.Current.IsTarget
                ? "2" : "1" })
                : default;
        if (_stamps.Length != most)
            (_stamps, _values) = (new double[most], new double[most * _settings.Channels]);
        var count = 0;
        for (; count < most && _sample < _seconds * _settings.Rate; count++)
            Fill(_values.AsSpan(count * _settings.Channels, _settings.Channels), _stamps[count] = _sample++ / _settings.Rate);
        return new RawBlock(_stamps, _values).Take(count);
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        _markers.Dispose();
        _responses.Dispose();
    }

    private static double Bump(double distance, double width) => Math.Exp(-distance * distance / (2 * width * width));

    private double NextBlinkAfter(double time) => time + 1 + Exponential.Sample(_blinks, 1 / (BlinkInterval - 1));

    // The same sequence each time that it is asked for. The last trial leaves a second for its epoch.
    private IEnumerable<(double Time, bool IsTarget)> Trials()
    {
        var random = new Random(~_settings.Seed);
        for (var time = FirstTrial + Pause; time < _seconds - 1 - Pause; time += 0.7 + Pause + (0.2 * random.NextDouble()))
            yield return (Math.Round(time * _settings.Rate) / _settings.Rate, random.NextDouble() < 0.2);
    }

    private void Fill(Span<double> sample, double time)
    {
        if (time > _responses.Current.Time + 0.65 + (Pause / 2) && _responses.MoveNext())
            _burstPhase = Math.Tau * _phases.NextDouble();
        if (time > _nextBlink + 0.4)
            _nextBlink = NextBlinkAfter(time);

        var since = time - _responses.Current.Time;
        var hasTrial = _responses.Current.Time > 0;
        var n100 = hasTrial ? N100 * Bump(since - 0.1, 0.02) : 0;
        var p300 = hasTrial && _responses.Current.IsTarget ? _settings.P300 * Bump(since - P300Latency, 0.06) : 0;
        var blink = _settings.Blinks ? Blink * Bump(time - _nextBlink, 0.07) : 0;
        _alphaPhase += (Math.Tau * 10 / _settings.Rate) + Normal.Sample(_noise, 0, Math.Sqrt(4 / _settings.Rate));
        var alpha = Alpha * (1 + (0.5 * Math.Sin(time))) * Math.Sin(_alphaPhase);
        var burst = 0.0;
        if (_settings.Induced && hasTrial && _responses.Current.IsTarget)
        {
            alpha *= 1 - (AlphaDrop * Bump(since - 0.7, 0.25));
            burst = Burst * Bump(since - 0.8, 0.1) * Math.Sin((Math.Tau * BurstHertz * since) + _burstPhase);
        }

        for (var i = 0; i < sample.Length; i++)
        {
            var gain = _gains[i];
            sample[i] = (gain.N100 * (n100 + burst)) + (gain.P300 * p300) + (gain.Blink * blink)
                + (_settings.Noise * ((gain.Alpha * alpha) + PinkNoise(i)));
            if (time >= _settings.Failure?.Time && i < Sites.Length && Sites[i].Label == _settings.Failure.Value.Label)
                sample[i] = 0;
        }
    }

    private double PinkNoise(int channel)
    {
        var octaves = _octaves.AsSpan(channel * _decay.Length, _decay.Length);
        double sum = 0;
        for (var i = 0; i < octaves.Length; i++)
        {
            // Uniform noise of unit variance is quicker than normal, and the sum is normal enough.
            var kick = (_noise.NextDouble() - 0.5) * Math.Sqrt(12 * (1 - (_decay[i] * _decay[i])));
            sum += octaves[i] = (_decay[i] * octaves[i]) + kick;
        }

        return NoisePerOctave * sum;
    }
}

/// <summary>What can be chosen about the simulated experiment.</summary>
public sealed record SimulationSettings
{
    /// <summary>What the streams' names begin with.</summary>
    public string Name { get; init; } = "Sim";

    /// <summary>The same seed gives the same data.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>EEG channels.</summary>
    public int Channels { get; init; } = 8;

    /// <summary>Samples per second.</summary>
    public double Rate { get; init; } = 250;

    /// <summary>The length of the block.</summary>
    public double Seconds { get; init; } = double.PositiveInfinity;

    /// <summary>The height of the P300 at Pz, in microvolts.</summary>
    public double P300 { get; init; } = 10;

    /// <summary>Scales the noise and the alpha.</summary>
    public double Noise { get; init; } = 1;

    /// <summary>Whether the participant blinks.</summary>
    public bool Blinks { get; init; } = true;

    /// <summary>
    /// Whether targets also have responses with no fixed phase: alpha drops by 60% around 0.7 s, and a burst of 20 Hz peaks at Cz at
    /// 0.8 s. Trials are then 3 s apart.
    /// </summary>
    public bool Induced { get; init; }

    /// <summary>An electrode that goes flat, and when.</summary>
    public (string Label, double Time)? Failure { get; init; }
}
